// Pointers may go past the end, through integers and bytes, and back to their containers.
#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct link {
    uintptr_t both;
    int value;
};

struct item {
    int key;
    struct link link;
    char name[4];
    int last;
};

struct text {
    int length;
    char bytes[];
};

struct old_text {
    int length;
    char bytes[1];
};

static int first[4] = {1, 2, 3, 4}, second[4];
static int *const ends[] = {first, first + 4, &second[1]};

static void walk_ends(void) {
    int a[4] = {1, 2, 3, 4}, b[4] = {0}, sum = 0;
    for (int *p = a; p != &a[4]; p++)
        sum += *p;
    for (int *p = a + 3; p >= a; p--)
        sum += *p;
    int *end = (int *)(uintptr_t)(a + 4), *from_one = a - 1;
    assert(sum == 20 && end[-1] == 4 && end - a == 4 && end == a + 4 && from_one[4] == 4 && !b[0]);
    assert(ends[1][-1] == 4 && ends[1] - ends[0] == 4 && ((int *)(uintptr_t)ends[1])[-4] == 1);

    int grid[3][4];
    for (int *p = &grid[0][0], i = 0; i < 12; i++)
        p[i] = i;
    int *row = grid[0];
    assert(grid[2][3] == 11 && row[7] == 7 && *(*grid + 9) == 9);
}

static void pass_through_integers(void) {
    char *block = malloc(100);
    char *aligned = (char *)(((uintptr_t)block + 31) & ~(uintptr_t)31);
    memset(aligned, 1, 64);
    assert(aligned >= block && aligned - block < 32);
    uintptr_t marked = (uintptr_t)block | 1;
    assert((char *)(marked & ~(uintptr_t)1) == block);
    uint64_t boxed = 0xfffcULL << 48 | (uintptr_t)aligned;
    assert(*(char *)(boxed & ((1ULL << 48) - 1)) == 1);

    char *copy, printed[32];
    for (size_t i = 0; i < sizeof copy; i++)
        ((char *)&copy)[i] = ((char *)&aligned)[i];
    assert(*copy == 1);
    void *scanned;
    sprintf(printed, "%p", (void *)block);
    assert(sscanf(printed, "%p", &scanned) == 1 && scanned == block);
    free(scanned);

    struct link *a = malloc(sizeof *a), *b = malloc(sizeof *b), *c = malloc(sizeof *c);
    b->both = (uintptr_t)a ^ (uintptr_t)c;
    c->value = 3;
    assert(((struct link *)(b->both ^ (uintptr_t)a))->value == 3);
    free(a), free(b), free((void *)(uintptr_t)c);

    for (uint64_t n = 1; n; n *= 6) {
        void *carrier = (void *)n;
        assert((uint64_t)carrier == n && carrier != NULL && (intptr_t)(void *)-n == (intptr_t)-n);
    }
}

static void reach_containers(void) {
    struct item item = {.key = 7, .name = "abc", .last = 9};
    struct item *outer = (struct item *)((char *)&item.link - offsetof(struct item, link));
    assert(outer->key == 7 && outer->last == 9 && (size_t)&((struct item *)0)->name == 24);
    assert(item.name - (char *)&item == 24 && (void *)item.name == (void *)&item.name);
    assert(((struct item *)&item.key)->last == 9);

    struct text *text = malloc(sizeof *text + 6);
    struct old_text *old = malloc(sizeof *old + 5);
    strcpy(text->bytes, "hello");
    strcpy(old->bytes, text->bytes);
    assert(old->bytes[text->bytes[0] - 'd'] == 'o');
    free(text), free(old);

    char unterminated[3] = {'a', 'b', 'c'}, out[8];
    snprintf(out, sizeof out, "%.3s", unterminated);
    assert(strncmp(unterminated, out, 3) == 0 && memchr(unterminated, 'b', 3));
}

int main(void) {
    walk_ends();
    pass_through_integers();
    reach_containers();
}
