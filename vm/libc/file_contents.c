// Reading, writing and resizing the bytes of files, within the heap and output limits.
#include "vm/libc/state.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

// Output past this size moves to huge pages, which cost far less to touch.
#define LARGE_OUTPUT_BYTES (128 * KIB)
enum { CYCLES_PER_RANDOM_BYTE = 2, CYCLES_PER_NEW_BYTE = 16 };

static bool reserve_large_output(File *file, size_t size) {
    size_t capacity = align_up(2 * size, HUGE_PAGE_BYTES);
    char *data = aligned_alloc(HUGE_PAGE_BYTES, capacity);
    if (!data)
        return false;
    madvise(data, capacity, MADV_HUGEPAGE);
    if (file->size)
        memcpy(data, file->data, file->size);
    free(file->data);
    file->data = data;
    file->capacity = capacity;
    return true;
}

bool file_reserve(File *file, size_t size) {
    if (size <= file->capacity)
        return true;
    if (file->kind == FILE_OUTPUT && size > LARGE_OUTPUT_BYTES)
        return reserve_large_output(file, size);
    size_t capacity = size + size / (size < MIB ? 1 : 8) + 64;
    char *data = realloc(file->capacity ? file->data : NULL, capacity);
    if (!data)
        return false;
    if (!file->capacity && file->size)
        memcpy(data, file->data, min_u64(file->size, size));
    file->data = data;
    file->capacity = capacity;
    return true;
}

// The request's own bytes count only once they are copied.
static uint64_t counted_size(const File *file) {
    return file->capacity ? file->size : 0;
}

void file_free_contents(Machine *machine, File *file) {
    heap_account_files(machine, -(int64_t)counted_size(file));
    if (file->capacity)
        free(file->data);
    file->data = NULL;
    file->size = file->capacity = 0;
}

static void give_back_spare_capacity(File *file) {
    char *data = file->size < file->capacity / 4 ? realloc(file->data, file->size) : NULL;
    if (data) {
        file->data = data;
        file->capacity = file->size;
    }
}

// Leaves the file with bytes of its own, and any new ones zero. `size` is not 0.
static bool resize(Machine *machine, File *file, uint64_t size) {
    int64_t change = (int64_t)min_u64(size, 4 * GIB) - (int64_t)counted_size(file);
    bool is_counted = heap_account_files(machine, change);
    if (!is_counted || !file_reserve(file, size)) {
        if (is_counted)
            heap_account_files(machine, -change);
        machine->heap_was_refused = true;
        set_errno(machine, ENOSPC);
        return false;
    }
    if (change > 0)
        charge_later(machine, (uint64_t)change * CYCLES_PER_NEW_BYTE);
    if (size > file->size)
        memset(file->data + file->size, 0, size - file->size);
    file->size = size;
    if (change < 0)
        give_back_spare_capacity(file);
    return true;
}

int file_truncate(Machine *machine, File *file, int64_t size) {
    if (size < 0 || file->kind != FILE_REGULAR)
        return fail_with(machine, EINVAL);
    if ((uint64_t)size > file->max_size)
        return fail_with(machine, EFBIG);
    if (!size)
        file_free_contents(machine, file);
    else if (!resize(machine, file, size))
        return -1;
    file->was_written = true;
    return 0;
}

int64_t file_available(Machine *machine, const OpenFile *open, uint64_t size) {
    const File *file = open->file;
    if ((open->flags & OPEN_ACCESS) == OPEN_WRITE_ONLY || file->kind == FILE_OUTPUT)
        return fail_with(machine, EBADF);
    if (file->kind == FILE_DIRECTORY)
        return fail_with(machine, EISDIR);
    if (file->kind == FILE_ZERO || file->kind == FILE_RANDOM)
        return (int64_t)min_u64(size, INT32_MAX);
    size = min_u64(size, file->size - min_u64(file->size, open->offset));
    // A terminal gives a line at a time, so a replay with more input reads the same pieces.
    if (size && file->kind == FILE_INPUT && machine->options.interactive) {
        const char *start = file->data + open->offset, *newline = memchr(start, '\n', size);
        size = newline ? (uint64_t)(newline + 1 - start) : size;
    }
    return (int64_t)size;
}

