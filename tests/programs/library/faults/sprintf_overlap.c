// Appending by printing a string into itself.
// mode: check
#include <stdio.h>

int main(void) {
    char text[32] = "abc";
    sprintf(text, "%s!", text); // fault: overlap sprintf
}
