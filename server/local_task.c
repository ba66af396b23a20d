// From a command's flags and files to a task.
#include "server/commands.h"

#include "base/text.h"
#include "vm/module_file.h"

#include <string.h>
#include <sys/stat.h>

enum { MAX_LOCAL_FILES = 4096 };

typedef VECTOR(InputFile) InputFiles;

// Leaves `index` alone when the flag was not given.
static bool choose(const char *flag, const char *value, const char *const *names, int *index) {
    if (!value)
        return true;
    Buffer list = {0};
    int i = 0;
    for (; names[i] && strcmp(names[i], value) != 0; i++)
        buffer_format(&list, "%s%s", i ? ", " : "", names[i]);
    if (names[i])
        *index = i;
    else
        complain("%s must be one of %s, not \"%s\"", flag, list.data, value);
    buffer_free(&list);
    return names[i];
}

static Language language_of(const InputFile *file) {
    if (module_file_has_magic(file->content))
        return LANGUAGE_BYTECODE;
    for (Language language = 0; language < LANGUAGE_COUNT; language++)
        if (has_suffix(file->name, language_extension(language)))
            return language;
    return LANGUAGE_C;
}

static bool add_file(Arena *arena, InputFiles *files, const char *path) {
    InputFile file = {.name = strcmp(path, "-") == 0 ? "main.c" : path};
    for (uint32_t i = 0; i < files->count; i++)
        if (strcmp(files->items[i].name, file.name) == 0)
            return true;
    if (!read_file(arena, path, &file.content))
        return false;
    VECTOR_PUSH(arena, files, file);
    return true;
}

// The name in the next `#include "NAME"`, or NULL. It is only a search: this process parses no C.
static const char *next_quoted_include(Arena *arena, Bytes text, size_t *cursor) {
    const char *end = text.data + text.size;
    for (const char *at = text.data + *cursor;
         (at = memmem(at, (size_t)(end - at), "include", 7));) {
        at += 7;
        at += strspn(at, " \t");
        size_t size = *at == '"' ? strcspn(at + 1, "\"\n") : 0;
        if (size && at[size + 1] == '"') {
            *cursor = (size_t)(at + size - text.data);
            return arena_copy(arena, at + 1, size);
        }
    }
    return NULL;
}

// The source may be a stranger's, so it can only name headers, and only from its own folder down.
static bool add_local_headers(Arena *arena, InputFiles *files) {
    for (uint32_t i = 0; i < files->count && files->count < MAX_LOCAL_FILES; i++) {
        InputFile includer = files->items[i];
        const char *slash = strrchr(includer.name, '/'), *name;
        int folder_size = slash ? (int)(slash + 1 - includer.name) : 0;
        if (!includer.is_compiled && !has_suffix(includer.name, ".h"))
            continue;
        for (size_t cursor = 0; (name = next_quoted_include(arena, includer.content, &cursor));) {
            while (strncmp(name, "./", 2) == 0)
                name += 2;
            if (!has_suffix(name, ".h") || *name == '/' || strstr(name, "./") || strstr(name, "//"))
                continue;
            const char *path = arena_format(arena, "%.*s%s", folder_size, includer.name, name);
            struct stat status;
            if (lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                !add_file(arena, files, path))
                return false;
        }
    }
    return true;
}

static bool gather_files(Settings *settings, const char *const *paths, uint32_t count, Task *task) {
    Arena *arena = &settings->arena;
    InputFiles files = {0};
    for (uint32_t i = 0; i < count; i++)
        if (!add_file(arena, &files, paths[i]))
            return false;
    if (!files.count) {
        complain("name a file; --help shows how");
        return false;
    }
    const InputFile *first = files.items;
    while (first + 1 < files.items + files.count && has_suffix(first->name, ".h"))
        first++;
    int language = language_of(first);
    if (!choose("--language", settings->language, language_names, &language))
        return false;
    for (InputFile *file = files.items; file < files.items + files.count; file++)
        file->is_compiled = file == first || has_suffix(file->name, language_extension(language));
    for (uint32_t i = 0; i < settings->data_files.count; i++)
        if (!add_file(arena, &files, settings->data_files.items[i]))
            return false;
    if (!add_local_headers(arena, &files))
        return false;

    NamedFile *openable = ARENA_ARRAY(arena, NamedFile, files.count);
    for (uint32_t i = 0; i < files.count; i++)
        openable[i] = (NamedFile){files.items[i].name, files.items[i].content};
    task->compile.language = (Language)language;
    task->compile.files = files.items;
    task->run.files = openable;
    task->compile.file_count = task->run.file_count = files.count;
    return true;
}

static bool gather_defines(Settings *settings, CompileOptions *options) {
    Arena *arena = &settings->arena;
    const TextList *defines = &settings->defines, *undefines = &settings->undefines;
    options->define_count = defines->count + undefines->count;
    Define *all = ARENA_ARRAY(arena, Define, options->define_count);
    options->defines = all;
    for (uint32_t i = 0; i < options->define_count; i++) {
        if (i < defines->count) {
            char *value = arena_string(arena, defines->items[i]);
            all[i].name = strsep(&value, "=");
            all[i].value = value ?: "1";
        } else {
            all[i].name = undefines->items[i - defines->count];
        }
        if (!is_macro_name(all[i].name)) {
            complain("\"%s\" is not a name that a macro can have", all[i].name);
            return false;
        }
    }
    return true;
}

static bool set_run_options(const Settings *settings, RunOptions *run) {
    int engine = ENGINE_AUTO, level = 0;
    if (!choose("--engine", settings->engine, engine_names, &engine) ||
        !choose("--trace-level", settings->trace_level, trace_level_names, &level))
        return false;
    run->engine = (Engine)engine;
    if (settings->trace || settings->trace_level || settings->trace_from)
        run->trace = (TraceOptions){.level = (TraceLevel)(TRACE_LINE + level),
                                    .from = settings->trace_from,
                                    .steps = settings->trace_steps};
    run->check = settings->check || run->trace.level != TRACE_OFF;
    run->profile = settings->profile;
    if (settings->cycles || run->check)
        run->limits.cycles = settings->cycles ?: settings->policy.checked_cycles;
    if (settings->clock != CLOCK_NOT_GIVEN)
        run->clock = (int64_t)settings->clock;
    run->arguments = settings->arguments.items;
    run->argument_count = settings->arguments.count;
    return true;
}

bool task_from_files(Settings *settings, const char *const *paths, uint32_t count, Task *task) {
    *task = default_task(&settings->policy);
    task->wants_listing = settings->listing;
    task->compile.standard = settings->standard;
    task->compile.warnings_are_errors = settings->warnings_are_errors;
    return set_run_options(settings, &task->run) && gather_defines(settings, &task->compile) &&
           gather_files(settings, paths, count, task);
}
