// mode: check

static void put(int *values, int index) {
    values[index] = 1; // fault: out_of_bounds write to small[20], but small has 4 elements
}

int main(void) {
    int small[4], big[100];
    put(big, 20);
    put(small, 20);
}
