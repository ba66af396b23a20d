// mode: check
#include <string.h>

int main(void) {
    char greeting[] = "Hello";
    strcat(greeting, ", world"); // fault: out_of_bounds greeting has 6 elements
}
