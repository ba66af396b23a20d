// The library's state for one run, and what all of its files use.
#pragma once

#include "base/buffer.h"
#include "vm/guest.h"
#include "vm/libc/files.h"
#include "vm/libc/heap.h"
#include "vm/libc/libc.h"
#include "vm/libc/stream.h"

#include <errno.h>
#include <fenv.h>

enum { RANDOM_WORDS = 31 };

typedef struct {
    uint32_t words[RANDOM_WORDS];
    uint8_t front, rear;
    bool is_seeded;
    uint64_t state48, previous48_pointer;
    uint64_t entropy_count; // draws from what stands in for the kernel's generator
} RandomState;

struct Libc {
    uint64_t errno_pointer;
    bool is_utf8;        // the locale's encoding; otherwise ASCII
    bool changed_fenv;   // so `host_fenv` has to be put back
    bool rounds_by_mode; // other than to nearest, which the fast conversions do not follow
    Heap heap;
    Streams streams;
    Files files;
    RandomState random;
    uint64_t slept_ns, polling_ns;
    uint64_t zeros_pointer; // what va_arg yields for a missing argument
    uint64_t *error_texts;  // strerror's results so far, by number
    uint64_t strtok_rest;
    char failed_assertion[256];
    Buffer scratch, wide_format, wide_input;
    fenv_t host_fenv;
};

// Defines a BuiltinFunction. An integer result is written to the whole slot, so that the engine
// can load it at any width without a stall.
#define BUILTIN(name)                                                         \
    static void builtin_##name(__attribute__((unused)) Machine *machine,      \
                               __attribute__((unused)) const Slot *arguments, \
                               __attribute__((unused)) Slot *result)

// Rows of a table of builtins. A cycle stands for about 0.15 ns.
// clang-format off
#define ROW(name, signature, cycles, flags) {#name, signature, builtin_##name, cycles, flags, NULL}
#define ALIAS(name, original, signature, cycles, flags) \
    {#name, signature, builtin_##original, cycles, flags, NULL}
#define END_OF_TABLE {NULL, NULL, NULL, 0, 0, NULL}

// Searched in this order, the commonest first. Each is defined in the file of its subject.
#define BUILTIN_TABLES(X) \
    X(printf) X(scanf) X(stream_io) X(process) X(allocation) X(string) X(search) X(number) \
    X(stream_control) X(random) X(bit) X(clock) X(variadic) X(math) X(descriptor) X(error) \
    X(character) X(complex) X(fenv)
// clang-format on

#define X(subject) extern const Builtin subject##_builtins[];
BUILTIN_TABLES(X)
#undef X

// The host is Linux too, so its error numbers are the guest's.
static inline void set_errno(Machine *machine, int error) {
    memcpy(memory_at(&machine->memory, (uint32_t)machine->libc->errno_pointer), &error,
           sizeof error);
}

static inline int get_errno(const Machine *machine) {
    int error;
    memcpy(&error, memory_at(&machine->memory, (uint32_t)machine->libc->errno_pointer),
           sizeof error);
    return error;
}

// Sets errno and returns -1.
static inline int fail_with(Machine *machine, int error) {
    set_errno(machine, error);
    return -1;
}

// For work whose size shows only as it is done, and which a limit on memory bounds. Unlike
// machine_charge this never ends the run: the engine's next test does.
static inline void charge_later(Machine *machine, uint64_t cycles) {
    machine->fuel -= (int64_t)cycles;
}

// The price of copying, clearing or comparing. Bytes beyond the caches cost more.
static inline uint64_t bulk_cycles(uint64_t size) {
    return size <= MIB ? size / 8 : min_u64(size, 4 * GIB) / 3;
}

static inline uint64_t guest_load_u64(Machine *machine, uint64_t pointer) {
    uint64_t value;
    memcpy(&value, guest_read(machine, pointer, sizeof value), sizeof value);
    return value;
}

// Stores the low `size` bytes of `value`.
static inline void guest_store(Machine *machine, uint64_t pointer, uint64_t value, size_t size) {
    memcpy(guest_write(machine, pointer, size), &value, size);
}

static inline void guest_put(Machine *machine, uint64_t pointer, const void *data, size_t size) {
    if (size)
        memmove(guest_write(machine, pointer, size), data, size);
}

// After a search through guest_peek: faults unless the first `size` bytes could be read.
static inline void confirm_string(Machine *machine, uint64_t pointer, uint64_t size) {
    if (UNLIKELY(machine->checker) && size)
        checker_string(machine, pointer, size);
    guest_mapped_range(machine, pointer, size, false);
}

// A guest's long double, with the encodings that x87 arithmetic rejects made into a NaN, because
// the host's routines assume that they never meet one.
long double long_double_from(const void *bytes);
// Ends the run if the buffer could not grow.
void require_buffer(Machine *machine, const Buffer *buffer);
// For messages: the builtin that is running.
const char *running_builtin(const Machine *machine);
// strerror's text. `unknown` is room for one that has to be made up.
const char *error_text(int error, char unknown[32]);
// Stands in for the kernel's generator, and depends only on the request's clock.
uint64_t next_entropy(Machine *machine);

static inline bool is_space(int character) {
    return character == ' ' || (unsigned)character - '\t' < 5;
}

static inline bool is_digit(int character) {
    return (unsigned)character - '0' < 10;
}

static inline int to_lower(int character) {
    return (unsigned)character - 'A' < 26 ? character + ('a' - 'A') : character;
}
