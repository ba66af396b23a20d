// The compiler's driver: prepares what all compilations share, and runs the stages of each.
#include "compiler/compile.h"

#include "base/embedded.h"
#include "base/text.h"
#include "compiler/codegen/codegen.h"
#include "compiler/machines/front_ends.h"
#include "compiler/parse/parse.h"
#include "compiler/preprocess/preprocess.h"

#include <stdlib.h>

extern const EmbeddedFile guest_files[];

struct Compiler {
    Arena arena;
    Arena scratch; // for tokens, which are not needed once they are parsed
    const Headers *headers;
    Library library;
    // About the built-in files. Any error here is our own, and fails every compilation of C.
    Diagnostics diagnostics;
};

static void read_library(Compiler *compiler) {
    Arena *arena = &compiler->arena;
    Diagnostics *diagnostics = &compiler->diagnostics;
    const CompileOptions options = {0};
    Sources sources;
    sources_start(&sources, arena, diagnostics, compiler->headers, &options);
    for (uint32_t i = 0; guest_files[i].name && !diagnostics->error_count; i++) {
        if (!has_suffix(guest_files[i].name, ".c"))
            continue;
        TokenList tokens = preprocess_built_in_file(&sources, &compiler->scratch, i);
        const TranslationUnit *unit =
            diagnostics->error_count
                ? NULL
                : parse_unit(arena, diagnostics, &tokens, &(ParseOptions){.is_library = true});
        if (unit)
            library_add_unit(&compiler->library, arena, unit);
    }
}

static bool read_built_in_files(Compiler *compiler) {
    jmp_buf on_exhausted;
    compiler->arena.on_exhausted = compiler->scratch.on_exhausted = &on_exhausted;
    if (setjmp(on_exhausted))
        return false;
    TokenList *prelude = ARENA_NEW(&compiler->arena, TokenList);
    *prelude = preprocess_prelude(&compiler->arena, &compiler->scratch, &compiler->diagnostics);
    compiler->headers = prelude->headers;
    if (!compiler->diagnostics.error_count &&
        parse_prelude(&compiler->arena, &compiler->diagnostics, prelude))
        read_library(compiler);
    return true;
}

Compiler *compiler_create_within(void *space, size_t *size) {
    Compiler *compiler = calloc(1, sizeof *compiler);
    if (!compiler)
        return NULL;
    if (space)
        arena_restart_in(&compiler->arena, space, *size);
    compiler->diagnostics.arena = &compiler->arena;
    bool has_memory = read_built_in_files(compiler);
    compiler->arena.on_exhausted = NULL;
    arena_release(&compiler->scratch);
    if (space && !compiler->arena.chunks)
        *size = (size_t)(compiler->arena.next - (char *)space);
    if (has_memory)
        return compiler;
    compiler_destroy(compiler);
    return NULL;
}

Compiler *compiler_create(void) {
    return compiler_create_within(NULL, NULL);
}

void compiler_destroy(Compiler *compiler) {
    if (compiler)
        arena_release(&compiler->arena);
    free(compiler);
}

static void report_broken_built_ins(const Compiler *compiler, Diagnostics *diagnostics) {
    for (uint32_t i = 0; i < compiler->diagnostics.reports.count; i++) {
        const Diagnostic *cause = &compiler->diagnostics.reports.items[i].diagnostic;
        report_error(diagnostics, (Position){0}, "internal error: %s:%u:%u: %s", cause->file,
                     cause->line, cause->column, cause->message);
    }
}

static Module *compile_c(const Compiler *compiler, const CompileOptions *options,
                         Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    Sources sources;
    if (compiler->diagnostics.error_count)
        report_broken_built_ins(compiler, diagnostics);
    if (diagnostics->error_count ||
        !sources_start(&sources, arena, diagnostics, compiler->headers, options))
        return NULL;
    const ParseOptions parse_options = {.is_minic = options->language == LANGUAGE_MINIC,
                                        .standard = options->standard};
    const TranslationUnit **units =
        ARENA_ARRAY(arena, const TranslationUnit *, options->file_count);
    uint32_t unit_count = 0;
    for (uint32_t i = 0; i < options->file_count && !diagnostics_are_full(diagnostics); i++) {
        if (!options->files[i].is_compiled)
            continue;
        uint32_t earlier_errors = diagnostics->error_count;
        TokenList tokens = preprocess_file(&sources, i);
        if (diagnostics->error_count == earlier_errors)
            units[unit_count++] = parse_unit(arena, diagnostics, &tokens, &parse_options);
    }
    if (!unit_count && !diagnostics->error_count)
        report_error(diagnostics, (Position){0}, "there is no file to compile: none is named *.c");
    if (diagnostics->error_count)
        return NULL;
    return generate_module(arena, diagnostics, &compiler->library, units, unit_count, options);
}

