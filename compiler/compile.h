// From a request's files, in any of our languages, to a verified program and diagnostics.
#pragma once

#include "vm/run.h"
#include "vm/verify.h"

// X(NAME, name, file extension)
#define LANGUAGES(X)                \
    X(C, "c", ".c")                 \
    X(MINIC, "minic", ".mc")        \
    X(ASM, "asm", ".casm")          \
    X(BYTECODE, "bytecode", ".cbc") \
    X(CARP, "carp", ".carp")        \
    X(MINIVM, "minivm", ".byc")

typedef enum {
#define X(name, ...) LANGUAGE_##name,
    LANGUAGES(X)
#undef X
        LANGUAGE_COUNT
} Language;

typedef struct {
    const char *name;
    Bytes content;
    bool is_compiled; // else only there to be included
} InputFile;

typedef struct {
    const char *name, *value; // a NULL value undefines the name
} Define;

typedef struct {
    Language language;
    const InputFile *files; // languages other than C and miniC take the first compiled one
    uint32_t file_count;
    const Define *defines;
    uint32_t define_count;
    const char *standard; // as after -std=; NULL for gnu17
    int64_t clock;        // Unix seconds, for __DATE__ and __TIME__
    bool warnings_are_errors;
    const Builtin *host_functions;
    size_t host_function_count;
    size_t memory_limit_bytes; // 0 for DEFAULT_COMPILER_MEMORY
} CompileOptions;

#define DEFAULT_COMPILER_MEMORY (768 * MIB)

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

static inline const char *severity_name(Severity severity) {
    static const char *const names[] = {"error", "warning", "note"};
    return names[severity];
}

typedef struct {
    Severity severity;
    const char *message, *file;
    uint32_t line, column;
} Diagnostic;

typedef struct {
    const Program *program; // NULL after an error
    VECTOR(Diagnostic) diagnostics;
    Bytes text; // the diagnostics as a compiler prints them, with source lines and carets
    Arena arena;
} Compilation;

// What is prepared once and then only read, by any number of threads: the built-in headers.
typedef struct Compiler Compiler;

Compiler *compiler_create(void);
// The same, in the `*size` bytes at `space` as far as they reach; `*size` becomes how many it used.
Compiler *compiler_create_within(void *space, size_t *size);
void compiler_destroy(Compiler *compiler);

// Needs COMPILER_STACK_BYTES of stack for the deepest nesting that is allowed. The result does not
// point into `options`, but for host functions, and may point into `compiler`. NULL without memory.
Compilation *compile(const Compiler *compiler, const CompileOptions *options);
void compilation_destroy(Compilation *compilation);

#define COMPILER_STACK_BYTES (6 * MIB)
