// Wrapping that C defines, and the edges of what fits.
#include <assert.h>
#include <limits.h>

int main(int argc, char **argv) {
    int one = argc, high = INT_MAX - one;
    unsigned wrapped = UINT_MAX;
    wrapped += 2;
    assert(wrapped == 1 && 0U - one == UINT_MAX && (unsigned long)LONG_MAX * 3 == LONG_MAX - 2);
    assert(high + one == INT_MAX && -high - 2 == INT_MIN && (one << 31) == INT_MIN);
    assert((long)one << 63 == LONG_MIN && -one << 4 == -16 && -one >> 31 == -1);

    signed char small = 127;
    short middle = SHRT_MAX;
    small++, middle += 2;
    assert(small == -128 && middle == SHRT_MIN + 1 && (int)(high + 3L) == INT_MIN + 1);

    int result;
    assert(__builtin_mul_overflow(high, high, &result));
    assert(one / 0.0 > 1e300 && INT_MIN / one == INT_MIN && 7 % -one == 0);
}
