// mode: check

int add();

int main(void) {
    return add(1);
}

int add(int a, int b) {
    return a + b; // fault: bad_call add uses an argument that the call on line 6 left out
}
