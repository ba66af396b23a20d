// The scanf family: where each member finds its input and its arguments.
#include "vm/libc/encoding.h"
#include "vm/libc/scan.h"
#include "vm/libc/stream_handles.h"

enum { SCAN_CYCLES = 60 };

static int scan(Scanner *scanner, uint64_t format, Variadics *list) {
    Machine *machine = scanner->machine;
    Bytes text = scanner->is_wide
                     ? wide_string_as_utf8(machine, format, &machine->libc->wide_format)
                     : guest_string(machine, format);
    return scan_format(scanner, text, list);
}

static int scan_stream(Machine *machine, Stream *stream, bool is_wide, uint64_t format,
                       Variadics *list) {
    Scanner scanner = {.machine = machine, .stream = stream, .is_wide = is_wide};
    return scan(&scanner, format, list);
}

static int scan_string(Machine *machine, uint64_t pointer, bool is_wide, uint64_t format,
                       Variadics *list) {
    Bytes text = is_wide ? wide_string_as_utf8(machine, pointer, &machine->libc->wide_input)
                         : guest_string(machine, pointer);
    Stream stream = {.get = text.data, .get_end = text.data + text.size};
    Scanner scanner = {
        .machine = machine, .stream = &stream, .is_string = true, .is_wide = is_wide};
    return scan(&scanner, format, list);
}

// Defines a function and its twin that takes a va_list, which is the argument `last`.
#define SCANNING(name, last, read, ...)                                           \
    BUILTIN(name) {                                                               \
        Variadics list = variadics_at(arguments[last].u64);                       \
        result->i64 = read(machine, __VA_ARGS__, arguments[last - 1].u64, &list); \
    }                                                                             \
    BUILTIN(v##name) {                                                            \
        Variadics list = variadics_of_va_list(machine, arguments[last].u64);      \
        result->i64 = read(machine, __VA_ARGS__, arguments[last - 1].u64, &list); \
    }

SCANNING(scanf, 1, scan_stream, current_stream(machine, STREAM_IN), false)
SCANNING(fscanf, 2, scan_stream, stream_for(machine, arguments[0].u64), false)
SCANNING(sscanf, 2, scan_string, arguments[0].u64, false)
SCANNING(wscanf, 1, scan_stream, current_stream(machine, STREAM_IN), true)
SCANNING(fwscanf, 2, scan_stream, stream_for(machine, arguments[0].u64), true)
SCANNING(swscanf, 2, scan_string, arguments[0].u64, true)

#define SCANNING_ROWS(name, parameters)                                 \
    {#name, "i:" parameters ".", builtin_##name, SCAN_CYCLES, 0, NULL}, \
        ROW(v##name, "i:" parameters "p", SCAN_CYCLES, 0)

const Builtin scanf_builtins[] = {
    SCANNING_ROWS(scanf, "p"),
    SCANNING_ROWS(fscanf, "pp"),
    SCANNING_ROWS(sscanf, "pp"),
    SCANNING_ROWS(wscanf, "p"),
    SCANNING_ROWS(fwscanf, "pp"),
    SCANNING_ROWS(swscanf, "pp"),
    END_OF_TABLE,
};
