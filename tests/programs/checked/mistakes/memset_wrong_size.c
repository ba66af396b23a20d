// mode: check
#include <string.h>

int main(void) {
    int a[4];
    memset(a, 0, 5 * sizeof(int)); // fault: out_of_bounds memset writes 20 bytes to a, but a has 4 elements, or 16 bytes
}
