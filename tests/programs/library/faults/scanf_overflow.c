// A word longer than its array.
// mode: check
#include <stdio.h>

int main(void) {
    char word[4];
    sscanf("four", "%s", word); // fault: out_of_bounds word
}
