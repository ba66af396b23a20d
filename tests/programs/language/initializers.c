// Each initialiser gives the same bytes to a static and to a local object.
#include <stdio.h>
#include <string.h>

static void compare(const char *name, const void *a, const void *b, size_t size) {
    printf("%s: ", name);
    for (size_t i = 0; i < size; i++)
        printf("%02x", ((const unsigned char *)a)[i]);
    puts(memcmp(a, b, size) ? " differs" : "");
}
#define BOTH(T, ...) do { static __typeof__(T) s = __VA_ARGS__; __typeof__(T) l = __VA_ARGS__; \
    compare(#T, &s, &l, sizeof s); } while (0)

struct point { char x, y; };
struct shape { struct point corners[2]; char name[4]; };
struct holder { char a; struct { char b; union { char c; char d[2]; }; }; };
union either { short whole; struct point point; };
struct bits { unsigned char a : 3, : 2, b : 3, c; };
struct list { int count; int items[]; } list = {2, {10, 20}};
static char sparse[100000000] = {[5] = 1, [99999999] = 2};
static int zeros[1 << 20] = {[0 ... (1 << 20) - 1] = 0};
const char *words[5] = {[0 ... 4] = "many", [2] = "two", [3] = 0};
struct link { struct link *next; int *values; } ring = {&ring, (int[]){7, 8}};
struct point origin = (struct point){3, 4};

int main(void) {
    BOTH(char[], {1, 2, 3,}); BOTH(char[], "abc"); BOTH(char[3], "abc"); BOTH(char[6], {"ab"});
    BOTH(char[], {[4] = 1, 2, [1] = 3}); BOTH(char[2][3], {1, 2, 3, 4}); BOTH(char[][3], {{1}, 2, 3, 4, 5});
    BOTH(char[][3], {"ab", "c"}); BOTH(short[12], {1, 2, 3, 4, 5, 6, 7, 8, 9}); BOTH(int, {5});
    BOTH(char[8], {[1 ... 5] = 9, 1, [3] = 0}); BOTH(struct point[3], {[0 ... 2].y = 7, [1].x = 1});
    BOTH(char[2][3], {[0 ... 1] = {[1 ... 2] = 4}}); BOTH(struct point, {}); BOTH(struct point, {y: 2});
    BOTH(struct shape, {1, 2, 3, 4, "abc"}); BOTH(struct shape, {.corners[0].y = 1, 2, 3, 'x'});
    BOTH(struct shape, {{{1, 2}, {3, 4}}, .corners[1] = {5}}); BOTH(struct shape, {.name = "abc", .name = "d"});
    BOTH(struct holder, {1, 2, 3}); BOTH(struct holder, {.d[1] = 4, .b = 5});
    BOTH(union either, {0x102}); BOTH(union either, {.whole = -1, .point.y = 1});
    BOTH(union either, {.point.x = 1, .point.y = 2}); BOTH(struct bits, {5, 6, 7});
    BOTH(double[2], {1, -0.0}); BOTH(unsigned short[], u"hé");

    int calls = 0;
    int once[4] = {[0 ... 3] = ++calls};
    struct point p = {1, 2}, several[] = {p, {3}, p.y, p.x};
    int mixed[10] = {1, 2, 3, 4, calls, 6, 7, 8, 9};
    printf("%d %d %zu %d %d %d\n", once[3], calls, sizeof several, several[2].x, mixed[4], mixed[9]);
    for (int i = 0; i < 2; i++) {
        int *fresh = (int[2]){i};
        printf("%d %d\n", fresh[0], fresh[1]++);
    }
    p = (struct point){p.y, p.x};
    printf("%d %d %d %d\n", p.x, p.y, list.items[1], origin.y);
    printf("%d %d %d %d\n", sparse[5], sparse[6], sparse[99999999], zeros[77]);
    printf("%s %s %d %s %d\n", words[1], words[2], !words[3], words[4], ring.next->values[1]);
    return 0;
}
