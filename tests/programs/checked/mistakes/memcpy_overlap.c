// mode: check
#include <string.h>

int main(void) {
    char text[] = "abcdef";
    memcpy(text + 1, text, 4); // fault: overlap memcpy
}
