// mode: check
#include <stdio.h>

static char *greet(void) {
    char text[8] = "hi", *p = text;
    return p;
}

int main(void) {
    puts(greet()); // fault: use_after_return text no longer exists
}
