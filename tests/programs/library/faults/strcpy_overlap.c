// Closing a gap in a string needs memmove.
// mode: check
#include <string.h>

int main(void) {
    char text[] = "abcdef";
    strcpy(text, text + 1); // fault: overlap strcpy
}
