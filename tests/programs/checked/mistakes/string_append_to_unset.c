// mode: check
#include <string.h>

int main(void) {
    char line[20];
    strcat(line, "a"); // fault: uninitialized_read strcat reads line[0] before it is given a value
}
