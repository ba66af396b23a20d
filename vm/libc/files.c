// Names and descriptors: finding, opening, closing and removing the run's files.
#include "base/text.h"
#include "vm/libc/state.h"

#include <stdlib.h>

enum { MAX_NAME_BYTES = 255, FILE_OVERHEAD_BYTES = 256 };

void files_begin(Machine *machine) {
    Files *files = &machine->libc->files;
    Bytes input = machine->options.input;
    files->input = (File){.kind = FILE_INPUT, .data = (char *)input.data, .size = input.size};
    files->output.kind = files->error_output.kind = FILE_OUTPUT;
    files->null.kind = FILE_NULL;
    files->zero.kind = FILE_ZERO;
    files->random.kind = FILE_RANDOM;
    File *errors = machine->options.merge_stderr ? &files->output : &files->error_output;
    // The second reference keeps these from being freed.
    files->standard[0] = (OpenFile){&files->input, 0, OPEN_READ_ONLY, 2};
    files->standard[1] = (OpenFile){&files->output, 0, OPEN_WRITE_ONLY, 2};
    files->standard[2] = (OpenFile){errors, 0, OPEN_WRITE_ONLY, 2};
    for (size_t i = 0; i < COUNT_OF(files->standard); i++)
        VECTOR_PUSH(&machine->arena, &files->descriptors, &files->standard[i]);
}

static Bytes contents(const File *file) {
    return (Bytes){file->size ? file->data : "", file->size};
}

void files_end(Machine *machine) {
    const Files *files = &machine->libc->files;
    RunResult *result = &machine->result;
    result->output = contents(&files->output);
    result->error_output = contents(&files->error_output);
    for (uint32_t i = 0; i < files->named.count; i++) {
        const File *file = files->named.items[i];
        if (file->was_written)
            VECTOR_PUSH(&machine->arena, &result->files, (NamedFile){file->name, contents(file)});
    }
    if (files->met_output_limit && result->status == STATUS_EXITED) {
        result->status = STATUS_OUTPUT_LIMIT;
        result->fault = (Fault){.kind = FAULT_OUTPUT_LIMIT,
                                .message = "the program's last output passed the output limit"};
    }
}

// `machine` is NULL once the run is over and nothing is counted any more.
static void release_file(Machine *machine, File *file) {
    if (file->kind > FILE_DIRECTORY || --file->references)
        return;
    if (machine) {
        file_free_contents(machine, file);
        heap_account_files(machine, -(int64_t)file->counted_bytes);
    } else if (file->capacity) {
        free(file->data);
    }
    free(file->name);
    free(file);
}

static void release_open_file(Machine *machine, OpenFile *open) {
    if (!open || --open->references)
        return;
    release_file(machine, open->file);
    free(open); // NOLINT(clang-analyzer-unix.Malloc): the standard three never get here
}

void files_release(Files *files) {
    for (uint32_t i = 0; i < files->descriptors.count; i++)
        release_open_file(NULL, files->descriptors.items[i]);
    for (uint32_t i = 0; i < files->named.count; i++)
        release_file(NULL, files->named.items[i]);
    free(files->output.data);
    free(files->error_output.data);
}

static Bytes plain_name(Bytes name) {
    while (name.size > 2 && name.data[0] == '.' && name.data[1] == '/')
        name = (Bytes){name.data + 2, name.size - 2};
    return name;
}

// The caller holds the one reference.
static File *new_file(Machine *machine, FileKind kind, uint32_t counted_bytes) {
    if (!heap_account_files(machine, counted_bytes)) {
        machine->heap_was_refused = true;
        set_errno(machine, ENOSPC);
        return NULL;
    }
    File *file = malloc(sizeof *file);
    if (!file)
        machine_fault(machine, FAULT_MEMORY_LIMIT, "there is no memory left for another file");
    *file = (File){
        .kind = kind, .max_size = MAX_HEAP_BYTES, .references = 1, .counted_bytes = counted_bytes};
    return file;
}

static void set_name(Machine *machine, File *file, Bytes name) {
    char *copy = strndup(name.data, name.size);
    if (!copy)
        machine_fault(machine, FAULT_MEMORY_LIMIT, "there is no memory left for a file's name");
    free(file->name);
    file->name = copy;
}

static File *add_named(Machine *machine, FileKind kind, Bytes name, uint32_t counted_bytes) {
    File *file = new_file(machine, kind, counted_bytes);
    if (file) {
        VECTOR_PUSH(&machine->arena, &machine->libc->files.named, file);
        set_name(machine, file, name);
    }
    return file;
}

