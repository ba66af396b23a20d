// libcloche: contexts, and compiling.
#include "base/text.h"
#include "embed/handles.h"
#include "vm/listing.h"
#include "vm/module_file.h"

#include <stdlib.h>

const char *cloche_version(void) {
    return CLOCHE_VERSION;
}

cloche_context *cloche_create(void) {
    cloche_context *context = calloc(1, sizeof *context);
    if (context && !(context->compiler = compiler_create())) {
        free(context);
        return NULL;
    }
    return context;
}

void cloche_destroy(cloche_context *context) {
    if (!context)
        return;
    compiler_destroy(context->compiler);
    arena_release(&context->arena);
    free(context);
}

static Language language_named(const char *name) {
#define X(value, known, extension) \
    if (strcmp(name, known) == 0)  \
        return LANGUAGE_##value;
    LANGUAGES(X)
#undef X
    return LANGUAGE_COUNT;
}

static bool refuse(cloche_program *program, const char *message) {
    program->output = message;
    program->diagnostics = calloc(1, sizeof *program->diagnostics);
    if (program->diagnostics)
        program->diagnostics[program->diagnostic_count++] =
            (cloche_diagnostic){"error", message, "", 0, 0};
    return program->diagnostics;
}

static bool describe(cloche_program *program) {
    const Compilation *compilation = program->compilation;
    size_t count = compilation->diagnostics.count, text_size = compilation->text.size;
    program->diagnostics = calloc(1, count * sizeof *program->diagnostics + text_size + 1);
    if (!program->diagnostics)
        return false;
    for (size_t i = 0; i < count; i++) {
        const Diagnostic *given = &compilation->diagnostics.items[i];
        program->diagnostics[i] =
            (cloche_diagnostic){severity_name(given->severity), given->message, given->file,
                                given->line, given->column};
    }
    program->diagnostic_count = count;
    program->output =
        text_size ? memcpy(program->diagnostics + count, compilation->text.data, text_size) : "";
    return true;
}

static Compilation *compile_files(const cloche_context *context, Language language,
                                  const cloche_file *files, uint32_t count) {
    InputFile *inputs = calloc(count, sizeof *inputs);
    if (!inputs)
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        inputs[i] = (InputFile){files[i].name,
                                {files[i].content, files[i].size},
                                i == 0 || has_suffix(files[i].name, ".c")};
    CompileOptions options = {.language = language,
                              .files = inputs,
                              .file_count = count,
                              .host_functions = context->host_functions.items,
                              .host_function_count = context->host_functions.count};
    Compilation *compilation = compile(context->compiler, &options);
    free(inputs);
    return compilation;
}

cloche_program *cloche_compile(const cloche_context *context, const char *language,
                               const cloche_file *files, size_t file_count) {
    enum { MAX_FILES = 4096 };
    cloche_program *program = calloc(1, sizeof *program);
    if (!program)
        return NULL;
    Language known = language_named(language ? language : "c");
    bool is_done;
    if (known == LANGUAGE_COUNT)
        is_done = refuse(program, "the language has to be c, minic, asm, bytecode, carp or minivm");
    else if (file_count == 0 || file_count > MAX_FILES)
        is_done = refuse(program, "there have to be between 1 and 4096 files");
    else
        is_done = (program->compilation = compile_files(context, known, files, file_count)) &&
                  describe(program);
    if (is_done)
        return program;
    cloche_program_destroy(program);
    return NULL;
}

void cloche_program_destroy(cloche_program *program) {
    if (!program)
        return;
    if (program->compilation)
        compilation_destroy(program->compilation);
    free(program->diagnostics);
    free(program);
}

bool cloche_compiled(const cloche_program *program) {
    return verified_program(program);
}

const cloche_diagnostic *cloche_diagnostics(const cloche_program *program, size_t *count) {
    *count = program->diagnostic_count;
    return program->diagnostics;
}

const char *cloche_compile_output(const cloche_program *program) {
    return program->output;
}

static char *hand_over(Buffer *buffer) {
    if (buffer->failed)
        buffer_free(buffer);
    return buffer->data;
}

char *cloche_bytecode(const cloche_program *program, size_t *size) {
    Buffer file = {0};
    if (cloche_compiled(program))
        module_write(verified_program(program)->module, &file);
    char *bytes = hand_over(&file);
    *size = file.size;
    return bytes;
}

char *cloche_listing(const cloche_program *program) {
    Buffer text = {0};
    if (cloche_compiled(program))
        write_listing(verified_program(program), &text);
    return hand_over(&text);
}
