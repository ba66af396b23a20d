// Compiles and runs a program in this process, with no sandbox: for tests, debuggers and profilers.
//
//   direct [--engine NAME] [--check] [--explain] [--listing] [--trace] [--level instruction]
//          [--from N] [--steps N] [--pythontutor] [--profile] [--stats] [--json] [--dump PASSES]
//          [--emit FILE] [--language NAME] [--cycles|--heap|--stack|--output N] [-D NAME=VALUE]
//          [--include FILE] [--interactive] FILE... [-- ARG...]
//
// The exit code is the program's, 1 for a compile error, and 128 plus the signal for a fault.
#include "base/text.h"
#include "compiler/compile.h"
#include "vm/listing.h"
#include "vm/module_file.h"

#include <getopt.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Arena arena;
    CompileOptions compile;
    RunOptions run;
    VECTOR(InputFile) inputs;
    VECTOR(NamedFile) files;
    VECTOR(Define) defines;
    const char *language, *emit_path;
    bool wants_listing, wants_stats, wants_json;
} Job;

static _Noreturn void die(const char *subject) {
    perror(subject);
    exit(2);
}

static Bytes read_all(Arena *arena, FILE *stream) {
    Buffer buffer = {0};
    char chunk[1 << 16];
    for (size_t size; (size = fread(chunk, 1, sizeof chunk, stream)) > 0;)
        buffer_append(&buffer, chunk, size);
    Bytes bytes = {arena_copy(arena, buffer.data, buffer.size), buffer.size};
    buffer_free(&buffer);
    return bytes;
}

static void add_file(Job *job, const char *path, bool is_compiled) {
    FILE *stream = fopen(path, "rb");
    if (!stream)
        die(path);
    Bytes content = read_all(&job->arena, stream);
    fclose(stream);
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    VECTOR_PUSH(&job->arena, &job->inputs, (InputFile){name, content, is_compiled});
    // Files cost cycles, so a program's listing or bytecode is not among those it can open.
    if (!is_compiled ||
        (job->compile.language != LANGUAGE_ASM && job->compile.language != LANGUAGE_BYTECODE))
        VECTOR_PUSH(&job->arena, &job->files, (NamedFile){name, content});
}

static void add_source(Job *job, const char *path) {
    bool is_source = job->language && !job->inputs.count;
#define X(value, name, extension)                                                       \
    if (job->language ? strcmp(job->language, name) == 0 : has_suffix(path, extension)) \
        job->compile.language = LANGUAGE_##value;                                       \
    is_source |= has_suffix(path, extension);
    LANGUAGES(X)
#undef X
    add_file(job, path, is_source);
}

static void print_dump(void *context, Bytes text) {
    (void)context;
    fwrite(text.data, 1, text.size, stderr);
}

static void apply_option(Job *job, int letter, char *value) {
    RunOptions *run = &job->run;
    uint64_t number = value ? strtoull(value, NULL, 10) : 0;
    const char *text = value ? value : "";
    // clang-format off
    switch (letter) {
    case 1: add_source(job, text); break;
    case 'i': add_file(job, text, false); break;
    case 'e': run->engine = text[0] == 'j' ? ENGINE_JIT : text[0] == 'i' ? ENGINE_INTERPRETER : ENGINE_AUTO; break;
    case 'c': run->check = true; break;
    case 'x': run->explain_crash = true; break;
    case 'I': run->interactive = true; break;
    case 'p': run->profile = true; break;
    case 't': run->trace.level = run->trace.level ? run->trace.level : TRACE_LINE; break;
    case 'v': run->trace.level = text[0] == 'i' ? TRACE_INSTRUCTION : TRACE_LINE; break;
    case 'f': run->trace.from = number; break;
    case 'n': run->trace.steps = number; break;
    case 'y': run->trace.format = TRACE_FORMAT_PYTHONTUTOR; break;
    case 'd': run->dump_passes = text; run->dump = print_dump; break;
    case 'C': run->limits.cycles = number; break;
    case 'H': run->limits.heap_bytes = number; break;
    case 'S': run->limits.stack_bytes = number; break;
    case 'O': run->limits.output_bytes = number; break;
    case 'l': job->wants_listing = true; break;
    case 's': job->wants_stats = true; break;
    case 'j': job->wants_json = true; break;
    case 'm': job->emit_path = text; break;
    case 'L': job->language = text; break;
    case 'D': text = strsep(&value, "="); VECTOR_PUSH(&job->arena, &job->defines, (Define){text, value ? value : "1"}); break;
    default: exit(2);
    }
    // clang-format on
}

