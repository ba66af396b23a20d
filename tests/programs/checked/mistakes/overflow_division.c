// mode: check
#include <limits.h>

int main(void) {
    int n = INT_MIN, d = -1;
    return n / d; // fault: signed_overflow -2147483648 / -1
}
