// Buffered streams over descriptors. A guest's FILE pointer is only a handle for one.
#pragma once

#include "vm/machine.h"

#include <stdio.h>

// Handles lie where nothing is mapped. compiler/guest/library/streams.c has the first three.
enum { FIRST_HANDLE = 0x00300000, HANDLE_STRIDE = 256, MAX_STREAMS = 2048 };
enum { STREAM_IN, STREAM_OUT, STREAM_ERROR, STANDARD_STREAMS };

// What a memory stream keeps equal to its file, at each flush.
typedef struct {
    enum { MIRROR_NONE, MIRROR_FIXED, MIRROR_GROWING } kind;
    uint64_t bytes;        // guest memory, or 0
    uint64_t capacity;     // of `bytes`
    uint64_t text_pointer; // open_memstream's two arguments
    uint64_t size_pointer;
} Mirror;

// At most one of the two windows is open at a time.
typedef struct {
    const char *get, *get_end; // read but not yet taken
    char *put, *put_end;       // free; what is waiting to be written ends at `put`
    char *buffer;              // NULL until first needed; ungetc's room comes before it
    int descriptor;
    int8_t orientation; // as fwide reports it
    bool is_open, can_read, can_write, is_unbuffered, met_end, met_error;
    Mirror mirror;
} Stream;

typedef struct {
    Stream standard[STANDARD_STREAMS];
    // The values of the guest's `stdin` and `stdout`, which it may assign to.
    const void *variables[2];
    VECTOR(Stream *) others; // NULL where closed
    uint32_t next_other;
    Stream closed; // stands in for all of those
} Streams;

void streams_begin(Machine *machine);
// Flushes without ever ending the run.
void streams_end(Machine *machine);
void streams_release(Streams *streams);

// Faults unless the handle is, or in an unchecked run once was, a stream.
Stream *stream_find(Machine *machine, uint64_t handle);
// The handle of a new stream that owns the descriptor, or 0 with errno.
uint64_t stream_open(Machine *machine, int descriptor, int flags);
void stream_attach(Stream *stream, int descriptor, int flags);
int stream_close(Machine *machine, Stream *stream);
// Frees the handle of a stream that has been closed.
void stream_forget(Machine *machine, uint64_t handle);

// Fills the empty read window. False at the end of the file or on an error.
bool stream_refill(Machine *machine, Stream *stream);
bool stream_unget(Machine *machine, Stream *stream, char byte);
size_t stream_write_slowly(Machine *machine, Stream *stream, const char *bytes, size_t size);
// Writes what is waiting, or gives back what was read ahead. 0 or EOF.
int stream_flush(Machine *machine, Stream *stream);
int streams_flush_all(Machine *machine);
// Drops what is buffered, either way.
void stream_purge(Stream *stream);
void streams_purge_all(Streams *streams);
int stream_seek(Machine *machine, Stream *stream, int64_t offset, int origin);
int64_t stream_tell(Machine *machine, Stream *stream);

// Returns how many bytes of output stdout is holding, and sends its next write the slow way, which
// looks at the output limit again.
size_t stdout_close_window(Machine *machine);
void mirror_update(Machine *machine, Stream *stream);

// The next byte or EOF, without taking it.
static inline int stream_peek(Machine *machine, Stream *stream) {
    if (UNLIKELY(stream->get == stream->get_end) && !stream_refill(machine, stream))
        return EOF;
    return (unsigned char)*stream->get;
}

static inline int stream_get(Machine *machine, Stream *stream) {
    if (UNLIKELY(stream->get == stream->get_end) && !stream_refill(machine, stream))
        return EOF;
    return (unsigned char)*stream->get++;
}

// The caller charges for the bytes.
static inline size_t stream_write(Machine *machine, Stream *stream, const char *bytes,
                                  size_t size) {
    if (UNLIKELY(size >= (size_t)(stream->put_end - stream->put)))
        return stream_write_slowly(machine, stream, bytes, size);
    memcpy(stream->put, bytes, size);
    stream->put += size;
    return size;
}

// The first output decides whether a stream takes bytes or wide characters (C17 7.21.2).
static inline bool stream_orient(Stream *stream, int8_t orientation) {
    if (UNLIKELY(!stream->orientation))
        stream->orientation = orientation;
    return stream->orientation == orientation;
}
