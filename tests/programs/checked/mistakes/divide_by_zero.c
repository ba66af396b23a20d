// mode: check

int main(void) {
    int total = 10, count = 0;
    return total / count; // fault: division_by_zero count is 0
}
