// mode: check
#include <limits.h>

int main(void) {
    int n = INT_MIN;
    return -n; // fault: signed_overflow -(-2147483648)
}
