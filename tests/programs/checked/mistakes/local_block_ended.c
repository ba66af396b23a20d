// mode: check

int main(void) {
    int *p;
    {
        int inner = 1;
        p = &inner;
    }
    return *p; // fault: use_after_return inner no longer exists: its block ended
}
