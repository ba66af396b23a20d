// The run's files, all in memory, and the descriptors that are open on them.
#pragma once

#include "vm/machine.h"

enum { MAX_DESCRIPTORS = 1024, MAX_FILES = 1024 };

// open's flags, with the guest's values.
enum {
    OPEN_READ_ONLY = 0,
    OPEN_WRITE_ONLY = 01,
    OPEN_READ_WRITE = 02,
    OPEN_ACCESS = 03,
    OPEN_CREATE = 0100,
    OPEN_EXCLUSIVE = 0200,
    OPEN_TRUNCATE = 01000,
    OPEN_APPEND = 02000,
};

typedef enum {
    FILE_REGULAR,
    FILE_DIRECTORY,
    FILE_INPUT,
    FILE_OUTPUT, // stdout or stderr
    FILE_NULL,
    FILE_ZERO,
    FILE_RANDOM,
} FileKind;

typedef struct {
    FileKind kind;
    char *data;
    size_t size;
    size_t capacity;        // 0 while `data` is the request's own
    size_t max_size;        // of a regular file
    char *name;             // NULL when it has none, or no longer has
    uint32_t references;    // its name and each OpenFile; devices are not counted
    uint32_t counted_bytes; // against the heap limit, beside its contents
    bool was_written;
} File;

// What `open` makes and `dup` shares.
typedef struct {
    File *file;
    uint64_t offset;
    int flags;
    uint32_t references;
} OpenFile;

typedef struct {
    File input, output, error_output, null, zero, random;
    OpenFile standard[3];
    VECTOR(OpenFile *) descriptors; // NULL where closed
    VECTOR(File *) named;
    bool has_request_files;
    bool met_output_limit;
} Files;

void files_begin(Machine *machine);
// Puts the output and the written files in the result.
void files_end(Machine *machine);
void files_release(Files *files);

// These fail as their system calls do, with -1 or NULL and errno. None ends the run but
// file_read, for want of input.
File *file_find(Machine *machine, Bytes name);
int file_open(Machine *machine, Bytes name, int flags);
int file_open_unnamed(Machine *machine, int flags, size_t max_size);
int file_make_directory(Machine *machine, Bytes name);
int file_remove(Machine *machine, Bytes name);
int file_rename(Machine *machine, Bytes old_name, Bytes new_name);

OpenFile *descriptor_get(Machine *machine, int descriptor);
int descriptor_close(Machine *machine, int descriptor);
// To the lowest free descriptor if `copy` is negative.
int descriptor_copy(Machine *machine, int descriptor, int copy);

// How many bytes the next read of `size` would give.
int64_t file_available(Machine *machine, const OpenFile *open, uint64_t size);
int64_t file_read(Machine *machine, OpenFile *open, char *bytes, uint64_t size);
// At the output limit this writes what fits and sets met_output_limit.
int64_t file_write(Machine *machine, OpenFile *open, const char *bytes, uint64_t size);
int64_t file_seek(Machine *machine, OpenFile *open, int64_t offset, int origin);
int file_truncate(Machine *machine, File *file, int64_t size);
void file_free_contents(Machine *machine, File *file);

// Bytes of output left, not counting what stdout has buffered.
uint64_t output_room(const Machine *machine);
// Ends the run if a write met the output limit.
void enforce_output_limit(Machine *machine);
// Makes room for `size` bytes in all, and returns false without memory.
bool file_reserve(File *file, size_t size);
