// x86-64 passes integers and doubles apart, so one out of place does not disturb the others.
// mode: unchecked
#include <stdarg.h>
#include <stdio.h>

static void show(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}

int main(void) {
    show("%d %f\n", 2.5, 7);
    show("%f %s %f %d\n", "text", 1.5, 3, 4.5);
    show("%ld %d\n", -1, 0x100000002L);
    show("%d %Lf\n", 2.5L, 6);
}
