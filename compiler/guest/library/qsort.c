// A stable merge sort that compares the same items in the same order as glibc 2.36.
#include <stdlib.h>
#include <string.h>

void *__cloche_try_malloc(size_t size);
int __cloche_holds_address(const void *item);

typedef int Compare(const void *, const void *);

// For the slower ways, which qsort and qsort_r share.
typedef struct {
    Compare *plain;
    int (*with_context)(const void *, const void *, void *);
    void *context;
    size_t size;
} Order;

static int is_after(const Order *order, const void *a, const void *b) {
    return (order->plain ? order->plain(a, b) : order->with_context(a, b, order->context)) > 0;
}

// Sorts two or more items of `stride` units each into `items` or `spare`. The halves go into the
// other of the two, so nothing is copied back.
// clang-format off
#define MERGE_SORT(name, Unit, stride, Ordering, COPY, TAKE_ONE) \
    static void name(Unit *items, Unit *spare, size_t count, int into_spare, Ordering *order) { \
        size_t half = count / 2, step = stride, split = half * step; \
        Unit *from = into_spare ? items : spare, *to = into_spare ? spare : items; \
        if (half > 1) \
            name(items, spare, half, !into_spare, order); \
        else if (!into_spare) \
            COPY(spare, items); \
        if (count > 2) \
            name(items + split, spare + split, count - half, !into_spare, order); \
        else if (!into_spare) \
            COPY(spare + step, items + step); \
        Unit *left = from, *middle = from + split, *right = middle, *end = from + count * step; \
        do { \
            TAKE_ONE; \
            to += step; \
        } while (left != middle && right != end); \
        for (; left != middle; left += step, to += step) \
            COPY(to, left); \
        for (; right != end; right += step, to += step) \
            COPY(to, right); \
    }

#define ASSIGN(to, from) *(to) = *(from)

// For small items, whose comparison is usually quick: which half wins cannot be predicted.
#define WITHOUT_BRANCH \
    long takes_right = order(left, right) > 0; \
    *to = *(takes_right ? right : left); \
    right += takes_right; \
    left += 1 - takes_right

// For the others: a guess lets the processor fetch the next item during a slow comparison.
#define WITH_BRANCH(COPY, takes_right) \
    if (takes_right) \
        COPY(to, right), right += step; \
    else \
        COPY(to, left), left += step

