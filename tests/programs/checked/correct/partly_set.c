// Memory that has no value may be moved about, as long as nothing depends on it.
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct record {
    char tag;
    long key;
    int spare;
    char name[12];
};

static void swap_bytes(void *a, void *b, size_t size) {
    for (unsigned char *x = a, *y = b; size--; x++, y++) {
        unsigned char kept = *x;
        *x = *y;
        *y = kept;
    }
}

static void swap_by_xor(char *a, char *b, size_t size) {
    for (size_t i = 0; i < size; i++)
        a[i] ^= b[i], b[i] ^= a[i], a[i] ^= b[i];
}

static struct record make(long key) {
    struct record made;
    made.key = key;
    strcpy(made.name, "ab");
    return made;
}

static int by_key(const void *a, const void *b) {
    return ((const struct record *)a)->key - ((const struct record *)b)->key;
}

static long key_of(struct record record) {
    return record.key;
}

static int first(int a, int b) {
    return a;
}

static int forgets_to_return(int *count) {
    ++*count;
}

int main(void) {
    struct record a = make(2), b = make(1), c;
    swap_bytes(&a, &b, sizeof a);
    assert(a.key == 1 && key_of(b) == 2);
    swap_by_xor((char *)&a, (char *)&b, sizeof a);
    assert(a.key == 2 && strcmp(b.name, "ab") == 0);
    c.spare = a.spare;
    memcpy(&c, &a, sizeof c);
    assert(first(c.key, c.spare) == 2);

    struct record many[40];
    for (int i = 0; i < 40; i++)
        many[i] = make(i * 7 % 40);
    qsort(many, 40, sizeof *many, by_key);
    memmove(many, many + 1, 39 * sizeof *many);
    assert(many[0].key == 1 && many[38].key == 39);

    FILE *file = tmpfile();
    assert(fwrite(many, sizeof *many, 2, file) == 2);
    rewind(file);
    assert(fread(&c, sizeof c, 1, file) == 1 && c.key == 1);
    fclose(file);

    int count = 0, unused;
    (void)unused;
    forgets_to_return(&count);
    assert(count == 1);

    int *grown = malloc(4 * sizeof *grown);
    grown[1] = 5;
    grown = realloc(grown, 4000 * sizeof *grown);
    grown = realloc(grown, 8 * sizeof *grown);
    assert(grown[1] == 5);
    free(grown);
}
