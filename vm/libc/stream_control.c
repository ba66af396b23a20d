// stdio's functions that open, close, position and set up streams.
#include "vm/libc/stream_handles.h"

enum { OPEN_CYCLES = 2000, CONTROL_CYCLES = 60, FLAG_CYCLES = 15 };

// open's flags for one of fopen's modes, or -1 with errno.
static int parse_mode(Machine *machine, uint64_t pointer) {
    Bytes mode = guest_string(machine, pointer);
    int flags = OPEN_WRITE_ONLY | OPEN_CREATE;
    if (mode.data[0] == 'r')
        flags = OPEN_READ_ONLY;
    else if (mode.data[0] == 'w' || mode.data[0] == 'a')
        flags |= mode.data[0] == 'w' ? OPEN_TRUNCATE : OPEN_APPEND;
    else
        return fail_with(machine, EINVAL);
    size_t looked_at = min_u64(mode.size, 7);
    if (memchr(mode.data, '+', looked_at))
        flags = (flags & ~OPEN_ACCESS) | OPEN_READ_WRITE;
    return memchr(mode.data, 'x', looked_at) ? flags | OPEN_EXCLUSIVE : flags;
}

static int open_by_name(Machine *machine, uint64_t name, int flags) {
    if (flags < 0)
        return -1;
    // A missing argv[1] often gets here, and the kernel only refuses it.
    if (!name)
        return fail_with(machine, EFAULT);
    int descriptor = file_open(machine, guest_string(machine, name), flags);
    OpenFile *open = descriptor < 0 ? NULL : descriptor_get(machine, descriptor);
    if (open && open->flags == (OPEN_WRITE_ONLY | OPEN_APPEND))
        open->offset = open->file->size;
    return descriptor;
}

BUILTIN(fopen) {
    int flags = parse_mode(machine, arguments[1].u64);
    result->u64 = stream_open(machine, open_by_name(machine, arguments[0].u64, flags), flags);
}

BUILTIN(freopen) {
    uint64_t name = arguments[0].u64, handle = arguments[2].u64;
    Stream *stream = stream_for(machine, handle);
    int flags = parse_mode(machine, arguments[1].u64), kept = stream->descriptor;
    if (stream == &machine->libc->streams.closed) {
        set_errno(machine, EBADF);
        result->u64 = 0;
        return;
    }
    stream_flush(machine, stream);
    int descriptor = name || flags < 0 ? open_by_name(machine, name, flags) : kept;
    if (descriptor < 0) {
        int error = get_errno(machine);
        stream_close(machine, stream);
        set_errno(machine, error);
        result->u64 = 0;
        return;
    }
    if (kept >= 0 && descriptor != kept) {
        descriptor_copy(machine, descriptor, kept);
        descriptor_close(machine, descriptor);
        descriptor = kept;
    }
    stream_attach(stream, descriptor, flags);
    result->u64 = handle;
}

BUILTIN(fdopen) {
    int descriptor = arguments[0].i32, flags = parse_mode(machine, arguments[1].u64);
    OpenFile *open = flags < 0 ? NULL : descriptor_get(machine, descriptor);
    int access = open ? open->flags & OPEN_ACCESS : 0;
    if (open && access != OPEN_READ_WRITE && access != (flags & OPEN_ACCESS))
        descriptor = fail_with(machine, EINVAL);
    else if (open)
        open->flags |= flags & OPEN_APPEND;
    result->u64 = open ? stream_open(machine, descriptor, flags) : 0;
}

BUILTIN(tmpfile) {
    int descriptor = file_open_unnamed(machine, OPEN_READ_WRITE, SIZE_MAX);
    result->u64 = stream_open(machine, descriptor, OPEN_READ_WRITE);
}

void mirror_update(Machine *machine, Stream *stream) {
    Mirror *mirror = &stream->mirror;
    const OpenFile *open = descriptor_get(machine, stream->descriptor);
    if (!open || open->file->kind != FILE_REGULAR)
        return;
    uint64_t size = open->file->size;
    if (mirror->kind == MIRROR_GROWING) {
        if (size >= mirror->capacity) {
            uint64_t bytes = guest_realloc(machine, mirror->bytes, 2 * size + 1);
            if (!bytes)
                return;
            mirror->bytes = bytes;
            mirror->capacity = 2 * size + 1;
        }
        guest_store(machine, mirror->text_pointer, mirror->bytes, sizeof(uint64_t));
        guest_store(machine, mirror->size_pointer, min_u64(size, open->offset), sizeof(uint64_t));
    }
    if (!mirror->bytes || !mirror->capacity)
        return;
    size = min_u64(size, mirror->capacity);
    machine_charge(machine, bulk_cycles(size));
    guest_put(machine, mirror->bytes, open->file->data, size);
    if (size < mirror->capacity || !stream->can_read)
        guest_store(machine, mirror->bytes + min_u64(size, mirror->capacity - 1), 0, 1);
}

