// The parts of C23 that need no header and no option.
#include <stdio.h>

constexpr int size = 2 * 3;
static int table[size];
enum level : unsigned char { LOW, HIGH = 255 };
static_assert(size == 6);

[[nodiscard]] static int unnamed(int, [[maybe_unused]] int second) { return second; }

int main(void) {
    bool yes = true;
    int *none = nullptr;
    constexpr double ratio = 1.5;
    alignas(16) typeof(size + 1) copy = {};
    switch (unnamed(0, 6)) {
    case size:
        int declared = 1'000'000 + 0b11;
        printf("%d\n", declared);
        [[fallthrough]];
    default:
    }
    printf("%d %d %zu %d %g %d\n", yes, false, sizeof true, none == nullptr, ratio, copy);
    printf("%zu %zu %zu\n", sizeof table, sizeof(enum level), alignof(long));
    return 0;
}
