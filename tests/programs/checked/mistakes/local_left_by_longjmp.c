// mode: check
#include <setjmp.h>

static jmp_buf back;
static int *kept;

static void leave(void) {
    int value = 1;
    kept = &value;
    longjmp(back, 1);
}

int main(void) {
    if (!setjmp(back))
        leave();
    return *kept; // fault: use_after_return longjmp left its function
}
