// Leaving a scope runs its cleanups and gives back its arrays, however it is left.
// limit: stack=1048576
#include <alloca.h>
#include <stdio.h>
#include <string.h>

static void tell(int *value) { printf("~%d ", *value); }
#define TOLD __attribute__((cleanup(tell)))

struct box { int value; } shared = {1};
static void peek(int *unused) { printf("[%d] ", shared.value); }
static struct box replace(void) {
    int guard __attribute__((cleanup(peek))) = 0;
    return (struct box){2};
}

static int leave(int how) {
    TOLD int outer = 1;
    for (int i = 0; i < 2; i++) {
        TOLD int inner = 10 + i;
        if (how == 0) continue;
        if (how == 1) break;
        if (how == 2) goto out;
        return inner + outer;
    }
out:
    return 0;
}

static int repeat(void) {
    int rounds = 0;
again:;
    int grid[rounds % 3 + 50][100];
    grid[49][99] = rounds;
    if (++rounds < 1000) goto again;
    return grid[49][99];
}

int main(void) {
    for (int how = 0; how < 4; how++)
        printf("%d\n", leave(how));
    struct box got = replace();
    printf("%d\n", got.value);

    long sum = 0;
    for (int i = 0; i < 1000; i++) {
        char array[10000 + i];
        array[i] = 1;
        sum += array[i];
        if (i % 2) continue;
    }
    int rounds = repeat();
    printf("%ld %d\n", sum, rounds);

    char *kept;
    {
        char array[rounds];
        kept = strcpy(alloca(8), strcpy(array, "kept"));
    }
    char cover[rounds * 2];
    memset(cover, 0, sizeof cover);
    puts(kept);

    int *earlier = NULL;
back:;
    int same = earlier ? *earlier + 1 : 5;
    if (!earlier) { earlier = &same; goto back; }
    printf("%d\n", same);
}