// Put off until a name is looked up, which most programs never do.
static void add_request_files(Machine *machine) {
    machine->libc->files.has_request_files = true;
    for (uint32_t i = 0; i < machine->options.file_count; i++) {
        const NamedFile *given = &machine->options.files[i];
        File *file = add_named(machine, FILE_REGULAR, plain_name(bytes_of(given->name)), 0);
        if (!file)
            return;
        file->data = (char *)given->content.data;
        file->size = given->content.size;
    }
}

static File *find_device(Files *files, Bytes name) {
    const struct {
        const char *name;
        File *file;
    } devices[] = {
        {"/dev/stdin", &files->input},
        {"/dev/stdout", &files->output},
        {"/dev/stderr", files->standard[2].file},
        {"/dev/null", &files->null},
        {"/dev/zero", &files->zero},
        {"/dev/random", &files->random},
        {"/dev/urandom", &files->random},
    };
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        if (bytes_equal(name, devices[i].name))
            return devices[i].file;
    return NULL;
}

// The place of the file whose name is `name` followed by `next`, or NO_INDEX.
static uint32_t search_names(Machine *machine, Bytes name, char next) {
    const Files *files = &machine->libc->files;
    if (!files->has_request_files)
        add_request_files(machine);
    charge_later(machine, files->named.count * (20 + min_u64(name.size, 4096) / 4));
    for (uint32_t i = 0; i < files->named.count; i++) {
        const char *other = files->named.items[i]->name;
        if (strncmp(other, name.data, name.size) == 0 && other[name.size] == next)
            return i;
    }
    return NO_INDEX;
}

File *file_find(Machine *machine, Bytes name) {
    Files *files = &machine->libc->files;
    uint32_t place = search_names(machine, plain_name(name), '\0');
    return place == NO_INDEX ? find_device(files, name) : files->named.items[place];
}

static bool is_directory(Machine *machine, Bytes name) {
    if (bytes_equal(name, "/tmp") || search_names(machine, name, '/') != NO_INDEX)
        return true;
    const File *file = file_find(machine, name);
    return file && file->kind == FILE_DIRECTORY;
}

// 0 if a file of this name can be made, else the reason.
static int check_new_name(Machine *machine, Bytes name) {
    if (name.size > MAX_NAME_BYTES)
        return ENAMETOOLONG;
    const char *slash = memrchr(name.data, '/', name.size);
    size_t base_start = slash ? slash + 1 - name.data : 0;
    Bytes base = {name.data + base_start, name.size - base_start};
    if (base_start == 1)
        return EACCES;
    if (!name.size || (slash && !is_directory(machine, (Bytes){name.data, base_start - 1})))
        return ENOENT;
    if (!base.size || bytes_equal(base, ".") || bytes_equal(base, "..") ||
        is_directory(machine, name))
        return EISDIR;
    return 0;
}

static File *create(Machine *machine, FileKind kind, Bytes name) {
    name = plain_name(name);
    int error = check_new_name(machine, name);
    if (!error && machine->libc->files.named.count >= MAX_FILES)
        error = ENOSPC;
    if (error) {
        set_errno(machine, error);
        return NULL;
    }
    File *file = add_named(machine, kind, name, FILE_OVERHEAD_BYTES);
    if (file)
        file->was_written = kind == FILE_REGULAR;
    return file;
}

static int lowest_free_descriptor(Machine *machine) {
    const Files *files = &machine->libc->files;
    uint32_t descriptor = 0;
    while (descriptor < files->descriptors.count && files->descriptors.items[descriptor])
        descriptor++;
    charge_later(machine, 3 * descriptor);
    return descriptor < MAX_DESCRIPTORS ? (int)descriptor : fail_with(machine, EMFILE);
}

static OpenFile **descriptor_entry(Machine *machine, int descriptor) {
    Files *files = &machine->libc->files;
    while (files->descriptors.count <= (uint32_t)descriptor)
        VECTOR_PUSH(&machine->arena, &files->descriptors, NULL);
    return &files->descriptors.items[descriptor];
}

static int attach(Machine *machine, int descriptor, File *file, int flags) {
    OpenFile **entry = descriptor_entry(machine, descriptor);
    *entry = malloc(sizeof **entry);
    if (!*entry)
        return fail_with(machine, ENOMEM);
    **entry = (OpenFile){file, 0, flags & (OPEN_ACCESS | OPEN_APPEND), 1};
    file->references++;
    return descriptor;
}

