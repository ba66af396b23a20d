// limit: stack=100000
int main(int argc, char **argv) {
    char fits[90000 * argc];
    fits[0] = 0;
    char too_much[20000 * argc]; // fault: stack_overflow
    return too_much[0] + fits[0] + !argv;
}
