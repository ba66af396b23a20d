// The library's start and end in a run, and the search for a builtin by name.
#include "vm/libc/state.h"

#include <float.h>
#include <math.h>

static const Builtin *const tables[] = {
#define X(subject) subject##_builtins,
    BUILTIN_TABLES(X)
#undef X
};

const Builtin *builtin_find(const char *name) {
    if (!name[0])
        return NULL;
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const Builtin *builtin = tables[i]; builtin->name; builtin++)
            if (builtin->name[0] == name[0] && builtin->name[1] == name[1] &&
                strcmp(builtin->name, name) == 0)
                return builtin;
    return NULL;
}

void libc_begin(Machine *machine) {
    machine->libc = ARENA_NEW(&machine->arena, Libc);
    heap_begin(machine);
    machine->libc->errno_pointer = libc_reserve(machine, sizeof(int), "errno");
    files_begin(machine);
    streams_begin(machine);
    feclearexcept(FE_ALL_EXCEPT);
}

static void restore_fenv(Libc *libc) {
    if (libc->changed_fenv)
        fesetenv(&libc->host_fenv);
    libc->changed_fenv = false;
}

void libc_end(Machine *machine) {
    Libc *libc = machine->libc;
    const Program *program = machine->program;
    restore_fenv(libc);
    streams_end(machine);
    files_end(machine);
    machine->result.heap_bytes = program->data_end - program->data_start + libc->heap.peak_bytes;
}

void libc_release(Machine *machine) {
    Libc *libc = machine->libc;
    restore_fenv(libc);
    streams_release(&libc->streams);
    files_release(&libc->files);
    heap_release(&libc->heap);
    buffer_free(&libc->scratch);
    buffer_free(&libc->wide_format);
    buffer_free(&libc->wide_input);
    machine->libc = NULL;
}

long double long_double_from(const void *bytes) {
    enum { SIGN = 0x8000 };
    struct {
        uint64_t significand;
        uint16_t exponent, padding[3];
    } value;
    memcpy(&value, bytes, sizeof value);
    bool has_integer_bit = value.significand >> 63, has_exponent = value.exponent & ~SIGN;
    if (has_exponent && !has_integer_bit)
        return NAN;
    if (has_integer_bit && !has_exponent)
        value.exponent++;
    return f80_get(&value);
}

void require_buffer(Machine *machine, const Buffer *buffer) {
    if (buffer->failed)
        machine_fault(machine, FAULT_MEMORY_LIMIT, "%s ran out of memory",
                      running_builtin(machine));
}

const char *running_builtin(const Machine *machine) {
    return machine->builtin ? machine->builtin->name : "the library";
}
