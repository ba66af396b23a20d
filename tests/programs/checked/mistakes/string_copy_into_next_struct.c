// mode: check
#include <string.h>

struct pupil {
    int age;
    char name[4];
};

int main(void) {
    struct pupil class[3];
    strcpy(class[1].name, "Grace"); // fault: out_of_bounds class[1].name has 4 bytes
}
