// mode: check

int main(void) {
    char *word = "hello";
    word[0] = 'H'; // fault: read_only_write write to word[0], but a string literal is read-only
}
