// The printf family: where each member finds its arguments and sends its text.
#include "vm/libc/encoding.h"
#include "vm/libc/print.h"
#include "vm/libc/stream_handles.h"

enum { PRINT_CYCLES = 80 };

static void deliver_to_stream(Printer *printer, const char *bytes, size_t size) {
    printer->has_failed = stream_write(printer->machine, printer->stream, bytes, size) != size;
}

static void deliver_to_descriptor(Printer *printer, const char *bytes, size_t size) {
    OpenFile *open = descriptor_get(printer->machine, printer->descriptor);
    printer->has_failed = !open || file_write(printer->machine, open, bytes, size) != (int64_t)size;
    enforce_output_limit(printer->machine);
}

static void deliver_to_memory(Printer *printer, const char *bytes, size_t size) {
    size = min_u64(size, printer->capacity - printer->stored);
    guest_put(printer->machine, printer->text + printer->stored, bytes, size);
    printer->stored += size;
}

static void deliver_nowhere(Printer *printer, const char *bytes, size_t size) {
    (void)printer, (void)bytes, (void)size;
}

static void deliver_wide_character(Printer *printer, uint32_t character) {
    Machine *machine = printer->machine;
    if (printer->stream) {
        printer->has_failed = !stream_put_character(machine, printer->stream, character);
    } else if (printer->stored < printer->capacity) {
        machine_charge(machine, 30);
        guest_store(machine, printer->text + printer->stored++ * WIDE_BYTES, character, WIDE_BYTES);
    } else {
        printer->has_failed = true;
    }
}

static void deliver_widely(Printer *printer, const char *bytes, size_t size) {
    for (size_t done = 0; done < size && !printer->has_failed;) {
        uint32_t character = 0;
        int length = decode_utf8((Bytes){bytes + done, size - done}, &character);
        deliver_wide_character(printer, length > 0 ? character : '?');
        done += length > 0 ? length : 1;
    }
}

static int print_to_stream(Machine *machine, Stream *stream, uint64_t format, Variadics *list) {
    if (!stream_orient(stream, -1))
        return -1;
    Printer printer = {.machine = machine, .deliver = deliver_to_stream, .stream = stream};
    return print_format(&printer, guest_string(machine, format), list);
}

static int print_to_descriptor(Machine *machine, int descriptor, uint64_t format, Variadics *list) {
    Printer printer = {
        .machine = machine, .deliver = deliver_to_descriptor, .descriptor = descriptor};
    return print_format(&printer, guest_string(machine, format), list);
}

static int print_to_memory(Machine *machine, uint64_t text, uint64_t size, uint64_t format,
                           Variadics *list) {
    Printer printer = {.machine = machine, .deliver = deliver_to_memory, .text = text};
    printer.capacity = size ? size - 1 : 0;
    int count = print_format(&printer, guest_string(machine, format), list);
    if (machine->checker && size && printer.lowest_source <= (uint32_t)text + printer.stored)
        machine_fault(machine, FAULT_OVERLAP, "%s writes over a string that it also prints",
                      running_builtin(machine));
    if (size)
        guest_store(machine, text + printer.stored, 0, 1);
    return count;
}

static int print_allocating(Machine *machine, uint64_t text_pointer, uint64_t format,
                            Variadics *list) {
    Printer printer = {.machine = machine, .deliver = deliver_nowhere};
    Variadics copy = *list;
    int count = print_format(&printer, guest_string(machine, format), &copy);
    uint64_t text = count < 0 ? 0 : guest_malloc(machine, count + 1ULL);
    if (!text)
        return -1;
    print_to_memory(machine, text, count + 1ULL, format, list);
    guest_store(machine, text_pointer, text, sizeof text);
    return count;
}

static int print_widely(Printer *printer, uint64_t format, Variadics *list) {
    Machine *machine = printer->machine;
    printer->is_wide = true;
    printer->deliver = deliver_widely;
    return print_format(printer, wide_string_as_utf8(machine, format, &machine->libc->wide_format),
                        list);
}

static int print_to_wide_stream(Machine *machine, Stream *stream, uint64_t format,
                                Variadics *list) {
    Printer printer = {.machine = machine, .stream = stream};
    return stream_orient(stream, 1) ? print_widely(&printer, format, list) : -1;
}

static int print_to_wide_memory(Machine *machine, uint64_t text, uint64_t count, uint64_t format,
                                Variadics *list) {
    if (!count)
        return -1;
    Printer printer = {.machine = machine, .text = text, .capacity = count - 1};
    int printed = print_widely(&printer, format, list);
    guest_store(machine, text + printer.stored * WIDE_BYTES, 0, WIDE_BYTES);
    return printed;
}

// Defines a function and its twin that takes a va_list, which is the argument `last`.
#define PRINTING(name, last, print, ...)                                           \
    BUILTIN(name) {                                                                \
        Variadics list = variadics_at(arguments[last].u64);                        \
        result->i64 = print(machine, __VA_ARGS__, arguments[last - 1].u64, &list); \
    }                                                                              \
    BUILTIN(v##name) {                                                             \
        Variadics list = variadics_of_va_list(machine, arguments[last].u64);       \
        result->i64 = print(machine, __VA_ARGS__, arguments[last - 1].u64, &list); \
    }

PRINTING(printf, 1, print_to_stream, current_stream(machine, STREAM_OUT))
PRINTING(fprintf, 2, print_to_stream, stream_for(machine, arguments[0].u64))
PRINTING(dprintf, 2, print_to_descriptor, arguments[0].i32)
PRINTING(sprintf, 2, print_to_memory, arguments[0].u64, UINT64_MAX)
PRINTING(snprintf, 3, print_to_memory, arguments[0].u64, arguments[1].u64)
PRINTING(asprintf, 2, print_allocating, arguments[0].u64)
PRINTING(wprintf, 1, print_to_wide_stream, current_stream(machine, STREAM_OUT))
PRINTING(fwprintf, 2, print_to_wide_stream, stream_for(machine, arguments[0].u64))
PRINTING(swprintf, 3, print_to_wide_memory, arguments[0].u64, arguments[1].u64)

#define PRINTING_ROWS(name, parameters)                                  \
    {#name, "i:" parameters ".", builtin_##name, PRINT_CYCLES, 0, NULL}, \
        ROW(v##name, "i:" parameters "p", PRINT_CYCLES, 0)

const Builtin printf_builtins[] = {
    PRINTING_ROWS(printf, "p"),     PRINTING_ROWS(fprintf, "pp"),
    PRINTING_ROWS(sprintf, "pp"),   PRINTING_ROWS(snprintf, "pzp"),
    PRINTING_ROWS(dprintf, "ip"),   PRINTING_ROWS(asprintf, "pp"),
    PRINTING_ROWS(wprintf, "p"),    PRINTING_ROWS(fwprintf, "pp"),
    PRINTING_ROWS(swprintf, "pzp"), END_OF_TABLE,
};
