// mode: check
#include <stdio.h>

int main(void) {
    char word[3] = {'c', 'a', 't'};
    printf("%s\n", word); // fault: out_of_bounds printf reads past the end of a string with no terminating '\0': word has 3 elements
}
