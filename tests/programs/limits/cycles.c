// limit: cycles=100000
#include <stdio.h>

int main(void) {
    puts("kept");
    for (;;); // fault: cycle_limit 100000 cycles
}
