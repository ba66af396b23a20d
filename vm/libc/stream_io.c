// stdio's unformatted input and output: characters, lines and blocks.
#include "vm/libc/stream_handles.h"

enum { CHARACTER_CYCLES = 12, LINE_CYCLES = 60, FIRST_LINE_CAPACITY = 120 };

static __attribute__((noinline)) void get_slowly(Machine *machine, Stream *stream, Slot *result) {
    result->i64 = stream_get(machine, stream);
}

static inline void get_character(Machine *machine, Stream *stream, Slot *result) {
    if (LIKELY(stream->get != stream->get_end))
        result->i64 = (unsigned char)*stream->get++;
    else
        get_slowly(machine, stream, result);
}

static __attribute__((noinline)) void put_slowly(Machine *machine, Stream *stream, char byte,
                                                 Slot *result) {
    stream_orient(stream, -1);
    result->i64 = stream_write_slowly(machine, stream, &byte, 1) ? (unsigned char)byte : EOF;
}

static inline void put_character(Machine *machine, Stream *stream, char byte, Slot *result) {
    if (LIKELY(stream->put != stream->put_end)) {
        *stream->put++ = byte;
        result->i64 = (unsigned char)byte;
    } else {
        put_slowly(machine, stream, byte, result);
    }
}

BUILTIN(getchar) {
    get_character(machine, current_stream(machine, STREAM_IN), result);
}

BUILTIN(fgetc) {
    get_character(machine, stream_for(machine, arguments[0].u64), result);
}

BUILTIN(putchar) {
    put_character(machine, current_stream(machine, STREAM_OUT), (char)arguments[0].i32, result);
}

BUILTIN(fputc) {
    put_character(machine, stream_for(machine, arguments[1].u64), (char)arguments[0].i32, result);
}

BUILTIN(ungetc) {
    int character = arguments[0].i32;
    Stream *stream = stream_for(machine, arguments[1].u64);
    bool is_done = character != EOF && stream_unget(machine, stream, (char)character);
    result->i64 = is_done ? (unsigned char)character : EOF;
}

static size_t write_bytes(Machine *machine, Stream *stream, Bytes bytes) {
    machine_charge(machine, bytes.size / 2);
    return stream_orient(stream, -1) ? stream_write(machine, stream, bytes.data, bytes.size) : 0;
}

BUILTIN(puts) {
    Stream *stream = current_stream(machine, STREAM_OUT);
    Bytes text = guest_string(machine, arguments[0].u64);
    bool is_done = write_bytes(machine, stream, text) == text.size &&
                   write_bytes(machine, stream, (Bytes){"\n", 1}) == 1;
    result->i64 = is_done ? (int64_t)min_u64(text.size + 1, INT32_MAX) : EOF;
}

BUILTIN(fputs) {
    Stream *stream = stream_for(machine, arguments[1].u64);
    Bytes text = guest_string(machine, arguments[0].u64);
    result->i64 = write_bytes(machine, stream, text) == text.size ? 1 : EOF;
}

BUILTIN(fwrite) {
    uint64_t item_size = arguments[1].u64, size = item_size * arguments[2].u64;
    if (!size) {
        result->u64 = 0;
        return;
    }
    Stream *stream = stream_for(machine, arguments[3].u64);
    Bytes bytes = {guest_read_raw(machine, arguments[0].u64, size), size};
    size_t written = write_bytes(machine, stream, bytes);
    result->u64 = written == size ? arguments[2].u64 : written / item_size;
}

// Takes what the read window has, up to `most` bytes and through `delimiter`. Empty at the end.
static inline Bytes take_piece(Machine *machine, Stream *stream, uint64_t most, int delimiter) {
    if (stream_peek(machine, stream) == EOF)
        return (Bytes){"", 0};
    Bytes piece = {stream->get, min_u64(most, stream->get_end - stream->get)};
    const char *last = delimiter == EOF ? NULL : memchr(piece.data, delimiter, piece.size);
    if (last)
        piece.size = last + 1 - piece.data;
    machine_charge(machine, piece.size / 2);
    stream->get += piece.size;
    return piece;
}

static bool ends_with(Bytes piece, int delimiter) {
    return (unsigned char)piece.data[piece.size - 1] == delimiter;
}

static uint64_t read_bytes(Machine *machine, Stream *stream, uint64_t pointer, uint64_t most,
                           int delimiter) {
    uint64_t done = 0;
    while (done < most) {
        Bytes piece = take_piece(machine, stream, most - done, delimiter);
        guest_put(machine, pointer + done, piece.data, piece.size);
        done += piece.size;
        if (!piece.size || ends_with(piece, delimiter))
            break;
    }
    return done;
}

BUILTIN(fread) {
    uint64_t item_size = arguments[1].u64, size = item_size * arguments[2].u64;
    if (!size) {
        result->u64 = 0;
        return;
    }
    Stream *stream = stream_for(machine, arguments[3].u64);
    uint64_t done = read_bytes(machine, stream, arguments[0].u64, size, EOF);
    result->u64 = done == size ? arguments[2].u64 : done / item_size;
}

