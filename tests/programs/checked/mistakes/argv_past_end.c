// mode: check
#include <stdlib.h>

int main(int argc, char **argv) {
    return argv[2] != NULL; // fault: out_of_bounds read of argv[2]
}
