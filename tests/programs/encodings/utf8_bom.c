#include <stdio.h>
#define SUM(a, b) \
    ((a) + \  
     (b))
// a comment \
   that goes on
int main(void) {
    int größe = SUM(1, 2);
    printf("é😀 con\
tinued %d %d\n", gr\u00f6\u00dfe, __LINE__);
}
