// mode: check

static int *kept;

static int visit(int first) {
    int value = first;
    if (first)
        kept = &value;
    return *kept; // fault: use_after_return read of *kept
}

int main(void) {
    return visit(1) + visit(0);
}
