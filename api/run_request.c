#include "api/run_request.h"

#include "base/map.h"
#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>

enum { MAX_ARGUMENTS = 4096, MAX_DEFINES = 1024, MAX_FILE_NAME_BYTES = 255 };
#define MAX_ARGUMENT_BYTES (2 * MIB)

const char *const run_field_names[] = {
    "source", "source_base64", "language", "stdin",  "stdin_base64", "args",
    "files",  "defines",       "limits",   "engine", "clock",        "check",
    "trace",  "listing",       "profile",  "emit",   "interactive",  NULL};
const char *const limit_names[] = {"cycles", "heap", "stack", "output", "time_ms", NULL};
const char *const engine_names[] = {"auto", "interpreter", "jit", NULL};
const char *const trace_level_names[] = {"line", "instruction", NULL};

#define NAME_OF(constant, name, extension) name,
const char *const language_names[] = {LANGUAGES(NAME_OF) NULL};

const char *language_extension(Language language) {
#define EXTENSION_OF(constant, name, extension) extension,
    static const char *const extensions[] = {LANGUAGES(EXTENSION_OF)};
    return extensions[language];
}

static void set_limits(Task *task, const RequestLimits *limits) {
    task->run.limits = (Limits){limits->cycles, limits->heap, limits->stack, limits->output};
    task->time_ms = limits->time_ms;
}

Task default_task(const Policy *policy) {
    Task task = {
        .compile.memory_limit_bytes = policy->compile_memory,
        .run = {.input = bytes_of(""), .clock = time(NULL), .explain_crash = true},
        .compile_ms = policy->compile_ms,
    };
    set_limits(&task, &policy->defaults);
    return task;
}

bool read_limits(const Fields *fields, const Policy *policy, Task *task) {
    Limits *limits = &task->run.limits;
    const RequestLimits *most = &policy->most;
    Fields given;
    return field_object(fields, "limits", &given) && fields_only(&given, limit_names, NULL) &&
           field_integer(&given, "cycles", 1, most->cycles, &limits->cycles) &&
           field_integer(&given, "heap", 1, most->heap, &limits->heap_bytes) &&
           field_integer(&given, "stack", 1, most->stack, &limits->stack_bytes) &&
           field_integer(&given, "output", 0, most->output, &limits->output_bytes) &&
           field_integer(&given, "time_ms", 1, most->time_ms, &task->time_ms);
}

bool read_arguments(const Fields *fields, Task *task) {
    json_t *list;
    if (!field_array(fields, "args", MAX_ARGUMENTS, &list))
        return false;
    if (!list)
        return true;
    size_t count = json_array_size(list), total_bytes = 0;
    const char **arguments = ARENA_ARRAY(fields->arena, const char *, count);
    for (size_t i = 0; i < count; i++) {
        const json_t *item = json_array_get(list, i);
        arguments[i] = json_string_value(item);
        if (!arguments[i] || strlen(arguments[i]) != json_string_length(item))
            return field_refuse(fields, arena_format(fields->arena, "args[%zu]", i),
                                arguments[i] ? "must not hold a NUL" : "must be a string");
        total_bytes += json_string_length(item);
    }
    task->run.arguments = arguments;
    task->run.argument_count = (uint32_t)count;
    return total_bytes <= MAX_ARGUMENT_BYTES ||
           field_refuse(fields, "args", "must not be longer than 2 MiB in all");
}

// No name ever reaches the host's file system. But clients show and store them, and one spelling
// for each file keeps `#include` and `fopen` plain.
static const char *fault_of_file_name(const char *name) {
    if (!*name || strlen(name) > MAX_FILE_NAME_BYTES)
        return "must have 1 to 255 bytes";
    for (const char *at = name; *at; at++)
        if (iscntrl((unsigned char)*at))
            return "must not hold a control character";
    for (const char *part = name;; part += strcspn(part, "/") + 1) {
        size_t size = strcspn(part, "/");
        if (size <= 2 && strspn(part, ".") >= size)
            return "must be a relative path without . or .. in it";
        if (!part[size])
            return NULL;
    }
}

static bool check_file_names(const InputFile *files, uint32_t count, Arena *arena,
                             Problem *problem) {
    Map seen = {0};
    for (uint32_t i = 0; i < count; i++) {
        const char *name = files[i].name, *fault = fault_of_file_name(name);
        if (!fault && map_get(&seen, name, strlen(name)))
            fault = "is given twice";
        if (fault)
            return refuse(problem, 400, "`files`: the name \"%.80s\" %s", name, fault);
        map_put(arena, &seen, name, strlen(name), (void *)name);
    }
    return true;
}

