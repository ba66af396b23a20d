// mode: check
#include <string.h>

int main(void) {
    char name[8];
    strcpy(name, "Bartholomew"); // fault: out_of_bounds strcpy writes 12 bytes to name, but name has 8 elements (declared on line 5)
}
