// The commonest mistake with files.
#include <stdio.h>

int main(void) {
    FILE *file = fopen("missing", "r");
    return getc(file); // fault: null_dereference failed fopen
}