bool set_task_files(Task *task, const InputFile *files, uint32_t count, const Policy *policy,
                    Arena *arena, Problem *problem) {
    // `source` comes on top of the files.
    if (count > policy->files + 1)
        return refuse(problem, 400, "`files` has more than %" PRIu64 " items", policy->files);
    if (!check_file_names(files, count, arena, problem))
        return false;
    uint64_t source_bytes = 0;
    NamedFile *openable = ARENA_ARRAY(arena, NamedFile, count);
    for (uint32_t i = 0; i < count; i++) {
        openable[i] = (NamedFile){files[i].name, files[i].content};
        source_bytes += files[i].is_compiled ? files[i].content.size : 0;
    }
    // A module is several times the size of its source, and has to be accepted back.
    if (source_bytes > policy->source_bytes && task->compile.language != LANGUAGE_BYTECODE)
        return refuse(problem, 413,
                      "`source` and the compiled `files` have %" PRIu64
                      " bytes, and the most is %" PRIu64,
                      source_bytes, policy->source_bytes);
    task->compile.files = files;
    task->run.files = openable;
    task->compile.file_count = task->run.file_count = count;
    return true;
}

static bool read_file_item(const Fields *item, Language language, InputFile *file) {
    static const char *const names[] = {"name", "content", "content_base64", "compile", NULL};
    if (!fields_only(item, names, NULL) || !field_string(item, "name", &file->name) ||
        !field_bytes(item, "content", &file->content))
        return false;
    if (!file->name || !file->content.data)
        return field_refuse(item, file->name ? "content" : "name", "is required");
    while (strncmp(file->name, "./", 2) == 0)
        file->name += 2;
    const char *fault = fault_of_file_name(file->name);
    if (fault)
        return field_refuse(item, "name", "%s", fault);
    file->is_compiled = has_suffix(file->name, language_extension(language));
    return field_bool(item, "compile", &file->is_compiled);
}

static bool read_sources(const Fields *fields, const Policy *policy, Task *task) {
    Language language = task->compile.language;
    const char *extension = language_extension(language);
    Bytes source = {0};
    json_t *list;
    if (!field_bytes(fields, "source", &source) ||
        !field_array(fields, "files", policy->files, &list))
        return false;
    InputFile *files = ARENA_ARRAY(fields->arena, InputFile, json_array_size(list) + 1);
    uint32_t count = 0;
    if (source.data)
        files[count++] =
            (InputFile){arena_format(fields->arena, "main%s", extension), source, true};
    bool has_program = count;
    for (size_t i = 0; i < json_array_size(list); i++) {
        Fields item;
        InputFile *file = &files[count++];
        if (!field_item(fields, "files", i, &item) || !read_file_item(&item, language, file))
            return false;
        if (source.data && strcmp(file->name, files[0].name) == 0)
            return field_refuse(&item, "name", "is %s, which is the name of `source`", file->name);
        has_program |= file->is_compiled;
    }
    if (!has_program)
        return field_refuse(fields, "source",
                            "is required, unless `files` has a %s file to compile", extension);
    return set_task_files(task, files, count, policy, fields->arena, fields->problem);
}

#define WORD_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$0123456789"

bool is_macro_name(const char *text) {
    const char *rest = text + strspn(text, WORD_CHARACTERS);
    if (rest == text || isdigit((unsigned char)*text))
        return false;
    return !*rest ||
           (*rest == '(' && strcmp(rest + 1 + strspn(rest + 1, WORD_CHARACTERS ",. "), ")") == 0);
}

static bool read_define(const Fields *given, const char *name, Define *define) {
    const json_t *value = json_object_get(given->object, name);
    *define = (Define){.name = name};
    if (!is_macro_name(name))
        return field_refuse(given, name, "is not a name that a macro can have");
    if (json_is_integer(value))
        define->value = arena_format(given->arena, "%lld", json_integer_value(value));
    else if (!field_string(given, name, &define->value))
        return false;
    return !define->value || !strpbrk(define->value, "\r\n") ||
           field_refuse(given, name, "must be one line");
}

