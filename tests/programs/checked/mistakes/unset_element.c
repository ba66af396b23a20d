// mode: check

int main(void) {
    int counts[5];
    counts[2]++; // fault: uninitialized_read counts[2] is read before it is given a value
}
