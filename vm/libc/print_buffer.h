// A printer's buffer, which gathers text and charges for it as it is delivered.
#pragma once

#include "vm/libc/print.h"

enum { CYCLES_PER_BYTE = 3 };

static inline uint64_t count_characters(const Printer *printer, const char *bytes, size_t size) {
    uint64_t count = size;
    for (size_t i = 0; printer->is_wide && i < size; i++)
        count -= (bytes[i] & 0xc0) == 0x80;
    return count;
}

static inline void fail(Printer *printer, int error) {
    set_errno(printer->machine, error);
    printer->has_failed = true;
}

static inline void deliver(Printer *printer, const char *bytes, size_t size) {
    if (printer->has_failed || !size)
        return;
    machine_charge(printer->machine, size * CYCLES_PER_BYTE);
    printer->deliver(printer, bytes, size);
    printer->count += count_characters(printer, bytes, size);
    if (printer->count > INT32_MAX)
        fail(printer, EOVERFLOW);
}

static inline void flush(Printer *printer) {
    deliver(printer, printer->buffer, printer->used);
    printer->used = 0;
}

// Text before the fault is still delivered, as it is by glibc.
static inline void flush_and_fail(Printer *printer, int error) {
    flush(printer);
    fail(printer, error);
}

static inline void put_bytes(Printer *printer, const char *bytes, size_t size) {
    if (UNLIKELY(size > PRINT_BUFFER_BYTES - printer->used)) {
        flush(printer);
        if (size > PRINT_BUFFER_BYTES) {
            deliver(printer, bytes, size);
            return;
        }
    }
    if (size == 1)
        printer->buffer[printer->used] = *bytes;
    else if (size)
        memcpy(printer->buffer + printer->used, bytes, size);
    printer->used += size;
}

static inline void put_repeated(Printer *printer, char byte, uint64_t count) {
    while (count && !printer->has_failed) {
        if (printer->used == PRINT_BUFFER_BYTES)
            flush(printer);
        size_t size = min_u64(count, PRINT_BUFFER_BYTES - printer->used);
        memset(printer->buffer + printer->used, byte, size);
        printer->used += size;
        count -= size;
    }
}