static Module *translate(const Compiler *compiler, const CompileOptions *options,
                         Diagnostics *diagnostics) {
    static FrontEnd *const front_ends[LANGUAGE_COUNT] = {[LANGUAGE_ASM] = assemble,
                                                         [LANGUAGE_BYTECODE] = load_bytecode,
                                                         [LANGUAGE_CARP] = compile_carp,
                                                         [LANGUAGE_MINIVM] = compile_minivm};
    if (!front_ends[options->language])
        return compile_c(compiler, options, diagnostics);
    for (uint32_t i = 0; i < options->file_count; i++)
        if (options->files[i].is_compiled)
            return front_ends[options->language](diagnostics, &options->files[i], options);
    report_error(diagnostics, (Position){0}, "there is no file to compile");
    return NULL;
}

// In assembly and bytecode a refusal is the author's mistake. Otherwise it is ours.
static const Program *verify(const Module *module, const CompileOptions *options,
                             Diagnostics *diagnostics) {
    VerifyError error;
    const Program *program =
        verify_module(module, options->host_functions, options->host_function_count, &error);
    if (program)
        return program;
    bool is_ours = options->language != LANGUAGE_ASM && options->language != LANGUAGE_BYTECODE;
    const char *prefix = is_ours ? "internal error: " : "";
    if (error.function >= module->functions.count) {
        report_error(diagnostics, (Position){0}, "%s%s", prefix, error.message);
        return NULL;
    }
    const Function *function = &module->functions.items[error.function];
    bool has_pc = error.pc < function->positions.count;
    Position position = has_pc ? function->positions.items[error.pc] : function->declared;
    // A bytecode file's positions are in the source that it came from, which is not here.
    if (options->language == LANGUAGE_BYTECODE || position.file >= diagnostics->files.count)
        position = (Position){0};
    const char *where =
        has_pc ? arena_format(diagnostics->arena, " at instruction %u", error.pc) : "";
    report_error(diagnostics, position, "%s%s (in '%s'%s)", prefix, error.message, function->name,
                 where);
    return NULL;
}

// False if the arena ran out.
static bool run_stages(const Compiler *compiler, const CompileOptions *options,
                       Compilation *compilation, Diagnostics *diagnostics) {
    jmp_buf on_exhausted;
    compilation->arena.on_exhausted = &on_exhausted;
    if (setjmp(on_exhausted))
        return false;
    const Module *module = translate(compiler, options, diagnostics);
    if (module && !diagnostics->error_count)
        compilation->program = verify(module, options, diagnostics);
    for (uint32_t i = 0; i < diagnostics->reports.count; i++)
        VECTOR_PUSH(&compilation->arena, &compilation->diagnostics,
                    diagnostics->reports.items[i].diagnostic);
    compilation->text = diagnostics_text(diagnostics);
    return true;
}

// Starts afresh, because all the memory there was may be needed to say so.
static bool report_exhaustion(Compilation *compilation, const CompileOptions *options) {
    size_t limit_bytes = compilation->arena.limit_bytes;
    arena_release(&compilation->arena);
    jmp_buf on_exhausted;
    *compilation = (Compilation){.arena.on_exhausted = &on_exhausted};
    if (setjmp(on_exhausted))
        return false;
    Arena *arena = &compilation->arena;
    Diagnostics diagnostics = {.arena = arena};
    if (options->file_count)
        diagnostics_add_file(&diagnostics, arena_string(arena, options->files->name), bytes_of(""));
    report_error(&diagnostics, (Position){0},
                 "the program is too large to compile: the compiler may use %zu MiB of memory",
                 (size_t)(limit_bytes / MIB));
    VECTOR_PUSH(arena, &compilation->diagnostics, diagnostics.reports.items->diagnostic);
    compilation->text = diagnostics_text(&diagnostics);
    return true;
}

Compilation *compile(const Compiler *compiler, const CompileOptions *options) {
    Compilation *compilation = calloc(1, sizeof *compilation);
    if (!compilation)
        return NULL;
    compilation->arena.limit_bytes =
        options->memory_limit_bytes ? options->memory_limit_bytes : DEFAULT_COMPILER_MEMORY;
    Diagnostics diagnostics = {.arena = &compilation->arena,
                               .warnings_are_errors = options->warnings_are_errors};
    bool has_result = run_stages(compiler, options, compilation, &diagnostics) ||
                      report_exhaustion(compilation, options);
    compilation->arena.on_exhausted = NULL;
    if (has_result)
        return compilation;
    compilation_destroy(compilation);
    return NULL;
}

void compilation_destroy(Compilation *compilation) {
    if (compilation)
        arena_release(&compilation->arena);
    free(compilation);
}
