// va_arg of the wrong type.
// mode: check
#include <stdarg.h>

static double sum(int count, ...) {
    va_list list;
    va_start(list, count);
    return va_arg(list, double); // fault: format_mismatch asks for a double, but the argument is an int
}

int main(void) {
    return sum(1, 2);
}
