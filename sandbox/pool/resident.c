#include "sandbox/pool/resident.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

uint64_t resident_bytes(uint64_t pid) {
    char path[48], text[128] = "", *rest;
    snprintf(path, sizeof path, "/proc/%" PRIu64 "/statm", pid);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    ssize_t size = read(fd, text, sizeof text - 1);
    close(fd);
    if (size <= 0 || !strtoull(text, &rest, 10))
        return 0;
    return strtoull(rest, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE);
}
