// A write far past the end fails at once, and a removed file gives its memory back.
// limit: heap=300000
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    int file = creat("sparse", 0600);
    assert(pwrite(file, "x", 1, 1L << 60) == -1 && pwrite(file, "x", 1, 1L << 30) == -1 && errno == ENOSPC);
    assert(pwrite(file, "x", 1, 200000) == 1 && !malloc(200000));
    assert(unlink("sparse") == 0 && close(file) == 0);
    void *block = malloc(200000);
    assert(block);
    free(block);
}
