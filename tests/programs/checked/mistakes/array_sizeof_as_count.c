// mode: check

int main(void) {
    long values[3] = {1, 2, 3}, sum = 0;
    for (unsigned i = 0; i < sizeof values; i++)
        sum += values[i]; // fault: out_of_bounds read of values[3]
    return sum;
}
