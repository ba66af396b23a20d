// Buffering. Buffers fill and flush when glibc's would on a pipe or a file, which shows when a
// program mixes streams with descriptors.
#include "vm/libc/state.h"

#include <stdlib.h>

// The buffer is room for ungetc, then a block.
enum { BLOCK_BYTES = 4096, UNGET_BYTES = 4096, TRANSFER_CYCLES = 60 };

static char *block_of(const Stream *stream) {
    return stream->buffer + UNGET_BYTES;
}

static size_t waiting_bytes(const Stream *stream) {
    return stream->put ? (size_t)(stream->put - block_of(stream)) : 0;
}

static void require_block(Machine *machine, Stream *stream) {
    if (!stream->buffer)
        stream->buffer = malloc(UNGET_BYTES + BLOCK_BYTES);
    if (!stream->buffer)
        machine_fault(machine, FAULT_MEMORY_LIMIT, "there is no memory left for a stream");
}

static bool fail(Machine *machine, Stream *stream, int error) {
    stream->met_error = true;
    set_errno(machine, error);
    return false;
}

// The file that the stream writes to, if that is stdout or stderr.
static File *output_behind(const Machine *machine, const Stream *stream) {
    const Files *files = &machine->libc->files;
    if ((uint32_t)stream->descriptor >= files->descriptors.count)
        return NULL;
    const OpenFile *open = files->descriptors.items[stream->descriptor];
    return open && open->file->kind == FILE_OUTPUT ? open->file : NULL;
}

size_t stdout_close_window(Machine *machine) {
    Stream *stream = &machine->libc->streams.standard[STREAM_OUT];
    stream->put_end = stream->put;
    return output_behind(machine, stream) ? waiting_bytes(stream) : 0;
}

Bytes libc_output(const Machine *machine) {
    const Stream *stream = &machine->libc->streams.standard[STREAM_OUT];
    File *output = &machine->libc->files.output;
    size_t waiting = output_behind(machine, stream) == output ? waiting_bytes(stream) : 0;
    if (waiting && file_reserve(output, output->size + waiting)) {
        memcpy(output->data + output->size, block_of(stream), waiting);
        return (Bytes){output->data, output->size + waiting};
    }
    return (Bytes){output->size ? output->data : "", output->size};
}

static size_t write_through(Machine *machine, Stream *stream, const char *bytes, size_t size) {
    if (!size)
        return 0;
    charge_later(machine, TRANSFER_CYCLES);
    OpenFile *open = descriptor_get(machine, stream->descriptor);
    int64_t count = open ? file_write(machine, open, bytes, size) : -1;
    stream->met_error |= count != (int64_t)size;
    return count < 0 ? 0 : count;
}

static bool write_waiting(Machine *machine, Stream *stream) {
    size_t size = waiting_bytes(stream);
    stream->put = stream->put_end = NULL;
    return !size || write_through(machine, stream, block_of(stream), size) == size;
}

static void give_back_unread(Machine *machine, Stream *stream) {
    int64_t unread = stream->get_end - stream->get;
    OpenFile *open = unread ? descriptor_get(machine, stream->descriptor) : NULL;
    if (open)
        open->offset -= min_u64(open->offset, unread);
    stream->get = stream->get_end = NULL;
}

int stream_flush(Machine *machine, Stream *stream) {
    give_back_unread(machine, stream);
    bool is_written = write_waiting(machine, stream);
    enforce_output_limit(machine);
    if (stream->mirror.kind != MIRROR_NONE && stream->can_write)
        mirror_update(machine, stream);
    return is_written ? 0 : EOF;
}

void stream_purge(Stream *stream) {
    stream->get = stream->get_end = stream->put = stream->put_end = NULL;
}

// All the streams, the standard ones first; NULL for one that is closed.
static Stream *stream_at(Streams *streams, uint32_t slot) {
    return slot < STANDARD_STREAMS ? &streams->standard[slot]
                                   : streams->others.items[slot - STANDARD_STREAMS];
}

int streams_flush_all(Machine *machine) {
    Streams *streams = &machine->libc->streams;
    int outcome = 0;
    machine_charge(machine, 5 * streams->others.count);
    for (uint32_t slot = 0; slot < STANDARD_STREAMS + streams->others.count; slot++) {
        Stream *stream = stream_at(streams, slot);
        if (stream && stream->put && stream_flush(machine, stream) == EOF)
            outcome = EOF;
    }
    return outcome;
}

void streams_purge_all(Streams *streams) {
    for (uint32_t slot = 0; slot < STANDARD_STREAMS + streams->others.count; slot++)
        if (stream_at(streams, slot))
            stream_purge(stream_at(streams, slot));
}