// Items are structs, so that checked mode lets their padding be copied.
#define FOR_SIZE(size) \
    typedef struct { unsigned words[size / 4]; } Item##size; \
    MERGE_SORT(sort_##size, Item##size, 1, Compare, ASSIGN, WITHOUT_BRANCH)
// clang-format on

FOR_SIZE(4)
FOR_SIZE(8)
FOR_SIZE(12)
FOR_SIZE(16)

// A pointer, or from 17 to 32 bytes as two copies that overlap.
static void copy_medium(char *to, const char *from, size_t size) {
    if (size == 8) {
        *(Item8 *)to = *(const Item8 *)from;
        return;
    }
    *(Item16 *)to = *(const Item16 *)from;
    *(Item16 *)(to + size - 16) = *(const Item16 *)(from + size - 16);
}

#define COPY_MEDIUM(to, from) copy_medium(to, from, step)
MERGE_SORT(sort_medium, char, order->size, const Order, COPY_MEDIUM,
           WITH_BRANCH(COPY_MEDIUM, order->plain(left, right) > 0))

typedef char *Pointer;
MERGE_SORT(sort_pointers, Pointer, 1, const Order, ASSIGN,
           WITH_BRANCH(ASSIGN, is_after(order, *left, *right)))

static void swap_items(char *a, char *b, size_t size) {
    char held[64];
    for (size_t done = 0; done < size; done += sizeof held) {
        size_t part = size - done < sizeof held ? size - done : sizeof held;
        memcpy(held, a + done, part);
        memcpy(a + done, b + done, part);
        memcpy(b + done, held, part);
    }
}

static void reverse(char *start, char *end, size_t size) {
    for (; (size_t)(end - start) > size; start += size, end -= size)
        swap_items(start, end - size, size);
}

// The count of leading items that come before `key`; ties too if the items lie left of it.
static size_t count_before(const Order *order, char *items, size_t count, const char *key) {
    size_t low = 0;
    while (low < count) {
        size_t middle = (low + count) / 2;
        char *item = items + middle * order->size;
        if (item < key ? !is_after(order, item, key) : is_after(order, key, item))
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

// Splits the longer part in the middle and the other at that item, and rotates what lies between.
static void merge_in_place(const Order *order, char *items, size_t left, size_t right) {
    size_t size = order->size, left_cut = left / 2, right_cut = right / 2;
    char *middle = items + left * size;
    if (!left || !right || !is_after(order, middle - size, middle))
        return;
    if (left + right == 2) {
        swap_items(items, middle, size);
        return;
    }
    if (left > right)
        right_cut = count_before(order, middle, right, items + left_cut * size);
    else
        left_cut = count_before(order, items, left, middle + right_cut * size);
    char *start = items + left_cut * size, *end = middle + right_cut * size;
    reverse(start, middle, size);
    reverse(middle, end, size);
    reverse(start, end, size);
    merge_in_place(order, items, left_cut, right_cut);
    merge_in_place(order, start + right_cut * size, left - left_cut, right - right_cut);
}

// Slower, but still stable, for when the heap has no room.
static void sort_in_place(const Order *order, char *items, size_t count) {
    if (count < 2)
        return;
    sort_in_place(order, items, count / 2);
    sort_in_place(order, items + count / 2 * order->size, count - count / 2);
    merge_in_place(order, items, count / 2, count - count / 2);
}

// Follows each cycle of the permutation, so that every item moves once.
static void arrange(char *items, size_t count, size_t size, Pointer *sources, char *held) {
    for (size_t first = 0; first < count; first++) {
        char *start = items + first * size, *place = start;
        if (sources[first] == start)
            continue;
        memcpy(held, start, size);
        for (size_t index = first;; index = (size_t)(place - items) / size) {
            char *source = sources[index];
            sources[index] = place;
            memcpy(place, source == start ? held : source, size);
            if (source == start)
                break;
            place = source;
        }
    }
}

static void sort_any(const Order *order, char *items, size_t count) {
    size_t size = order->size;
    Pointer *pointers = __cloche_try_malloc(2 * count * sizeof *pointers + size);
    if (!pointers) {
        sort_in_place(order, items, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
        pointers[i] = items + i * size;
    sort_pointers(pointers, pointers + count, count, 0, order);
    arrange(items, count, size, pointers, (char *)(pointers + 2 * count));
    free(pointers);
}

// Touching the last byte first reports a wrong count against the program's own array.
static int needs_sorting(char *items, size_t count, size_t size) {
    if (count < 2 || !size)
        return 0;
    memmove(items + count * size - 1, items + count * size - 1, 1);
    return 1;
}

void qsort(void *items, size_t count, size_t size, Compare *compare) {
    if (!needs_sorting(items, count, size))
        return;
    Order order = {.plain = compare, .size = size};
    int moves_items = size <= 16 ? size % 4 == 0 : size <= 32;
    void *spare = moves_items ? __cloche_try_malloc(count * size) : NULL;
    if (!spare)
        sort_any(&order, items, count);
    else if (size > 16 || (size == 8 && __cloche_holds_address(items)))
        sort_medium(items, spare, count, 0, &order);
    else if (size == 4)
        sort_4(items, spare, count, 0, compare);
    else if (size == 8)
        sort_8(items, spare, count, 0, compare);
    else if (size == 12)
        sort_12(items, spare, count, 0, compare);
    else
        sort_16(items, spare, count, 0, compare);
    free(spare);
}

void qsort_r(void *items, size_t count, size_t size,
             int (*compare)(const void *, const void *, void *), void *context) {
    if (needs_sorting(items, count, size))
        sort_any(&(Order){NULL, compare, context, size}, items, count);
}