static void parse_arguments(Job *job, int argc, char **argv) {
    static const struct option options[] = {{"include", 1, 0, 'i'},     {"engine", 1, 0, 'e'},
                                            {"check", 0, 0, 'c'},       {"explain", 0, 0, 'x'},
                                            {"profile", 0, 0, 'p'},     {"trace", 0, 0, 't'},
                                            {"level", 1, 0, 'v'},       {"from", 1, 0, 'f'},
                                            {"steps", 1, 0, 'n'},       {"pythontutor", 0, 0, 'y'},
                                            {"dump", 1, 0, 'd'},        {"cycles", 1, 0, 'C'},
                                            {"heap", 1, 0, 'H'},        {"stack", 1, 0, 'S'},
                                            {"output", 1, 0, 'O'},      {"listing", 0, 0, 'l'},
                                            {"stats", 0, 0, 's'},       {"json", 0, 0, 'j'},
                                            {"emit", 1, 0, 'm'},        {"language", 1, 0, 'L'},
                                            {"interactive", 0, 0, 'I'}, {0}};
    for (int letter; (letter = getopt_long(argc, argv, "-D:", options, NULL)) != -1;)
        apply_option(job, letter, optarg);
    job->run.arguments = (const char *const *)argv + optind;
    job->run.argument_count = argc - optind;
    job->run.files = job->files.items;
    job->run.file_count = job->files.count;
    job->compile.clock = job->run.clock;
    job->compile.files = job->inputs.items;
    job->compile.file_count = job->inputs.count;
    job->compile.defines = job->defines.items;
    job->compile.define_count = job->defines.count;
}

static void print_bytes(FILE *stream, Bytes bytes) {
    if (bytes.size)
        fwrite(bytes.data, 1, bytes.size, stream);
}

static void append_text_field(Buffer *json, const char *name, const char *text) {
    buffer_format(json, "\"%s\":", name);
    append_json_string(json, bytes_of(text ? text : ""));
}

// Every byte as one character, so that output which is not UTF-8 survives.
static void append_latin1_field(Buffer *json, const char *name, Bytes bytes) {
    Buffer text = {0};
    for (size_t i = 0; i < bytes.size; i++) {
        char encoded[4];
        buffer_append(&text, encoded, utf8_encode((unsigned char)bytes.data[i], encoded));
    }
    buffer_format(json, ",\"%s\":", name);
    append_json_string(json, buffer_bytes(&text));
    buffer_free(&text);
}

static void append_findings(Buffer *json, const Compilation *compilation, const RunResult *result) {
    buffer_append_text(json, ",\"diagnostics\":[");
    for (uint32_t i = 0; i < compilation->diagnostics.count; i++) {
        const Diagnostic *diagnostic = &compilation->diagnostics.items[i];
        buffer_format(json, "%s{\"severity\":\"%s\",\"line\":%u,\"column\":%u,", i ? "," : "",
                      severity_name(diagnostic->severity), diagnostic->line, diagnostic->column);
        append_text_field(json, "file", diagnostic->file);
        buffer_append_byte(json, ',');
        append_text_field(json, "message", diagnostic->message);
        buffer_append_byte(json, '}');
    }
    buffer_append_text(json, "],\"leaks\":[");
    for (uint32_t i = 0; i < result->leaks.count; i++) {
        const Leak *leak = &result->leaks.items[i];
        buffer_format(json, "%s{\"bytes\":%" PRIu64 ",\"blocks\":%" PRIu64 ",\"line\":%u}",
                      i ? "," : "", leak->bytes, leak->blocks, leak->line);
    }
    buffer_format(json, "],\"fault\":{\"kind\":\"%s\",\"backtrace\":[",
                  fault_kind_name(result->fault.kind));
    for (uint32_t i = 0; i < result->fault.backtrace.count; i++) {
        buffer_format(json, "%s{\"line\":%u,", i ? "," : "", result->fault.backtrace.items[i].line);
        append_text_field(json, "function", result->fault.backtrace.items[i].function);
        buffer_append_byte(json, '}');
    }
    buffer_append_text(json, "],");
    append_text_field(json, "message", result->fault.message);
    buffer_append_byte(json, '}');
}

static void append_raw_field(Buffer *json, const char *name, Bytes value) {
    if (value.size) {
        buffer_format(json, ",\"%s\":", name);
        buffer_append(json, value.data, value.size);
    }
}

