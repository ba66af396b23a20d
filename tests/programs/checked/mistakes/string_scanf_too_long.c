// mode: check
#include <stdio.h>

int main(void) {
    char word[4];
    scanf("%s", word); // fault: out_of_bounds word has 4 elements
}
