// mode: check
#include <string.h>

int main(void) {
    char *line = "a b";
    strtok(line, " "); // fault: read_only_write strtok writes
}