void streams_end(Machine *machine) {
    Streams *streams = &machine->libc->streams;
    int64_t fuel = machine->fuel;
    // The newest first, as glibc does.
    for (uint32_t slot = STANDARD_STREAMS + streams->others.count; slot--;)
        if (stream_at(streams, slot))
            write_waiting(machine, stream_at(streams, slot));
    machine->fuel = fuel;
}

static bool begin_reading(Machine *machine, Stream *stream) {
    if (!stream->can_read)
        return fail(machine, stream, EBADF);
    if (stream->put && stream_flush(machine, stream) == EOF)
        return false;
    require_block(machine, stream);
    return true;
}

bool stream_refill(Machine *machine, Stream *stream) {
    // The end of a file is sticky (C17 7.21.7.1).
    if (stream->met_end || !begin_reading(machine, stream))
        return false;
    machine_charge(machine, TRANSFER_CYCLES);
    OpenFile *open = descriptor_get(machine, stream->descriptor);
    size_t wanted = stream->is_unbuffered ? 1 : BLOCK_BYTES;
    int64_t count = open ? file_read(machine, open, block_of(stream), wanted) : -1;
    if (count <= 0) {
        *(count ? &stream->met_error : &stream->met_end) = true;
        return false;
    }
    stream->get = block_of(stream);
    stream->get_end = stream->get + count;
    return true;
}

bool stream_unget(Machine *machine, Stream *stream, char byte) {
    if (!begin_reading(machine, stream))
        return false;
    if (!stream->get)
        stream->get = stream->get_end = block_of(stream);
    if (stream->get == stream->buffer)
        return false;
    stream->get--;
    stream->buffer[stream->get - stream->buffer] = byte;
    stream->met_end = false;
    return true;
}

static void append_to_block(Stream *stream, const char *bytes, size_t size) {
    if (!stream->put)
        stream->put = block_of(stream);
    memcpy(stream->put, bytes, size);
    stream->put += size;
    stream->put_end = stream->put;
}

static size_t write_buffered(Machine *machine, Stream *stream, const char *bytes, size_t size) {
    require_block(machine, stream);
    size_t done = stream->put ? min_u64(size, BLOCK_BYTES - waiting_bytes(stream)) : 0;
    append_to_block(stream, bytes, done);
    if (done == size)
        return size;
    if (!write_waiting(machine, stream))
        return 0;
    size_t whole_blocks = (size - done) / BLOCK_BYTES * BLOCK_BYTES;
    size_t written = write_through(machine, stream, bytes + done, whole_blocks);
    if (written < whole_blocks)
        return done + written;
    append_to_block(stream, bytes + done + written, size - done - written);
    return size;
}

// What the stream may still take before the output limit.
static uint64_t room_under_limit(const Machine *machine, const Stream *stream) {
    if (!output_behind(machine, stream))
        return UINT64_MAX;
    return output_room(machine) - min_u64(output_room(machine), waiting_bytes(stream));
}

size_t stream_write_slowly(Machine *machine, Stream *stream, const char *bytes, size_t size) {
    if (!size)
        return 0;
    if (!stream->can_write)
        return fail(machine, stream, EBADF);
    give_back_unread(machine, stream);
    size_t written;
    if (stream->is_unbuffered || size > room_under_limit(machine, stream)) {
        written = write_waiting(machine, stream) ? write_through(machine, stream, bytes, size) : 0;
        if (stream->mirror.kind != MIRROR_NONE)
            mirror_update(machine, stream);
    } else {
        written = write_buffered(machine, stream, bytes, size);
        if (stream->put)
            stream->put_end = stream->put + min_u64(BLOCK_BYTES - waiting_bytes(stream),
                                                    room_under_limit(machine, stream));
    }
    enforce_output_limit(machine);
    return written;
}

int stream_seek(Machine *machine, Stream *stream, int64_t offset, int origin) {
    if (stream_flush(machine, stream) == EOF)
        return -1;
    OpenFile *open = descriptor_get(machine, stream->descriptor);
    if (!open || file_seek(machine, open, offset, origin) < 0)
        return -1;
    stream->met_end = false;
    return 0;
}

int64_t stream_tell(Machine *machine, Stream *stream) {
    OpenFile *open = descriptor_get(machine, stream->descriptor);
    if (!open)
        return -1;
    bool appends = stream->put && open->flags & OPEN_APPEND;
    int64_t position = file_seek(machine, open, 0, appends ? SEEK_END : SEEK_CUR);
    if (position < 0)
        return -1;
    position += (int64_t)waiting_bytes(stream) - (stream->get_end - stream->get);
    return position < 0 ? fail_with(machine, EIO) : position;
}
