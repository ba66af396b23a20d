// mode: check

int main(int argc, char **argv) {
    int n = argc + 2;
    int values[n];
    for (int i = 1; i <= n; i++)
        values[i] = i; // fault: out_of_bounds write to values[3], but values has 3 elements (declared on line 5)
}