BUILTIN(fgets) {
    uint64_t text = arguments[0].u64;
    int size = arguments[1].i32;
    Stream *stream = stream_for(machine, arguments[2].u64);
    uint64_t done = size > 0 ? read_bytes(machine, stream, text, size - 1, '\n') : 0;
    bool has_line = done || size == 1;
    if (has_line)
        guest_store(machine, text + done, 0, 1);
    result->u64 = has_line ? text : 0;
}

BUILTIN(gets) {
    uint64_t text = arguments[0].u64;
    Stream *stream = current_stream(machine, STREAM_IN);
    uint64_t done = read_bytes(machine, stream, text, UINT64_MAX, '\n');
    if (done) {
        bool has_newline = *guest_read(machine, text + done - 1, 1) == '\n';
        guest_store(machine, text + done - has_newline, 0, 1);
    }
    result->u64 = done ? text : 0;
}

// Returns the line's buffer with room for `size` bytes, or 0.
static uint64_t grow_line(Machine *machine, uint64_t line_pointer, uint64_t capacity_pointer,
                          uint64_t size) {
    uint64_t line = guest_load_u64(machine, line_pointer);
    uint64_t capacity = line ? guest_load_u64(machine, capacity_pointer) : 0;
    if (size <= capacity)
        return line;
    // As in glibc, a buffer said to hold nothing is not taken to be from malloc.
    line = capacity ? line : 0;
    capacity = capacity ? max_u64(size, 2 * capacity) : FIRST_LINE_CAPACITY;
    line = guest_realloc(machine, line, capacity);
    if (line) {
        guest_store(machine, line_pointer, line, sizeof line);
        guest_store(machine, capacity_pointer, capacity, sizeof capacity);
    }
    return line;
}

static int64_t read_delimited(Machine *machine, Stream *stream, uint64_t line_pointer,
                              uint64_t capacity_pointer, int delimiter) {
    if (!line_pointer || !capacity_pointer)
        return fail_with(machine, EINVAL);
    uint64_t line = grow_line(machine, line_pointer, capacity_pointer, 1), done = 0;
    while (line) {
        Bytes piece = take_piece(machine, stream, UINT64_MAX, delimiter);
        if (!piece.size)
            break;
        line = grow_line(machine, line_pointer, capacity_pointer, done + piece.size + 1);
        if (line)
            guest_put(machine, line + done, piece.data, piece.size);
        done += piece.size;
        if (ends_with(piece, delimiter))
            break;
    }
    if (!line || !done)
        return -1;
    guest_store(machine, line + done, 0, 1);
    return (int64_t)done;
}

BUILTIN(getline) {
    Stream *stream = stream_for(machine, arguments[2].u64);
    result->i64 = read_delimited(machine, stream, arguments[0].u64, arguments[1].u64, '\n');
}

BUILTIN(getdelim) {
    Stream *stream = stream_for(machine, arguments[3].u64);
    int delimiter = (unsigned char)arguments[2].i32;
    result->i64 = read_delimited(machine, stream, arguments[0].u64, arguments[1].u64, delimiter);
}

const Builtin stream_io_builtins[] = {
    ROW(puts, "i:p", LINE_CYCLES, 0),
    ROW(putchar, "i:i", CHARACTER_CYCLES, 0),
    ROW(getchar, "i:", CHARACTER_CYCLES, 0),
    ROW(fgets, "p:pip", LINE_CYCLES, 0),
    ROW(gets, "p:p", LINE_CYCLES, 0),
    ROW(fputs, "i:pp", LINE_CYCLES, 0),
    ROW(fgetc, "i:p", CHARACTER_CYCLES, 0),
    ALIAS(getc, fgetc, "i:p", CHARACTER_CYCLES, 0),
    ROW(fputc, "i:ip", CHARACTER_CYCLES, 0),
    ALIAS(putc, fputc, "i:ip", CHARACTER_CYCLES, 0),
    ROW(ungetc, "i:ip", 25, 0),
    ROW(fread, "z:pzzp", LINE_CYCLES, 0),
    ROW(fwrite, "z:pzzp", LINE_CYCLES, 0),
    ROW(getline, "l:ppp", 100, 0),
    ROW(getdelim, "l:ppip", 100, 0),
    ALIAS(getchar_unlocked, getchar, "i:", CHARACTER_CYCLES, 0),
    ALIAS(putchar_unlocked, putchar, "i:i", CHARACTER_CYCLES, 0),
    ALIAS(getc_unlocked, fgetc, "i:p", CHARACTER_CYCLES, 0),
    ALIAS(fgetc_unlocked, fgetc, "i:p", CHARACTER_CYCLES, 0),
    ALIAS(putc_unlocked, fputc, "i:ip", CHARACTER_CYCLES, 0),
    ALIAS(fputc_unlocked, fputc, "i:ip", CHARACTER_CYCLES, 0),
    ALIAS(fgets_unlocked, fgets, "p:pip", LINE_CYCLES, 0),
    ALIAS(fputs_unlocked, fputs, "i:pp", LINE_CYCLES, 0),
    ALIAS(fread_unlocked, fread, "z:pzzp", LINE_CYCLES, 0),
    ALIAS(fwrite_unlocked, fwrite, "z:pzzp", LINE_CYCLES, 0),
    END_OF_TABLE,
};
