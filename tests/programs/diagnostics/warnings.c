// The classic slips are warned of, and their correct neighbours are not.
#include <stdio.h>
#include <stdlib.h>

static int sign(int x) {
    if (x > 0)
        return 1;
} // warning: 'sign' can reach its end without returning a value

static int settled(int x) {
    switch (x) {
    case 0: return 0;
    default:
        if (x > 0) return 1; else exit(1);
    }
}

static int *dangling(int values[8]) {
    int local = sizeof values; // warning: the size of a pointer
    return &local; // warning: returning the address of the local variable 'local'
}

static void slips(int n, double real, char *text, long big) {
    int unused; // warning: unused variable 'unused'
    char word[8];
    if (n = 1) {} // warning: did you mean '=='?
    if ((n = 1)) {}
    if (text == "yes") {} // warning: use strcmp
    if (0 < n < 5) {} // warning: for a range
    if (n); { n++; } // warning: this ';' is the whole body
    n == 2; // warning: did you mean '='?
    n = n / 0; // warning: division by zero
    n = 2147483647 + 1; // warning: integer overflow
    word[0] = 300; // warning: becomes 44
    word[0] = "a"; // warning: makes an integer from a pointer
    text = &n; // warning: incompatible pointer types
    scanf("%d", n); // warning: did you forget the '&'?
    scanf("%f", &real); // warning: use '%lf'
    scanf("%s", &word); // warning: leave out the '&'
    printf("%d", real); // warning: format '%d' expects 'int', but argument 2 is 'double'; use '%f'
    printf("%d", big); // warning: use '%ld'
    printf("%d %s", n); // warning: has no argument
    printf("done", n); // warning: too many arguments for the format
    printf("100%"); // warning: write '%%'
    printf("%*.*f %zu %c %p %% %hhd %lld %s", n, n, real, sizeof n, word[0], text, n, big, word);
    scanf("%*d %7[^]\n] %lf %c %ld%n", word, &real, text, &big, &n);
}

int main(int argc, char **argv) {
    if (argc > 1)
        slips(sign(argc), settled(argc), argv[1], *dangling(&argc));
}
