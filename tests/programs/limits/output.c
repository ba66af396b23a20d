// limit: output=10
#include <stdio.h>

int main(void) {
    for (;;)
        printf("abcd"); // fault: output_limit
}
