#include <stdio.h>
// café “quoted”
int main(void) {
    puts("café ÿ ");
}
