// The engine of the printf family. A wide format arrives, and its text leaves, as UTF-8.
#pragma once

#include "vm/libc/format.h"
#include "vm/libc/variadic.h"

enum { PRINT_BUFFER_BYTES = 1024, POWER_OF_TEN_COUNT = 20 };

// All that fit in 64 bits.
extern const uint64_t powers_of_ten[POWER_OF_TEN_COUNT];

typedef struct Printer Printer;

struct Printer {
    Machine *machine;
    // Receives the text in pieces of whole characters, and sets `has_failed` to end the call.
    void (*deliver)(Printer *printer, const char *bytes, size_t size);
    bool is_wide, has_failed;
    Stream *stream;
    int descriptor;
    uint64_t text, capacity, stored; // for output to memory
    uint32_t lowest_source;          // the first address from `text` on that a string was read from
    uint64_t count;                  // characters delivered
    size_t used;
    char *buffer; // of PRINT_BUFFER_BYTES
};

typedef struct {
    bool pads_right, pads_with_zeros, is_alternate, groups;
    char positive_sign; // '+', ' ' or NUL
    char letter;
    Length length;
    uint32_t width;
    int64_t precision; // -1 for none
} PrintSpec;

// A converted number, in the order that its parts are printed.
typedef struct {
    char prefix[4]; // the sign and the base
    uint32_t prefix_size;
    uint64_t leading_zeros;
    Bytes digits;
    uint64_t trailing_zeros;
    Bytes exponent;
} NumberText;

// Returns the count of characters, or -1.
int print_format(Printer *printer, Bytes format, Variadics *arguments);

void print_number(Printer *printer, const PrintSpec *spec, const NumberText *number);
void print_integer(Printer *printer, PrintSpec *spec, uint64_t value);
uint64_t visible_pointer(const Printer *printer, uint64_t pointer);
void print_pointer(Printer *printer, PrintSpec *spec, uint64_t pointer);
void print_character(Printer *printer, const PrintSpec *spec, uint32_t character);
void print_string(Printer *printer, const PrintSpec *spec, uint64_t pointer);
void print_errno_text(Printer *printer, const PrintSpec *spec);
void print_unknown(Printer *printer, const PrintSpec *spec);
void print_double(Printer *printer, PrintSpec *spec, double value);
void print_long_double(Printer *printer, PrintSpec *spec, long double value);
// Writes backwards from `end`, and returns the start.
char *format_decimal(uint64_t value, char *end);
