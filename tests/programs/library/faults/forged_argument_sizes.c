// A forged list that leads round in a circle is still charged for.
// limit: cycles=1000000
#include <stdarg.h>
#include <stdio.h>

int main(void) {
    static unsigned entries[] = {13, 0xfffffff8};
    va_list list;
    *(unsigned **)list = entries;
    vprintf("%d", list); // fault: cycle_limit
}
