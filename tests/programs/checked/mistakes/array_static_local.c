// mode: check

static int *table(void) {
    static int squares[5];
    return squares;
}

int main(void) {
    return table()[5]; // fault: out_of_bounds read of squares[5], but squares has 5 elements
}
