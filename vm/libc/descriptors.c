// POSIX's calls on descriptors and file names.
#include "vm/libc/state.h"
#include "vm/libc/variadic.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>

enum { CALL_CYCLES = 100, NAME_CYCLES = 1500, BLOCK_BYTES = 4096 };

// struct stat on x86-64.
typedef struct {
    uint64_t device, inode, links;
    uint32_t mode, user, group, padding;
    uint64_t special_device, size, block_bytes, blocks;
    int64_t times[6], unused[3];
} GuestStatus;

static int64_t read_into_guest(Machine *machine, OpenFile *open, uint64_t pointer, uint64_t size) {
    int64_t count = open ? file_available(machine, open, size) : -1;
    if (count < 0)
        return -1;
    if (!count)
        return file_read(machine, open, NULL, size);
    return file_read(machine, open, guest_write(machine, pointer, count), count);
}

static int64_t write_from_guest(Machine *machine, OpenFile *open, uint64_t pointer, uint64_t size) {
    if (!open)
        return -1;
    const char *bytes = size ? guest_read_raw(machine, pointer, size) : "";
    machine_charge(machine, bulk_cycles(size));
    int64_t count = file_write(machine, open, bytes, size);
    enforce_output_limit(machine);
    return count;
}

// A copy of the descriptor's state at another offset, for pread and pwrite.
static OpenFile *positioned(Machine *machine, int descriptor, int64_t offset, OpenFile *copy) {
    const OpenFile *open = descriptor_get(machine, descriptor);
    if (!open)
        return NULL;
    *copy = *open;
    return file_seek(machine, copy, offset, SEEK_SET) < 0 ? NULL : copy;
}

static File *named_file(Machine *machine, uint64_t name) {
    File *file = file_find(machine, guest_string(machine, name));
    if (!file)
        set_errno(machine, ENOENT);
    return file;
}

BUILTIN(read) {
    OpenFile *open = descriptor_get(machine, arguments[0].i32);
    result->i64 = read_into_guest(machine, open, arguments[1].u64, arguments[2].u64);
}

BUILTIN(write) {
    OpenFile *open = descriptor_get(machine, arguments[0].i32);
    result->i64 = write_from_guest(machine, open, arguments[1].u64, arguments[2].u64);
}

BUILTIN(pread) {
    OpenFile copy, *open = positioned(machine, arguments[0].i32, arguments[3].i64, &copy);
    result->i64 = read_into_guest(machine, open, arguments[1].u64, arguments[2].u64);
}

BUILTIN(pwrite) {
    OpenFile copy, *open = positioned(machine, arguments[0].i32, arguments[3].i64, &copy);
    result->i64 = write_from_guest(machine, open, arguments[1].u64, arguments[2].u64);
}

BUILTIN(open) {
    result->i64 = file_open(machine, guest_string(machine, arguments[0].u64), arguments[1].i32);
}

BUILTIN(creat) {
    int flags = OPEN_WRITE_ONLY | OPEN_CREATE | OPEN_TRUNCATE;
    result->i64 = file_open(machine, guest_string(machine, arguments[0].u64), flags);
}

BUILTIN(close) {
    result->i64 = descriptor_close(machine, arguments[0].i32);
}

BUILTIN(lseek) {
    OpenFile *open = descriptor_get(machine, arguments[0].i32);
    result->i64 = open ? file_seek(machine, open, arguments[1].i64, arguments[2].i32) : -1;
}

BUILTIN(dup) {
    result->i64 = descriptor_copy(machine, arguments[0].i32, -1);
}

BUILTIN(dup2) {
    result->i64 = arguments[1].i32 < 0
                      ? fail_with(machine, EBADF)
                      : descriptor_copy(machine, arguments[0].i32, arguments[1].i32);
}

BUILTIN(isatty) {
    const OpenFile *open = descriptor_get(machine, arguments[0].i32);
    bool is_terminal = open && machine->options.interactive &&
                       (open->file->kind == FILE_INPUT || open->file->kind == FILE_OUTPUT);
    if (open && !is_terminal)
        set_errno(machine, ENOTTY);
    result->i64 = is_terminal;
}

BUILTIN(fsync) {
    result->i64 = descriptor_get(machine, arguments[0].i32) ? 0 : -1;
}

BUILTIN(fcntl) {
    OpenFile *open = descriptor_get(machine, arguments[0].i32);
    int command = arguments[1].i32;
    if (open && command == F_SETFL) {
        Variadics list = variadics_at(arguments[2].u64);
        int flags = (int)variadic_integer(machine, &list);
        open->flags = (open->flags & OPEN_ACCESS) | (flags & OPEN_APPEND);
    }
    if (!open)
        result->i64 = -1;
    else if (command < F_GETFD || command > F_SETFL)
        result->i64 = fail_with(machine, EINVAL);
    else
        result->i64 = command == F_GETFL ? open->flags : 0;
}

BUILTIN(ftruncate) {
    const OpenFile *open = descriptor_get(machine, arguments[0].i32);
    if (open && (open->flags & OPEN_ACCESS) == OPEN_READ_ONLY)
        result->i64 = fail_with(machine, EINVAL);
    else
        result->i64 = open ? file_truncate(machine, open->file, arguments[1].i64) : -1;
}

