// Errors above the brace are reported; those that it causes below are not.
int main(void) {
    int sum = missing; // error: 'missing' is not declared
    for (int i = 0; i < 3; i++)
        sum += i;
    } // error: by the indentation, this one has no '{'
    int mean = sum / 3;
    return mean;
}
