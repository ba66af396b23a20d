int main(void) {
    for (int i = 0; i < 3; i++) {
        if (i)
            return i;
    return 0;
} // error: expected '}' at the end of the file