static void fill_randomly(Machine *machine, char *bytes, uint64_t size) {
    charge_later(machine, size * CYCLES_PER_RANDOM_BYTE);
    for (uint64_t done = 0; done < size; done += sizeof(uint64_t)) {
        uint64_t word = next_entropy(machine);
        memcpy(bytes + done, &word, min_u64(sizeof word, size - done));
    }
}

int64_t file_read(Machine *machine, OpenFile *open, char *bytes, uint64_t size) {
    const File *file = open->file;
    int64_t count = file_available(machine, open, size);
    if (!count && size && file->kind == FILE_INPUT && machine->options.interactive)
        machine_need_input(machine);
    if (count <= 0)
        return count;
    charge_later(machine, bulk_cycles(count));
    if (file->kind == FILE_RANDOM) {
        fill_randomly(machine, bytes, count);
    } else if (file->kind == FILE_ZERO) {
        memset(bytes, 0, count);
    } else {
        memcpy(bytes, file->data + open->offset, count);
        open->offset += count;
    }
    return count;
}

uint64_t output_room(const Machine *machine) {
    const Files *files = &machine->libc->files;
    return machine->options.limits.output_bytes - files->output.size - files->error_output.size;
}

void enforce_output_limit(Machine *machine) {
    if (machine->libc->files.met_output_limit)
        machine_fault(machine, FAULT_OUTPUT_LIMIT,
                      "the program's output passed the limit of %" PRIu64 " bytes",
                      machine->options.limits.output_bytes);
}

static int64_t write_output(Machine *machine, File *file, const char *bytes, uint64_t size) {
    uint64_t room = output_room(machine), buffered = stdout_close_window(machine);
    uint64_t kept = min_u64(size, room - min_u64(room, buffered));
    if (!file_reserve(file, file->size + kept))
        kept = 0;
    if (kept)
        memcpy(file->data + file->size, bytes, kept);
    file->size += kept;
    machine->libc->files.met_output_limit |= kept < size;
    return (int64_t)kept;
}

static int64_t write_regular(Machine *machine, OpenFile *open, const char *bytes, uint64_t size) {
    File *file = open->file;
    if (open->flags & OPEN_APPEND)
        open->offset = file->size;
    if (open->offset >= file->max_size)
        return fail_with(machine, ENOSPC);
    size = min_u64(size, file->max_size - open->offset);
    uint64_t end = open->offset + size;
    if ((end > file->size || !file->capacity) && !resize(machine, file, max_u64(end, file->size)))
        return -1;
    memcpy(file->data + open->offset, bytes, size);
    open->offset = end;
    file->was_written = true;
    return (int64_t)size;
}

int64_t file_write(Machine *machine, OpenFile *open, const char *bytes, uint64_t size) {
    if ((open->flags & OPEN_ACCESS) == OPEN_READ_ONLY)
        return fail_with(machine, EBADF);
    if (size && open->file->kind == FILE_OUTPUT)
        return write_output(machine, open->file, bytes, size);
    if (size && open->file->kind == FILE_REGULAR)
        return write_regular(machine, open, bytes, size);
    return (int64_t)size;
}

int64_t file_seek(Machine *machine, OpenFile *open, int64_t offset, int origin) {
    const File *file = open->file;
    if (origin != SEEK_SET && origin != SEEK_CUR && origin != SEEK_END)
        return fail_with(machine, EINVAL);
    if (file->kind == FILE_OUTPUT)
        return fail_with(machine, ESPIPE);
    if (file->kind > FILE_OUTPUT)
        return 0;
    uint64_t base = origin == SEEK_SET ? 0 : origin == SEEK_CUR ? open->offset : file->size;
    int64_t position;
    if (__builtin_add_overflow(offset, base, &position) || position < 0 || position > INT64_MAX / 2)
        return fail_with(machine, EINVAL);
    open->offset = position;
    return position;
}
