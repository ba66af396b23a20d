// Run it, and the margin shows how often each line ran.
// Then change the loop's test to d * d <= n, and compare
// the cycles.
#include <stdbool.h>
#include <stdio.h>

bool is_prime(int n) {
    if (n < 2)
        return false;
    for (int d = 2; d < n; d++)
        if (n % d == 0)
            return false;
    return true;
}

int main(void) {
    int count = 0;
    for (int n = 2; n < 3000; n++)
        if (is_prime(n))
            count++;
    printf("%d primes below 3000\n", count);
    return 0;
}
