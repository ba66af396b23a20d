// mode: check

int main(void) {
    for (int i = 0; i < 2; i++) {
        int seen;
        if (i == 0)
            seen = 1;
        if (seen) // fault: uninitialized_read seen is read
            continue;
    }
}
