// A bracket missing from a header costs one error.
int twice(int x)
    int result = 2 * x; // error: expected '{'
    return result;
}

void show int *, int); // error: expected ';'

int main(void) {
    int i;
    for i = 0; i < 3; i++) // error: expected '('
        twice(i);
    return twice(i);
}
