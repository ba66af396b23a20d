// What the commands share: messages, files and a pool.
#include "server/commands.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define MAX_FILE_BYTES GIB

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("cloche: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

ssize_t read_some(int fd, Buffer *content) {
    char piece[64 * KIB];
    ssize_t count = TEMP_FAILURE_RETRY(read(fd, piece, sizeof piece));
    if (count > 0)
        buffer_append(content, piece, (size_t)count);
    if (!content->failed && content->size <= MAX_FILE_BYTES)
        return count;
    errno = content->failed ? ENOMEM : EFBIG;
    return -1;
}

bool read_file(Arena *arena, const char *path, Bytes *content) {
    int fd = strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    Buffer bytes = {0};
    ssize_t count = -1;
    while (fd >= 0 && (count = read_some(fd, &bytes)) > 0)
        continue;
    if (count < 0)
        complain("cannot read %s: %s", path, strerror(errno));
    else
        *content = (Bytes){arena_copy(arena, buffer_bytes(&bytes).data, bytes.size), bytes.size};
    if (fd > STDIN_FILENO)
        close(fd);
    buffer_free(&bytes);
    return count == 0;
}

Pool *start_pool(const Settings *settings, uint32_t workers, uint32_t spares) {
    PoolOptions options = {
        .worker_path = settings->worker_path,
        .workers = workers,
        .spares = spares,
        .queue_limit = (uint32_t)settings->queue,
        .memory_bytes = settings->memory,
    };
    Buffer error = {0};
    Pool *pool = pool_create(uv_default_loop(), &options, &error);
    if (!pool)
        complain("the sandbox does not work: %s", buffer_bytes(&error).data);
    buffer_free(&error);
    return pool;
}

void stop_pool(Pool *pool) {
    pool_destroy(pool);
    uv_run(uv_default_loop(), UV_RUN_NOWAIT);
}