static uint64_t open_mirrored(Machine *machine, int flags, Mirror mirror, Bytes contents) {
    size_t max_size = mirror.kind == MIRROR_FIXED ? mirror.capacity : SIZE_MAX;
    int descriptor = file_open_unnamed(machine, OPEN_READ_WRITE | (flags & OPEN_APPEND), max_size);
    OpenFile *open = descriptor < 0 ? NULL : descriptor_get(machine, descriptor);
    if (!open)
        return 0;
    if (file_write(machine, open, contents.data, contents.size) < 0) {
        descriptor_close(machine, descriptor);
        return 0;
    }
    if (!(flags & OPEN_APPEND))
        open->offset = 0;
    uint64_t handle = stream_open(machine, descriptor, flags);
    if (handle)
        stream_find(machine, handle)->mirror = mirror;
    return handle;
}

BUILTIN(fmemopen) {
    uint64_t bytes = arguments[0].u64, size = arguments[1].u64;
    int flags = parse_mode(machine, arguments[2].u64);
    Bytes contents = {"", 0};
    if (flags >= 0 && bytes && size && flags & OPEN_APPEND)
        contents = guest_string_within(machine, bytes, size);
    else if (flags >= 0 && bytes && size && !(flags & OPEN_TRUNCATE))
        contents = (Bytes){guest_read_raw(machine, bytes, size), size};
    Mirror mirror = {.kind = MIRROR_FIXED, .bytes = bytes, .capacity = size};
    result->u64 = flags < 0 ? 0 : open_mirrored(machine, flags, mirror, contents);
}

BUILTIN(open_memstream) {
    Mirror mirror = {
        .kind = MIRROR_GROWING, .text_pointer = arguments[0].u64, .size_pointer = arguments[1].u64};
    result->u64 = open_mirrored(machine, OPEN_WRITE_ONLY, mirror, (Bytes){"", 0});
}

BUILTIN(fclose) {
    int outcome = stream_close(machine, stream_for(machine, arguments[0].u64));
    stream_forget(machine, arguments[0].u64);
    result->i64 = outcome;
}

BUILTIN(fflush) {
    if (!arguments[0].u64) {
        result->i64 = streams_flush_all(machine);
        return;
    }
    // `fflush(stdin)` does nothing to a pipe or a terminal, and must not cost a refill each time.
    Stream *stream = stream_for(machine, arguments[0].u64);
    result->i64 = stream->descriptor == 0 && !stream->can_write ? 0 : stream_flush(machine, stream);
}

BUILTIN(__fpurge) {
    stream_purge(stream_for(machine, arguments[0].u64));
}

BUILTIN(fileno) {
    const Stream *stream = stream_for(machine, arguments[0].u64);
    bool has_descriptor = stream->is_open && stream->mirror.kind == MIRROR_NONE;
    result->i64 = has_descriptor ? stream->descriptor : fail_with(machine, EBADF);
}

BUILTIN(feof) {
    result->i64 = stream_for(machine, arguments[0].u64)->met_end;
}

BUILTIN(ferror) {
    result->i64 = stream_for(machine, arguments[0].u64)->met_error;
}

BUILTIN(clearerr) {
    Stream *stream = stream_for(machine, arguments[0].u64);
    stream->met_end = stream->met_error = false;
}

// The guest's own buffer is never used. Writing by lines is done as writing at once.
static int set_buffering(Machine *machine, uint64_t handle, int mode) {
    Stream *stream = stream_for(machine, handle);
    if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF)
        return EOF;
    if (stream->put)
        stream_flush(machine, stream);
    bool keeps_order = machine->options.merge_stderr || machine->options.interactive;
    bool is_console = handle < stream_handle(STANDARD_STREAMS);
    if (stream->can_write)
        stream->is_unbuffered = mode != _IOFBF || (keeps_order && is_console);
    else
        stream->is_unbuffered = mode == _IONBF;
    return 0;
}

BUILTIN(setvbuf) {
    result->i64 = set_buffering(machine, arguments[0].u64, arguments[2].i32);
}

