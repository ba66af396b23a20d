// mode: check
#include <string.h>

int main(void) {
    char from[4] = "abc", to[16];
    memcpy(to, from, sizeof to); // fault: out_of_bounds memcpy reads 16 bytes of from
}
