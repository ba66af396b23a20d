// mode: check
#include <stdlib.h>

int main(void) {
    void (*callback)(void) = NULL;
    callback(); // fault: bad_call null function pointer
}
