// Long arithmetic in base 10^9, digit sums, Collatz chains and trial division.
#include <stdio.h>

#define BASE 1000000000

typedef struct {
    int size;
    unsigned limbs[20000];
} Big;

static Big factorial = {1, {1}}, square;

static void multiply_small(Big *a, int by) {
    unsigned long long carry = 0;
    for (int i = 0; i < a->size; i++) {
        carry += (unsigned long long)a->limbs[i] * by;
        a->limbs[i] = carry % BASE;
        carry /= BASE;
    }
    if (carry)
        a->limbs[a->size++] = carry;
}

static void multiply(const Big *a, const Big *b, Big *c) {
    for (int i = 0; i < a->size; i++) {
        long long carry = 0;
        for (int j = 0; j < b->size; j++) {
            long long sum = c->limbs[i + j] + (long long)a->limbs[i] * b->limbs[j] + carry;
            c->limbs[i + j] = sum % BASE;
            carry = sum / BASE;
        }
        c->limbs[i + b->size] = carry;
    }
    c->size = a->size + b->size;
}

static int digit_sum(int n) {
    int sum = 0;
    for (; n > 0; n /= 10)
        sum += n % 10;
    return sum;
}

static int chain_length(long long n) {
    int length = 1;
    for (; n != 1; length++)
        n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    return length;
}

static int is_prime(int n) {
    for (int d = 2; d * d <= n; d++)
        if (n % d == 0)
            return 0;
    return n > 1;
}

int main(void) {
    for (int i = 2; i <= 10000; i++)
        multiply_small(&factorial, i);
    multiply(&factorial, &factorial, &square);
    long long digits = 0;
    for (int i = 0; i < square.size; i++)
        digits += digit_sum(square.limbs[i]);
    for (int i = 0; i < 8000000; i++)
        digits += digit_sum(i);
    int longest = 0, primes = 0;
    for (int i = 1; i < 600000; i++) {
        int length = i < 300000 ? chain_length(i) : 0;
        if (length > longest)
            longest = length;
        primes += is_prime(i);
    }
    printf("%lld %d %d\n", digits, longest, primes);
    return 0;
}
