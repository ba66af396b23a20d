// Writing over freed blocks and between live ones cannot mislead the allocator.
// mode: unchecked
#include <assert.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
    char *blocks[100];
    for (int i = 0; i < 100; i++)
        blocks[i] = malloc(24);
    for (int i = 0; i < 100; i += 2)
        free(blocks[i]);
    memset(blocks[0], 0xff, blocks[99] - blocks[0]);
    for (int i = 0; i < 50; i++) {
        char *again = calloc(1, 24);
        assert(again >= blocks[0] && again < blocks[99] + 512 && (again - blocks[0]) % 32 == 0 && !again[23]);
        for (int live = 1; live < 100; live += 2)
            assert(again != blocks[live]);
    }
    for (int i = 1; i < 100; i += 2)
        free(blocks[i]);
}
