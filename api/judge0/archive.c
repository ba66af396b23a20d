// Reads a zip archive with libzip, believing none of the sizes or names that it states.
#include "api/judge0/archive.h"

#include "api/shared_library.h"
#include "base/text.h"

#include <string.h>
#include <zip.h>

#define FUNCTIONS(X)            \
    X(zip_discard)              \
    X(zip_error_fini)           \
    X(zip_error_init)           \
    X(zip_error_strerror)       \
    X(zip_fclose)               \
    X(zip_file_strerror)        \
    X(zip_fopen_index)          \
    X(zip_fread)                \
    X(zip_get_num_entries)      \
    X(zip_open_from_source)     \
    X(zip_source_buffer_create) \
    X(zip_source_free)          \
    X(zip_stat_index)           \
    X(zip_strerror)

// Folders and the resource forks that macOS adds are entries too, though not files.
enum { ENTRIES_PER_FILE = 4 };

typedef struct {
    struct {
        FUNCTIONS(SHARED_FUNCTION_FIELD)
    } call;
    zip_t *zip;
    Arena *arena;
    InputFiles *files;
    uint64_t most_files, bytes_left;
    Buffer *error;
} Unpacker;

const InputFile *find_input_file(const InputFiles *files, const char *name) {
    for (uint32_t i = 0; i < files->count; i++)
        if (strcmp(files->items[i].name, name) == 0)
            return &files->items[i];
    return NULL;
}

// Some Windows tools write backslashes, and `zip -r x.zip .` from others a leading "./".
static const char *plain_name(Arena *arena, const char *stored) {
    char *name = arena_string(arena, stored);
    for (char *slash = name; (slash = strchr(slash, '\\'));)
        *slash = '/';
    while (strncmp(name, "./", 2) == 0)
        name += 2;
    return name;
}

static bool read_entry(Unpacker *unpacker, const zip_stat_t *entry, InputFile *file) {
    zip_file_t *stream = unpacker->call.zip_fopen_index(unpacker->zip, entry->index, 0);
    if (!stream) {
        buffer_format(unpacker->error, "%.100s cannot be unpacked: %s", file->name,
                      unpacker->call.zip_strerror(unpacker->zip));
        return false;
    }
    // Asking for a byte more than it claims to have reaches the end, where the checksum is tested.
    char *data = arena_alloc(unpacker->arena, entry->size + 1);
    uint64_t size = 0;
    zip_int64_t count = 0;
    while (size <= entry->size &&
           (count = unpacker->call.zip_fread(stream, data + size, entry->size + 1 - size)) > 0)
        size += (uint64_t)count;
    bool is_whole = count == 0 && size == entry->size;
    if (!is_whole)
        buffer_format(unpacker->error, "%.100s cannot be unpacked: %s", file->name,
                      count < 0 ? unpacker->call.zip_file_strerror(stream)
                                : "its size is not the stated one");
    unpacker->call.zip_fclose(stream);
    file->content = (Bytes){data, size};
    return is_whole;
}

static bool unpack_entry(Unpacker *unpacker, zip_uint64_t index) {
    zip_stat_t entry;
    if (unpacker->call.zip_stat_index(unpacker->zip, index, 0, &entry) != 0) {
        buffer_append_text(unpacker->error, unpacker->call.zip_strerror(unpacker->zip));
        return false;
    }
    InputFile file = {.name = plain_name(unpacker->arena, entry.name)};
    if (!file.name[0] || has_suffix(file.name, "/") || strncmp(file.name, "__MACOSX/", 9) == 0 ||
        find_input_file(unpacker->files, file.name))
        return true;
    if (unpacker->files->count >= unpacker->most_files) {
        buffer_format(unpacker->error, "holds more than %llu files",
                      (unsigned long long)unpacker->most_files - 1);
        return false;
    }
    if (entry.size > unpacker->bytes_left) {
        buffer_format(unpacker->error, "unpacks to more than %llu MiB", MAX_UNPACKED_BYTES / MIB);
        return false;
    }
    unpacker->bytes_left -= entry.size;
    if (!read_entry(unpacker, &entry, &file))
        return false;
    VECTOR_PUSH(unpacker->arena, unpacker->files, file);
    return true;
}

static bool open_archive(Unpacker *unpacker, Bytes archive) {
    zip_error_t cause;
    unpacker->call.zip_error_init(&cause);
    zip_source_t *source =
        unpacker->call.zip_source_buffer_create(archive.data, archive.size, 0, &cause);
    unpacker->zip = source ? unpacker->call.zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    if (!unpacker->zip) {
        buffer_format(unpacker->error, "is not a zip archive in base64 (%s)",
                      unpacker->call.zip_error_strerror(&cause));
        unpacker->call.zip_source_free(source);
    }
    unpacker->call.zip_error_fini(&cause);
    return unpacker->zip;
}

// libzip builds its table of all entries before we can count them, at many times their size.
static bool has_too_many_entries(Bytes archive, uint64_t most) {
    const char *next = archive.data, *end = archive.data + archive.size;
    for (uint64_t count = 0; (next = memmem(next, (size_t)(end - next), "PK\1\2", 4)); next += 4)
        if (++count > most)
            return true;
    return false;
}

bool unpack_archive(Arena *arena, Bytes archive, uint64_t most_files, InputFiles *files,
                    Buffer *error) {
    static const char *const names[] = {FUNCTIONS(SHARED_FUNCTION_NAME)};
    static const SharedLibrary library = {{"libzip.so.5", "libzip.so.4"}, names, COUNT_OF(names)};
    // The margin is for archives that are stored inside this one.
    if (has_too_many_entries(archive, most_files * ENTRIES_PER_FILE + 20000)) {
        buffer_format(error, "holds more than %llu files", (unsigned long long)most_files - 1);
        return false;
    }
    Unpacker unpacker = {.arena = arena,
                         .files = files,
                         .most_files = most_files,
                         .bytes_left = MAX_UNPACKED_BYTES,
                         .error = error};
    if (!shared_library_load(&library, &unpacker.call, error) || !open_archive(&unpacker, archive))
        return false;
    zip_int64_t count = unpacker.call.zip_get_num_entries(unpacker.zip, 0);
    bool is_fine = true;
    for (zip_int64_t index = 0; index < count && is_fine; index++)
        is_fine = unpack_entry(&unpacker, (zip_uint64_t)index);
    unpacker.call.zip_discard(unpacker.zip);
    return is_fine;
}
