// mode: check
#include <stdlib.h>

struct person {
    char name[8];
    int age;
};

int main(void) {
    struct person *p = calloc(1, sizeof *p);
    char *name = p->name;
    free(p);
    return name[0]; // fault: use_after_free freed on line 12
}