int file_open(Machine *machine, Bytes name, int flags) {
    int descriptor = lowest_free_descriptor(machine);
    if (descriptor < 0)
        return -1;
    bool writes = (flags & OPEN_ACCESS) != OPEN_READ_ONLY;
    File *file = file_find(machine, name);
    if (file && flags & OPEN_CREATE && flags & OPEN_EXCLUSIVE)
        return fail_with(machine, EEXIST);
    if (!file && !(flags & OPEN_CREATE))
        return fail_with(machine, name.size > MAX_NAME_BYTES ? ENAMETOOLONG : ENOENT);
    if (!file)
        file = create(machine, FILE_REGULAR, name);
    if (!file)
        return -1;
    if (writes && (file->kind == FILE_DIRECTORY || file->kind == FILE_INPUT))
        return fail_with(machine, file->kind == FILE_DIRECTORY ? EISDIR : EACCES);
    if (flags & OPEN_TRUNCATE && file->kind == FILE_REGULAR)
        file_truncate(machine, file, 0);
    descriptor = attach(machine, descriptor, file, flags);
    // As with a pipe, the input goes on from where descriptor 0 has got to.
    if (descriptor >= 0 && file->kind == FILE_INPUT)
        (*descriptor_entry(machine, descriptor))->offset = machine->libc->files.standard[0].offset;
    return descriptor;
}

int file_open_unnamed(Machine *machine, int flags, size_t max_size) {
    int descriptor = lowest_free_descriptor(machine);
    File *file = descriptor < 0 ? NULL : new_file(machine, FILE_REGULAR, FILE_OVERHEAD_BYTES);
    if (!file)
        return -1;
    file->max_size = min_u64(max_size, MAX_HEAP_BYTES);
    descriptor = attach(machine, descriptor, file, flags);
    release_file(machine, file);
    return descriptor;
}

int file_make_directory(Machine *machine, Bytes name) {
    if (file_find(machine, name) || is_directory(machine, plain_name(name)))
        return fail_with(machine, EEXIST);
    return create(machine, FILE_DIRECTORY, name) ? 0 : -1;
}

int file_remove(Machine *machine, Bytes name) {
    Files *files = &machine->libc->files;
    name = plain_name(name);
    if (name.size && search_names(machine, name, '/') != NO_INDEX)
        return fail_with(machine, ENOTEMPTY);
    uint32_t place = search_names(machine, name, '\0');
    if (place == NO_INDEX)
        return fail_with(machine, find_device(files, name) ? EACCES : ENOENT);
    File **items = files->named.items, *file = items[place];
    memmove(items + place, items + place + 1, (--files->named.count - place) * sizeof *items);
    release_file(machine, file);
    return 0;
}

int file_rename(Machine *machine, Bytes old_name, Bytes new_name) {
    File *file = file_find(machine, old_name), *replaced = file_find(machine, new_name);
    if (!file || file->kind != FILE_REGULAR)
        return fail_with(machine, file ? EACCES : ENOENT);
    if (file == replaced)
        return 0;
    new_name = plain_name(new_name);
    int error = check_new_name(machine, new_name);
    if (error)
        return fail_with(machine, error);
    // errno is set only on failure, so the name, which may lie over it, is still whole.
    if (replaced && file_remove(machine, new_name) < 0)
        return -1;
    set_name(machine, file, new_name);
    file->was_written = true;
    return 0;
}

OpenFile *descriptor_get(Machine *machine, int descriptor) {
    const Files *files = &machine->libc->files;
    if ((uint32_t)descriptor < files->descriptors.count && files->descriptors.items[descriptor])
        return files->descriptors.items[descriptor];
    set_errno(machine, EBADF);
    return NULL;
}

int descriptor_close(Machine *machine, int descriptor) {
    OpenFile *open = descriptor_get(machine, descriptor);
    if (!open)
        return -1;
    *descriptor_entry(machine, descriptor) = NULL;
    release_open_file(machine, open);
    return 0;
}

int descriptor_copy(Machine *machine, int descriptor, int copy) {
    OpenFile *open = descriptor_get(machine, descriptor);
    if (!open || copy >= MAX_DESCRIPTORS)
        return fail_with(machine, EBADF);
    if (copy < 0)
        copy = lowest_free_descriptor(machine);
    if (copy < 0)
        return -1;
    OpenFile **entry = descriptor_entry(machine, copy), *replaced = *entry;
    open->references++;
    *entry = open;
    release_open_file(machine, replaced);
    return copy;
}
