// mode: check
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *found = strchr("abc", 'z');
    return strlen(found); // fault: null_dereference strlen reads found, but found is NULL
}