BUILTIN(truncate) {
    File *file = named_file(machine, arguments[0].u64);
    result->i64 = file ? file_truncate(machine, file, arguments[1].i64) : -1;
}

// Files have no permissions, so all that can fail is the name.
BUILTIN(access) {
    result->i64 = named_file(machine, arguments[0].u64) ? 0 : -1;
}

BUILTIN(remove) {
    result->i64 = file_remove(machine, guest_string(machine, arguments[0].u64));
}

BUILTIN(rename) {
    Bytes old_name = guest_string(machine, arguments[0].u64);
    result->i64 = file_rename(machine, old_name, guest_string(machine, arguments[1].u64));
}

BUILTIN(mkdir) {
    result->i64 = file_make_directory(machine, guest_string(machine, arguments[0].u64));
}

static int describe(Machine *machine, const File *file, uint64_t pointer) {
    if (!file)
        return -1;
    int64_t now = machine->options.clock;
    GuestStatus status = {.links = 1, .block_bytes = BLOCK_BYTES, .times = {now, 0, now, 0, now}};
    if (file->kind == FILE_REGULAR || file->kind == FILE_INPUT) {
        status.mode = S_IFREG | 0644;
        status.size = file->size;
        status.blocks = align_up(file->size, BLOCK_BYTES) / 512;
    } else if (file->kind == FILE_DIRECTORY) {
        status.mode = S_IFDIR | 0755;
    } else {
        status.mode = file->kind == FILE_OUTPUT ? S_IFIFO | 0600 : S_IFCHR | 0666;
    }
    guest_put(machine, pointer, &status, sizeof status);
    return 0;
}

BUILTIN(stat) {
    result->i64 = describe(machine, named_file(machine, arguments[0].u64), arguments[1].u64);
}

BUILTIN(fstat) {
    const OpenFile *open = descriptor_get(machine, arguments[0].i32);
    result->i64 = describe(machine, open ? open->file : NULL, arguments[1].u64);
}

// A mapping is a block of the heap, so it can be neither placed, run nor shared with a file.
static int check_mapping(uint64_t size, int protection, int flags) {
    if (!size || flags & MAP_FIXED)
        return EINVAL;
    bool writes_back = !(flags & MAP_ANONYMOUS) && flags & MAP_SHARED && protection & PROT_WRITE;
    return protection & PROT_EXEC || writes_back ? EACCES : 0;
}

BUILTIN(mmap) {
    uint64_t size = align_up(min_u64(arguments[1].u64, 4 * GIB), BLOCK_BYTES);
    int flags = arguments[3].i32, error = check_mapping(size, arguments[2].i32, flags);
    OpenFile copy, *open = NULL;
    if (!error && !(flags & MAP_ANONYMOUS)) {
        open = positioned(machine, arguments[4].i32, arguments[5].i64, &copy);
        error = open ? 0 : get_errno(machine);
    }
    if (error) {
        result->i64 = fail_with(machine, error);
        return;
    }
    uint64_t mapping = guest_calloc(machine, size, BLOCK_BYTES);
    if (mapping && open)
        read_into_guest(machine, open, mapping, size);
    result->u64 = mapping ? mapping : UINT64_MAX;
}

BUILTIN(munmap) {
    guest_free(machine, arguments[0].u64);
    result->i64 = 0;
}

// Advice may be ignored.
BUILTIN(madvise) {
    result->i64 = 0;
}

const Builtin descriptor_builtins[] = {
    ROW(read, "l:ipz", CALL_CYCLES, 0),
    ROW(write, "l:ipz", CALL_CYCLES, 0),
    ROW(pread, "l:ipzl", CALL_CYCLES, 0),
    ROW(pwrite, "l:ipzl", CALL_CYCLES, 0),
    ROW(open, "i:pi.", NAME_CYCLES, 0),
    ROW(creat, "i:pu", NAME_CYCLES, 0),
    ROW(close, "i:i", 300, 0),
    ROW(lseek, "l:ili", 40, 0),
    ROW(dup, "i:i", CALL_CYCLES, 0),
    ROW(dup2, "i:ii", 300, 0),
    ROW(isatty, "i:i", 40, 0),
    ROW(fsync, "i:i", 40, 0),
    ROW(fcntl, "i:ii.", CALL_CYCLES, 0),
    ROW(ftruncate, "i:il", NAME_CYCLES, 0),
    ROW(truncate, "i:pl", NAME_CYCLES, 0),
    ROW(access, "i:pi", 500, 0),
    ALIAS(chmod, access, "i:pu", 500, 0),
    ROW(remove, "i:p", NAME_CYCLES, 0),
    ALIAS(unlink, remove, "i:p", NAME_CYCLES, 0),
    ALIAS(rmdir, remove, "i:p", NAME_CYCLES, 0),
    ROW(rename, "i:pp", NAME_CYCLES, 0),
    ROW(mkdir, "i:pu", NAME_CYCLES, 0),
    ROW(stat, "i:pp", 500, 0),
    ALIAS(lstat, stat, "i:pp", 500, 0),
    ROW(fstat, "i:ip", CALL_CYCLES, 0),
    ROW(mmap, "p:pziiil", 300, 0),
    ROW(munmap, "i:pz", CALL_CYCLES, 0),
    ROW(madvise, "i:pzi", 10, BUILTIN_ARITHMETIC),
    END_OF_TABLE,
};
