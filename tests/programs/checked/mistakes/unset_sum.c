// mode: check

int main(void) {
    int sum;
    for (int i = 0; i < 3; i++)
        sum += i; // fault: uninitialized_read sum is read before it is given a value (declared on line 4)
    return sum;
}
