// A va_list is checked like any other pointer.
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    va_list list;
    memset(list, 0xee, sizeof list);
    vprintf("%s %Lf", list); // fault: invalid_pointer
}
