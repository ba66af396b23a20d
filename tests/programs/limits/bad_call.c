int main(void) {
    static char not_code[16];
    return ((int (*)(void))not_code)(); // fault: bad_call
}
