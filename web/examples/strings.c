// Two pointers walk towards each other and reverse a string
// in place.
#include <stdio.h>
#include <string.h>

int main(void) {
    char word[] = "stressed";
    char *left = word;
    char *right = word + strlen(word) - 1;

    while (left < right) {
        char kept = *left;
        *left++ = *right;
        *right-- = kept;
    }
    puts(word);
    return 0;
}
