// errno, and the texts of errors and signals.
#include "vm/libc/state.h"

enum { ERROR_COUNT = 134, SIGNAL_COUNT = 32, TEXT_BYTES = 32 };

const char *error_text(int error, char unknown[32]) {
    const char *text = strerrordesc_np(error);
    if (text)
        return text;
    snprintf(unknown, TEXT_BYTES, "Unknown error %d", error);
    return unknown;
}

// Each known text gets a place of its own, and the unknown ones share the last.
static uint64_t guest_text(Machine *machine, uint32_t place, const char *text, bool is_known) {
    Libc *libc = machine->libc;
    if (!libc->error_texts)
        libc->error_texts = ARENA_ARRAY(&machine->arena, uint64_t, ERROR_COUNT + SIGNAL_COUNT + 1);
    uint64_t *pointer = &libc->error_texts[is_known ? place : ERROR_COUNT + SIGNAL_COUNT];
    size_t size = strlen(text) + 1;
    if (!*pointer)
        *pointer = libc_reserve(machine, is_known ? size : TEXT_BYTES, "an error's text");
    guest_put(machine, *pointer, text, size);
    return *pointer;
}

BUILTIN(__errno_location) {
    result->u64 = machine->libc->errno_pointer;
}

BUILTIN(strerror) {
    char unknown[TEXT_BYTES];
    uint32_t error = arguments[0].u32;
    const char *text = error_text((int)error, unknown);
    result->u64 = guest_text(machine, error, text, text != unknown && error < ERROR_COUNT);
}

BUILTIN(strerror_r) {
    char unknown[TEXT_BYTES];
    const char *text = error_text(arguments[0].i32, unknown);
    uint64_t size = arguments[2].u64, kept = min_u64(strlen(text), size - 1);
    if (size) {
        guest_put(machine, arguments[1].u64, text, kept);
        guest_store(machine, arguments[1].u64 + kept, 0, 1);
    }
    result->i64 = text == unknown ? EINVAL : strlen(text) >= size ? ERANGE : 0;
}

BUILTIN(strsignal) {
    char unknown[TEXT_BYTES];
    uint32_t signal = arguments[0].u32;
    const char *text = signal < SIGNAL_COUNT ? sigdescr_np((int)signal) : NULL;
    snprintf(unknown, sizeof unknown, "Unknown signal %d", (int)signal);
    result->u64 = guest_text(machine, ERROR_COUNT + signal, text ? text : unknown, text);
}

BUILTIN(perror) {
    char unknown[TEXT_BYTES];
    Stream *stream = &machine->libc->streams.standard[STREAM_ERROR];
    const char *text = error_text(get_errno(machine), unknown);
    Bytes prefix = arguments[0].u64 ? guest_string(machine, arguments[0].u64) : (Bytes){"", 0};
    machine_charge(machine, prefix.size / 2);
    stream_write(machine, stream, prefix.data, prefix.size);
    stream_write(machine, stream, ": ", prefix.size ? 2 : 0);
    stream_write(machine, stream, text, strlen(text));
    stream_write(machine, stream, "\n", 1);
}

const Builtin error_builtins[] = {
    ROW(__errno_location, "p:", 4, BUILTIN_ARITHMETIC),
    ROW(perror, "v:p", 400, 0),
    ROW(strerror, "p:i", 400, 0),
    ROW(strerror_r, "i:ipz", 400, 0),
    ROW(strsignal, "p:i", 400, 0),
    END_OF_TABLE,
};
