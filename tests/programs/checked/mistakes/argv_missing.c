// mode: check
#include <stdlib.h>

int main(int argc, char **argv) {
    return atoi(argv[1]); // fault: null_dereference argv[1] is NULL
}