static bool read_defines(const Fields *fields, CompileOptions *options) {
    Fields given;
    if (!field_object(fields, "defines", &given))
        return false;
    size_t count = json_object_size(given.object);
    if (count > MAX_DEFINES)
        return field_refuse(fields, "defines", "has %zu names, and the most is %d", count,
                            MAX_DEFINES);
    Define *defines = ARENA_ARRAY(fields->arena, Define, count);
    options->defines = defines;
    for (void *at = json_object_iter(given.object); at;
         at = json_object_iter_next(given.object, at))
        if (!read_define(&given, json_object_iter_key(at), &defines[options->define_count++]))
            return false;
    return true;
}

static bool read_trace_search(const Fields *trace, TraceSearch *search) {
    static const char *const names[] = {"lines", "depth", "backward", NULL};
    Fields given;
    json_t *lines = NULL;
    uint64_t depth = UINT64_MAX;
    if (!field_object(trace, "find", &given) || !fields_only(&given, names, NULL) ||
        !field_array(&given, "lines", MAX_SOUGHT_LINES, &lines) ||
        !field_integer(&given, "depth", 0, UINT32_MAX, &depth) ||
        !field_bool(&given, "backward", &search->is_backward))
        return false;
    search->is_on = field_value(trace, "find") != NULL;
    search->most_frames = depth == UINT64_MAX ? 0 : depth + 1;
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_int_t line = json_integer_value(json_array_get(lines, i));
        if (line < 1 || line > UINT32_MAX)
            return field_refuse(&given, "lines", "must be a list of line numbers");
        search->lines[i] = (uint32_t)line;
    }
    return true;
}

static bool read_trace(const Fields *fields, TraceOptions *trace) {
    static const char *const names[] = {"level", "from", "steps", "format", "find", NULL};
    static const char *const formats[] = {"cloche", "pythontutor", NULL};
    const json_t *value = field_value(fields, "trace");
    if (!value || json_is_false(value))
        return true;
    *trace = (TraceOptions){.level = TRACE_LINE, .steps = DEFAULT_TRACE_STEPS};
    if (json_is_true(value))
        return true;
    if (!json_is_object(value))
        return field_refuse(fields, "trace", "must be true, false or an object");
    Fields given;
    int level = 0, format = 0;
    if (!field_object(fields, "trace", &given) || !fields_only(&given, names, NULL) ||
        !field_choice(&given, "level", trace_level_names, &level) ||
        !field_choice(&given, "format", formats, &format) ||
        !field_integer(&given, "from", 0, 1ULL << 53, &trace->from) ||
        !field_integer(&given, "steps", 0, MAX_TRACE_STEPS, &trace->steps) ||
        !read_trace_search(&given, &trace->search))
        return false;
    trace->level = (TraceLevel)(TRACE_LINE + level);
    trace->format = (TraceFormat)format;
    return trace->format == TRACE_FORMAT_CLOCHE || trace->level == TRACE_LINE ||
           field_refuse(&given, "level", "must be \"line\" in the pythontutor format");
}

static bool read_modes(const Fields *fields, Task *task) {
    static const char *const products[] = {"bytecode", NULL};
    RunOptions *run = &task->run;
    int language = LANGUAGE_C, engine = ENGINE_AUTO, product = -1;
    uint64_t clock = (uint64_t)run->clock;
    if (!field_choice(fields, "language", language_names, &language) ||
        !field_choice(fields, "engine", engine_names, &engine) ||
        !field_choice(fields, "emit", products, &product) ||
        !field_integer(fields, "clock", 0, MAX_CLOCK, &clock) ||
        !field_bool(fields, "check", &run->check) ||
        !field_bool(fields, "profile", &run->profile) ||
        !field_bool(fields, "interactive", &run->interactive) ||
        !field_bool(fields, "listing", &task->wants_listing) || !read_trace(fields, &run->trace))
        return false;
    task->compile.language = (Language)language;
    task->compile_only = product == 0;
    run->engine = (Engine)engine;
    run->clock = (int64_t)clock;
    run->check |= run->trace.level != TRACE_OFF;
    return true;
}

bool read_run_request(const Fields *fields, const Policy *policy, const char *const *more_names,
                      Task *task) {
    *task = default_task(policy);
    if (!fields_only(fields, run_field_names, more_names) || !read_modes(fields, task))
        return false;
    if (task->run.check)
        task->run.limits.cycles = policy->checked_cycles;
    return read_limits(fields, policy, task) && read_sources(fields, policy, task) &&
           field_bytes(fields, "stdin", &task->run.input) && read_arguments(fields, task) &&
           read_defines(fields, &task->compile);
}
