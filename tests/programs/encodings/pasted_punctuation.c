int main(void) {
    char *s = “hello, it's me”; // error: curly quote
    char c = ‘a’; // error: curly quote
    int n = 3 – 2; // error: long dash
    n = n − 1; // error: long dash
    return n； // error: full-width semicolon
    s = �old�; // error: curly quote
}
