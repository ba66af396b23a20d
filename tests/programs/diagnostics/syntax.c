// One error for each slip, on the line where it was made, and none that follow from it.
#include <stdio.h>

struct point { int x, y; } // error: expected ';'

int area(int width, height) { // error: the parameter 'height' needs a type
    return width * height;
}

int main(void) {
    int a = 1 // error: expected ';' before 'int'
    int b = (a + 2; // error: expected ')'
    printf("%d\n", a + b) // error: expected ';'

    if (a > b { // error: expected ')'
        a = * ; // error: expected an expression
    }
    for (a = 0, a < 3, a++) { // error: expected ';'
        b++;
    }
    if (a); b = 1; else b = 2; // error: this 'else' has no 'if'
    int list[] = {1, 2 3}; // error: expected ',' or '}'
    int switch = 4; // error: 'switch' is a keyword
    return area(list[0], b);
}
return 0; // error: outside any function

int last(void);
{ // error: remove the ';' before it
    return 1;
}