BUILTIN(setbuf) {
    set_buffering(machine, arguments[0].u64, arguments[1].u64 ? _IOFBF : _IONBF);
}

BUILTIN(setlinebuf) {
    set_buffering(machine, arguments[0].u64, _IOLBF);
}

BUILTIN(fseek) {
    Stream *stream = stream_for(machine, arguments[0].u64);
    result->i64 = stream_seek(machine, stream, arguments[1].i64, arguments[2].i32);
}

BUILTIN(ftell) {
    result->i64 = stream_tell(machine, stream_for(machine, arguments[0].u64));
}

BUILTIN(rewind) {
    Stream *stream = stream_for(machine, arguments[0].u64);
    stream_seek(machine, stream, 0, SEEK_SET);
    stream->met_end = stream->met_error = false;
}

BUILTIN(fgetpos) {
    int64_t position[2] = {stream_tell(machine, stream_for(machine, arguments[0].u64)), 0};
    if (position[0] >= 0)
        guest_put(machine, arguments[1].u64, position, sizeof position);
    result->i64 = position[0] < 0 ? -1 : 0;
}

BUILTIN(fsetpos) {
    Stream *stream = stream_for(machine, arguments[0].u64);
    int64_t position = (int64_t)guest_load_u64(machine, arguments[1].u64);
    result->i64 = stream_seek(machine, stream, position, SEEK_SET);
}

BUILTIN(fwide) {
    Stream *stream = stream_for(machine, arguments[0].u64);
    if (arguments[1].i32)
        stream_orient(stream, arguments[1].i32 > 0 ? 1 : -1);
    result->i64 = (int)stream->orientation; // NOLINT(bugprone-misplaced-widening-cast)
}

// With one thread every lock is free.
BUILTIN(flockfile) {
    stream_for(machine, arguments[0].u64);
    result->i64 = 0;
}

const Builtin stream_control_builtins[] = {
    ROW(fopen, "p:pp", OPEN_CYCLES, 0),
    ROW(fclose, "i:p", 500, 0),
    ROW(fflush, "i:p", CONTROL_CYCLES, 0),
    ALIAS(fflush_unlocked, fflush, "i:p", CONTROL_CYCLES, 0),
    ROW(freopen, "p:ppp", OPEN_CYCLES, 0),
    ROW(fdopen, "p:ip", 500, 0),
    ROW(tmpfile, "p:", OPEN_CYCLES, 0),
    ROW(fmemopen, "p:pzp", OPEN_CYCLES, 0),
    ROW(open_memstream, "p:pp", OPEN_CYCLES, 0),
    ROW(__fpurge, "v:p", FLAG_CYCLES, 0),
    ROW(fileno, "i:p", FLAG_CYCLES, 0),
    ROW(feof, "i:p", FLAG_CYCLES, BUILTIN_READS_ONLY),
    ALIAS(feof_unlocked, feof, "i:p", FLAG_CYCLES, BUILTIN_READS_ONLY),
    ROW(ferror, "i:p", FLAG_CYCLES, BUILTIN_READS_ONLY),
    ALIAS(ferror_unlocked, ferror, "i:p", FLAG_CYCLES, BUILTIN_READS_ONLY),
    ROW(clearerr, "v:p", FLAG_CYCLES, 0),
    ROW(setvbuf, "i:ppiz", CONTROL_CYCLES, 0),
    ROW(setbuf, "v:pp", CONTROL_CYCLES, 0),
    ALIAS(setbuffer, setbuf, "v:ppz", CONTROL_CYCLES, 0),
    ROW(setlinebuf, "v:p", CONTROL_CYCLES, 0),
    ROW(fseek, "i:pli", 100, 0),
    ALIAS(fseeko, fseek, "i:pli", 100, 0),
    ROW(ftell, "l:p", CONTROL_CYCLES, 0),
    ALIAS(ftello, ftell, "l:p", CONTROL_CYCLES, 0),
    ROW(rewind, "v:p", 100, 0),
    ROW(fgetpos, "i:pp", CONTROL_CYCLES, 0),
    ROW(fsetpos, "i:pp", 100, 0),
    ROW(fwide, "i:pi", FLAG_CYCLES, 0),
    ROW(flockfile, "v:p", FLAG_CYCLES, 0),
    ALIAS(funlockfile, flockfile, "v:p", FLAG_CYCLES, 0),
    ALIAS(ftrylockfile, flockfile, "i:p", FLAG_CYCLES, 0),
    END_OF_TABLE,
};
