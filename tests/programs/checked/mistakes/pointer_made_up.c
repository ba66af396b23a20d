// mode: check

int main(void) {
    int *p = (int *)0x12345678abcd;
    return *p; // fault: invalid_pointer read of *p, but p does not point to anything (address 0x12345678abcd)
}
