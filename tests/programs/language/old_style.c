// C89 habits: no headers, implicit int, calls before declarations, and old-style definitions.
char *malloc();
double half();
count; // warning: defaults to 'int'

scale(n, factor, name) // warning: defaults to 'int'
float factor;
char name;
{
    printf("%c %g\n", name, factor); // warning: implicit declaration of function 'printf'; add #include <stdio.h>
    return n * factor;
}

void main() // warning: 'main' should return 'int'
{
    char *text = malloc(8);
    strcpy(text, "old"); // warning: add #include <string.h>
    printf("%s %d %g\n", text, scale(4, 2.5, 'x' + 256), half(5.0));
    printf("%g %d\n", sqrt(16), getline(text, 3)); // warning: declare it above its first use
    greet(); // warning: implicit declaration of function 'greet'
    exit(count); // warning: add #include <stdlib.h>
}

double half(x) double x; { return x / 2; }
int getline(char *line, int limit) { return line[0] + limit; }
void greet(void) { printf("hello\n"); } // warning: assumed that it returns 'int'