static const char *engine_name(const RunResult *result) {
    return result->engine == ENGINE_JIT ? "jit" : "interpreter";
}

static void print_json(const Compilation *compilation, const RunResult *result) {
    Buffer json = {0};
    buffer_format(&json,
                  "{\"status\":\"%s\",\"exit_code\":%d,\"return_value\":%" PRId64
                  ",\"cycles\":%" PRIu64 ",\"heap_bytes\":%" PRIu64 ",\"stack_bytes\":%" PRIu64
                  ",\"engine\":\"%s\"",
                  status_name(result->status), result->exit_code, result->return_value,
                  result->cycles, result->heap_bytes, result->stack_bytes, engine_name(result));
    append_latin1_field(&json, "stdout", result->output);
    append_latin1_field(&json, "stderr", result->error_output);
    append_findings(&json, compilation, result);
    append_raw_field(&json, "trace", result->trace_json);
    append_raw_field(&json, "profile", result->profile_json);
    buffer_append_text(&json, "}\n");
    print_bytes(stdout, buffer_bytes(&json));
    buffer_free(&json);
}

static void print_text(const Job *job, const Compilation *compilation, const RunResult *result) {
    print_bytes(stderr, compilation->text);
    print_bytes(stdout, result->trace_json.size ? result->trace_json : result->output);
    print_bytes(stderr, result->error_output);
    print_bytes(stderr, result->profile_json);
    if (result->fault.message)
        fprintf(stderr, "%s: %s: %s\n", status_name(result->status),
                fault_kind_name(result->fault.kind), result->fault.message);
    for (uint32_t i = 0; i < result->fault.backtrace.count; i++) {
        const BacktraceEntry *entry = &result->fault.backtrace.items[i];
        fprintf(stderr, "  in %s at %s:%u\n", entry->function, entry->file, entry->line);
    }
    for (uint32_t i = 0; i < result->leaks.count; i++)
        fprintf(stderr, "leak: %" PRIu64 " bytes from line %u\n", result->leaks.items[i].bytes,
                result->leaks.items[i].line);
    if (job->wants_stats)
        fprintf(stderr,
                "status=%s cycles=%" PRIu64 " heap=%" PRIu64 " stack=%" PRIu64 " engine=%s\n",
                status_name(result->status), result->cycles, result->heap_bytes,
                result->stack_bytes, engine_name(result));
}

static int report(const Job *job, const Compilation *compilation, const RunResult *result) {
    if (job->wants_json) {
        print_json(compilation, result);
        return 0;
    }
    print_text(job, compilation, result);
    if (result->status == STATUS_EXITED || result->status == STATUS_COMPILE_ERROR)
        return result->exit_code;
    return 128 + (result->fault.signal ? result->fault.signal : SIGKILL);
}

static int export_program(const Job *job, const Program *program) {
    Buffer bytes = {0};
    FILE *stream = job->emit_path ? fopen(job->emit_path, "wb") : stdout;
    if (!stream)
        die(job->emit_path);
    if (job->emit_path)
        module_write(program->module, &bytes);
    else
        write_listing(program, &bytes);
    print_bytes(stream, buffer_bytes(&bytes));
    buffer_free(&bytes);
    return fclose(stream) == 0 ? 0 : 2;
}

static int run_program(Job *job, const Compilation *compilation) {
    Machine *machine = machine_create(true);
    if (!machine)
        die("machine");
    if (!isatty(STDIN_FILENO))
        job->run.input = read_all(&job->arena, stdin);
    int exit_code = report(job, compilation, machine_run(machine, compilation->program, &job->run));
    machine_destroy(machine);
    return exit_code;
}

int main(int argc, char **argv) {
    Job job = {.run = {.limits = DEFAULT_LIMITS, .clock = 1700000000, .trace.steps = 1000}};
    parse_arguments(&job, argc, argv);
    Compiler *compiler = compiler_create();
    Compilation *compilation = compiler ? compile(compiler, &job.compile) : NULL;
    if (!compilation)
        die("compiler");
    int exit_code;
    if (!compilation->program)
        exit_code =
            report(&job, compilation, &(RunResult){.status = STATUS_COMPILE_ERROR, .exit_code = 1});
    else if (job.wants_listing || job.emit_path)
        exit_code = export_program(&job, compilation->program);
    else
        exit_code = run_program(&job, compilation);
    compilation_destroy(compilation);
    compiler_destroy(compiler);
    arena_release(&job.arena);
    return exit_code;
}
