// mode: check

static int *make(void) {
    int value = 7, *p = &value;
    return p;
}

int main(void) {
    int *p = make();
    return *p; // fault: use_after_return read of *p, but value no longer exists: make returned on line 5
}
