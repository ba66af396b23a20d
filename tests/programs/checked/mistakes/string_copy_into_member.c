// mode: check
#include <string.h>

struct person {
    char name[8];
    int age;
    long spare[4];
};

int main(void) {
    struct person p;
    strcpy(p.name, "Bartholomew"); // fault: out_of_bounds strcpy writes 12 bytes to p.name, but p.name has 8 bytes
}
