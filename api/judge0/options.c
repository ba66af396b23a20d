// Reads a command line, and gives gcc's options their meaning here.
#include "api/judge0/options.h"

#include "base/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

// Options with nothing to do here. Warnings are always on, and the libraries always linked.
static const char *const HARMLESS_OPTIONS[] = {
    "-O",
    "-O[0-3sgz]",
    "-Ofast",
    "-g",
    "-g[0-3]",
    "-ggdb*",
    "-l[mc]",
    "-lpthread",
    "-pthread",
    "-static",
    "-s",
    "-pipe",
    "-w",
    "-W",
    "-W[!alp]*",
    "-W[alp][!,]*",
    "-pedantic",
    "-m64",
    "-march=*",
    "-mtune=*",
    "-fno-asm",
    "-fno-builtin",
    "-fwrapv",
    "-fno-strict-aliasing",
    "-f*stack-protector*",
    "-f*omit-frame-pointer",
    "-f*diagnostics-*",
    "-fmax-errors=*",
    "-fno-sanitize-recover*",
    "-funroll-loops",
};

typedef struct {
    Arena *arena;
    InputFiles *files;
    Task *task;
    VECTOR(Define) defines;
} Options;

bool split_words(Arena *arena, const char *text, Words *words) {
    char *next = arena_alloc(arena, strlen(text) + 1);
    for (;;) {
        while (isspace((unsigned char)*text))
            text++;
        if (!*text)
            return true;
        VECTOR_PUSH(arena, words, next);
        char quote = '\0';
        for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (quote ? *text == quote : *text == '"' || *text == '\'')
                quote = quote ? '\0' : *text;
            else if (*text == '\\' && text[1] &&
                     (!quote || (quote == '"' && strchr("\"\\$`", text[1]))))
                *next++ = *++text;
            else
                *next++ = *text;
        }
        if (quote)
            return false;
        next++;
    }
}

static bool has_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_harmless(const char *option) {
    for (size_t i = 0; i < COUNT_OF(HARMLESS_OPTIONS); i++)
        if (fnmatch(HARMLESS_OPTIONS[i], option, 0) == 0)
            return true;
    return false;
}

static const char *without_dot(const char *path) {
    while (has_prefix(path, "./"))
        path += 2;
    return strcmp(path, ".") == 0 ? "" : path;
}

// #include looks only at the top, so the folder's files get a second name there.
static void add_include_folder(Options *options, const char *folder) {
    folder = without_dot(folder);
    if (!*folder)
        return;
    const char *prefix =
        arena_format(options->arena, has_suffix(folder, "/") ? "%s" : "%s/", folder);
    for (uint32_t i = 0, count = options->files->count; i < count; i++) {
        InputFile file = options->files->items[i];
        if (!has_prefix(file.name, prefix) || has_suffix(file.name, ".c"))
            continue;
        file.name += strlen(prefix);
        if (!find_input_file(options->files, file.name))
            VECTOR_PUSH(options->arena, options->files, file);
    }
}

static const char *add_sources(Options *options, const char *pattern) {
    bool has_match = false;
    for (uint32_t i = 0; i < options->files->count; i++) {
        InputFile *file = &options->files->items[i];
        if (fnmatch(without_dot(pattern), file->name, FNM_PATHNAME | FNM_PERIOD) != 0)
            continue;
        has_match = true;
        file->is_compiled |= has_suffix(file->name, ".c");
        if (!file->is_compiled && !has_suffix(file->name, ".h"))
            return arena_format(options->arena, "%s is not a C source file", file->name);
    }
    return has_match ? NULL : arena_format(options->arena, "%s: no such file", pattern);
}

static void apply_with_value(Options *options, char letter, const char *value) {
    if (letter == 'I') {
        add_include_folder(options, value);
        return;
    }
    size_t name_size = strcspn(value, "=");
    const char *definition = value[name_size] ? value + name_size + 1 : "1";
    VECTOR_PUSH(
        options->arena, &options->defines,
        (Define){arena_copy(options->arena, value, name_size), letter == 'D' ? definition : NULL});
}

static const char *apply_option(Options *options, const char *option) {
    CompileOptions *compile = &options->task->compile;
    if (option[0] != '-')
        return add_sources(options, option);
    if (has_prefix(option, "-std=") || has_prefix(option, "--std="))
        compile->standard = strchr(option, '=') + 1;
    else if (strcmp(option, "-ansi") == 0)
        compile->standard = "c89";
    else if (strcmp(option, "-Werror") == 0 || strcmp(option, "-Wno-error") == 0)
        compile->warnings_are_errors = option[2] == 'e';
    else if (has_prefix(option, "-fsanitize="))
        options->task->run.check = true;
    else if (!is_harmless(option))
        return arena_format(options->arena, "unsupported command-line option '%s'", option);
    return NULL;
}

const char *apply_compiler_options(Arena *arena, const Words *words, InputFiles *files,
                                   Task *task) {
    Options options = {.arena = arena, .files = files, .task = task};
    const char *error = NULL;
    for (uint32_t i = 0; i < words->count && !error; i++) {
        const char *word = words->items[i];
        if (word[0] != '-' || !word[1] || !strchr("DUI", word[1]))
            error = apply_option(&options, word);
        else if (word[2] || i + 1 < words->count)
            apply_with_value(&options, word[1], word[2] ? word + 2 : words->items[++i]);
        else
            error = arena_format(arena, "missing argument to '%s'", word);
    }
    task->compile.defines = options.defines.items;
    task->compile.define_count = options.defines.count;
    return error ? arena_format(arena, "cloche: error: %s\n", error) : NULL;
}
