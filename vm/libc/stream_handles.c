// The table of streams: the standard three, and handles for the others.
#include "vm/libc/stream_handles.h"

#include <inttypes.h>
#include <stdlib.h>

static const uint64_t standard_handles[] = {FIRST_HANDLE, FIRST_HANDLE + HANDLE_STRIDE};

static void find_variables(Machine *machine) {
    static const char *const names[] = {"stdin", "stdout"};
    const Program *program = machine->program;
    const void **variables = machine->libc->streams.variables;
    for (size_t slot = 0; slot < COUNT_OF(names); slot++) {
        variables[slot] = &standard_handles[slot];
        for (uint32_t i = 0; i < program->module->globals.count; i++) {
            const Global *global = &program->module->globals.items[i];
            const char *value = memory_at(&machine->memory, program->global_addresses[i]);
            if (global->size == sizeof(uint64_t) && strcmp(global->name, names[slot]) == 0 &&
                memcmp(value, &standard_handles[slot], sizeof(uint64_t)) == 0)
                variables[slot] = value;
        }
    }
}

void stream_attach(Stream *stream, int descriptor, int flags) {
    *stream = (Stream){.buffer = stream->buffer,
                       .descriptor = descriptor,
                       .is_open = true,
                       .can_read = (flags & OPEN_ACCESS) != OPEN_WRITE_ONLY,
                       .can_write = (flags & OPEN_ACCESS) != OPEN_READ_ONLY};
}

void streams_begin(Machine *machine) {
    Streams *streams = &machine->libc->streams;
    for (int slot = 0; slot < STANDARD_STREAMS; slot++)
        stream_attach(&streams->standard[slot], slot, slot ? OPEN_WRITE_ONLY : OPEN_READ_ONLY);
    streams->standard[STREAM_ERROR].is_unbuffered = true;
    streams->standard[STREAM_OUT].is_unbuffered =
        machine->options.merge_stderr || machine->options.interactive;
    streams->closed.descriptor = -1;
    find_variables(machine);
}

static _Noreturn void fault_closed(Machine *machine) {
    const char *name = running_builtin(machine);
    machine_fault(machine, strcmp(name, "fclose") == 0 ? FAULT_DOUBLE_FREE : FAULT_USE_AFTER_FREE,
                  "%s was given a stream that is already closed", name);
}

Stream *stream_find(Machine *machine, uint64_t handle) {
    Streams *streams = &machine->libc->streams;
    if (!handle)
        machine_fault(machine, FAULT_NULL_DEREFERENCE,
                      "%s was given a null stream, as a failed fopen returns",
                      running_builtin(machine));
    uint64_t slot = (handle - FIRST_HANDLE) / HANDLE_STRIDE;
    if (handle % HANDLE_STRIDE || slot >= STANDARD_STREAMS + streams->others.count)
        machine_fault(machine, FAULT_INVALID_POINTER,
                      "%s was given 0x%" PRIx32 ", which is not a stream", running_builtin(machine),
                      (uint32_t)handle);
    if (slot < STANDARD_STREAMS)
        return &streams->standard[slot];
    Stream *stream = streams->others.items[slot - STANDARD_STREAMS];
    if (!stream && machine->checker)
        fault_closed(machine);
    return stream ? stream : &streams->closed;
}

// Handles go round rather than being reused at once, so that a stale one stays recognisable.
static Stream **free_entry(Machine *machine, Streams *streams) {
    if (streams->others.count < MAX_STREAMS) {
        VECTOR_PUSH(&machine->arena, &streams->others, NULL);
        return &streams->others.items[streams->others.count - 1];
    }
    for (uint32_t tried = 0; tried < MAX_STREAMS; tried++) {
        Stream **entry = &streams->others.items[streams->next_other++ % MAX_STREAMS];
        if (!*entry)
            return entry;
        charge_later(machine, 5);
    }
    return NULL;
}

uint64_t stream_open(Machine *machine, int descriptor, int flags) {
    Streams *streams = &machine->libc->streams;
    if (descriptor < 0)
        return 0;
    Stream **entry = free_entry(machine, streams);
    if (entry)
        *entry = calloc(1, sizeof **entry);
    if (!entry || !*entry) {
        descriptor_close(machine, descriptor);
        set_errno(machine, EMFILE);
        return 0;
    }
    stream_attach(*entry, descriptor, flags);
    return stream_handle(STANDARD_STREAMS + (entry - streams->others.items));
}

int stream_close(Machine *machine, Stream *stream) {
    if (!stream->is_open)
        return fail_with(machine, EBADF);
    int outcome = stream_flush(machine, stream);
    if (descriptor_close(machine, stream->descriptor) < 0)
        outcome = EOF;
    *stream = (Stream){.buffer = stream->buffer, .descriptor = -1};
    return outcome;
}

static void free_stream(Stream *stream) {
    if (stream)
        free(stream->buffer);
    free(stream);
}

void stream_forget(Machine *machine, uint64_t handle) {
    uint64_t slot = (handle - FIRST_HANDLE) / HANDLE_STRIDE;
    if (slot < STANDARD_STREAMS)
        return;
    Stream **entry = &machine->libc->streams.others.items[slot - STANDARD_STREAMS];
    // glibc frees a FILE as a heap block, and aborts here too.
    if (!*entry)
        fault_closed(machine);
    free_stream(*entry);
    *entry = NULL;
}

void streams_release(Streams *streams) {
    for (size_t slot = 0; slot < STANDARD_STREAMS; slot++)
        free(streams->standard[slot].buffer);
    for (uint32_t i = 0; i < streams->others.count; i++)
        free_stream(streams->others.items[i]);
}
