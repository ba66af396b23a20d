// Factors 60-bit numbers with Miller-Rabin and Pollard's rho, multiplying in __int128.
#include <stdio.h>

typedef unsigned long long u64;

static u64 multiply(u64 a, u64 b, u64 m) {
    return (unsigned __int128)a * b % m;
}

static u64 power(u64 base, u64 exponent, u64 m) {
    u64 result = 1;
    for (; exponent; exponent /= 2, base = multiply(base, base, m))
        if (exponent % 2)
            result = multiply(result, base, m);
    return result;
}

static int is_prime(u64 n) {
    static const int bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    int twos = __builtin_ctzll(n - 1);
    for (int i = 0; i < 12; i++) {
        if (n % bases[i] == 0)
            return n == (u64)bases[i];
        u64 x = power(bases[i], (n - 1) >> twos, n);
        int left = twos;
        while (x != 1 && x != n - 1 && --left)
            x = multiply(x, x, n);
        if (x != n - 1 && left != twos)
            return 0;
    }
    return 1;
}

static u64 gcd(u64 a, u64 b) {
    return b ? gcd(b, a % b) : a;
}

static u64 some_factor(u64 n) {
    for (u64 c = 1;; c++) {
        u64 slow = 2, fast = 2, product = 1, common = 1;
        for (int step = 1; common == 1; step++) {
            slow = (multiply(slow, slow, n) + c) % n;
            fast = (multiply(fast, fast, n) + c) % n;
            fast = (multiply(fast, fast, n) + c) % n;
            product = multiply(product, slow > fast ? slow - fast : fast - slow, n);
            if (step % 64 == 0 || c > 2)
                common = gcd(product, n);
        }
        if (common != n)
            return common;
    }
}

static u64 largest_factor(u64 n) {
    for (u64 p = 2; p < 100 && p < n; p++)
        while (n % p == 0 && n > p)
            n /= p;
    if (n < 10000 || is_prime(n))
        return n;
    u64 factor = some_factor(n), a = largest_factor(factor), b = largest_factor(n / factor);
    return a > b ? a : b;
}

int main(void) {
    u64 sum = 0;
    for (u64 n = 1000000000000000000; n < 1000000000000012000; n++)
        sum += largest_factor(n) % 1000;
    printf("%llu\n", sum);
    return 0;
}
