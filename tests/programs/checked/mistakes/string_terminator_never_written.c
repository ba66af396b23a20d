// mode: check
#include <stdio.h>
#include <string.h>

int main(void) {
    char word[10];
    strncpy(word, "abcdef", 3);
    puts(word); // fault: uninitialized_read puts reads word[3] before it is given a value
}
