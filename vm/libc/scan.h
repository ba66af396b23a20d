// The engine of the scanf family. A wide format or wide text arrives as UTF-8.
#pragma once

#include "vm/libc/format.h"
#include "vm/libc/variadic.h"

typedef struct {
    Machine *machine;
    Stream *stream; // for a string, one whose read window is all there is
    bool is_string, is_wide;
    const char *counted_to; // in the read window
    uint64_t count;         // characters taken before there
} Scanner;

typedef struct {
    bool is_discarded, allocates;
    char letter;
    Length length;
    uint64_t width; // UINT64_MAX for none
    Bytes set;      // between the brackets
} ScanSpec;

typedef enum { SCAN_MATCHED, SCAN_MISMATCH, SCAN_ENDED } ScanOutcome;

// Returns the count of assignments, or EOF.
int scan_format(Scanner *scanner, Bytes format, Variadics *arguments);

// Each stores at `destination` unless the conversion is discarded.
ScanOutcome scan_integer(Scanner *scanner, const ScanSpec *spec, uint64_t destination);
ScanOutcome scan_floating(Scanner *scanner, const ScanSpec *spec, uint64_t destination);
ScanOutcome scan_text(Scanner *scanner, const ScanSpec *spec, uint64_t destination);

bool scan_refill(Scanner *scanner);

// The next byte or EOF, without taking it.
static inline int scan_peek(Scanner *scanner) {
    if (UNLIKELY(scanner->stream->get == scanner->stream->get_end) && !scan_refill(scanner))
        return EOF;
    return (unsigned char)*scanner->stream->get;
}

// Takes the byte that scan_peek gave.
static inline void scan_advance(Scanner *scanner) {
    scanner->stream->get++;
}
