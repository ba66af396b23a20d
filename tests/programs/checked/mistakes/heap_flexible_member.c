// mode: check
#include <stdlib.h>

struct list {
    int count;
    int items[];
};

int main(void) {
    struct list *list = malloc(sizeof *list + 2 * sizeof(int));
    for (int i = 0; i < 3; i++)
        list->items[i] = i; // fault: out_of_bounds write to list->items[2], but the block has 12 bytes
}
