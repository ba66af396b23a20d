// The message names what was asserted.
#include <assert.h>

int main(void) {
    int count = 1;
    assert(count == 2); // fault: abort count == 2
}
