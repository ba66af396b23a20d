int main(void) {}
/* error: unterminated comment
