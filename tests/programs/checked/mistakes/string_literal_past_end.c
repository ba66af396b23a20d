// mode: check

int main(void) {
    const char *word = "hi";
    return word[3]; // fault: out_of_bounds read of word[3], but a string literal has 3 bytes
}
