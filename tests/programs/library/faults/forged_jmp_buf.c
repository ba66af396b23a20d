// A jmp_buf holds no address that could be jumped to.
// status: runtime_error
#include <setjmp.h>
#include <string.h>

int main(void) {
    jmp_buf place;
    memset(place, 0x41, sizeof place);
    longjmp(place, 1);
}
