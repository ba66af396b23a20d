// Compiles and runs the fuzzers' inputs.
#include "tests/fuzz/harness.h"

#include "base/map.h"
#include "base/text.h"
#include "vm/listing.h"
#include "vm/module_file.h"

// libFuzzer passes no context, and making these for each input would take most of its time.
static Compiler *compiler;
static Machine *machine;

Compilation *compile_input(Language language, Bytes source) {
    if (!compiler)
        compiler = compiler_create();
    InputFile file = {"main.c", source, true};
    CompileOptions options = {
        .language = language, .files = &file, .file_count = 1, .memory_limit_bytes = 32 * MIB};
    Compilation *compilation = compile(compiler, &options);
    REQUIRE(compilation, "no memory to compile in");
    bool has_error = false;
    for (uint32_t i = 0; i < compilation->diagnostics.count; i++) {
        const Diagnostic *diagnostic = &compilation->diagnostics.items[i];
        has_error |= diagnostic->severity == SEVERITY_ERROR;
        REQUIRE(strncmp(diagnostic->message, "internal error", 14) != 0, "%s", diagnostic->message);
    }
    REQUIRE(has_error == !compilation->program, "a program goes with having no error");
    return compilation;
}

const RunResult *run_briefly(const Program *program, RunOptions options) {
    if (!machine)
        machine = machine_create(false);
    REQUIRE(machine, "no memory for a machine");
    options.limits = (Limits){
        .cycles = 200000, .heap_bytes = MIB, .stack_bytes = 256 * KIB, .output_bytes = 16 * KIB};
    const RunResult *result = machine_run(machine, program, &options);
    REQUIRE(result->status != STATUS_INTERNAL_ERROR, "%s", result->fault.message);
    return result;
}

static void compare_engines(const Program *program, RunOptions options) {
    options.engine = ENGINE_INTERPRETER;
    RunResult interpreted = *run_briefly(program, options);
    uint32_t output_hash = hash_bytes(interpreted.output.data, interpreted.output.size);
    options.engine = ENGINE_JIT;
    const RunResult *compiled = run_briefly(program, options);
    if (interpreted.status != STATUS_EXITED)
        return;
    REQUIRE(compiled->status == STATUS_EXITED, "only the JIT failed: %s", compiled->fault.message);
    REQUIRE(compiled->exit_code == interpreted.exit_code &&
                compiled->cycles == interpreted.cycles &&
                hash_bytes(compiled->output.data, compiled->output.size) == output_hash,
            "the engines disagree");
}

void exercise(Language language, Bytes source) {
    Compilation *compilation = compile_input(language, source);
    const Program *program = compilation->program;
    if (program) {
        Buffer text = {0};
        write_listing(program, &text);
        module_write(program->module, &text);
        buffer_free(&text);
        RunOptions options = {.input = bytes_of("3 14 15\nsome words\n")};
        RunOptions traced = options;
        // The size picks the kind of trace, so that each input has one and mutations reach all.
        traced.trace = (TraceOptions){.level = source.size % 3 ? TRACE_LINE : TRACE_INSTRUCTION,
                                      .format = source.size % 3 == 1 ? TRACE_FORMAT_PYTHONTUTOR
                                                                     : TRACE_FORMAT_CLOCHE,
                                      .from = source.size % 16,
                                      .steps = 6};
        traced.profile = source.size % 2;
        // The JIT takes it that an access stays inside its object, so the engines have to agree
        // only on a program that checked mode passes. The others must still not bring it down.
        if (run_briefly(program, traced)->status == STATUS_EXITED) {
            compare_engines(program, options);
        } else {
            run_briefly(program,
                        (RunOptions){.input = options.input, .engine = ENGINE_INTERPRETER});
            run_briefly(program, (RunOptions){.input = options.input, .engine = ENGINE_JIT});
        }
    }
    compilation_destroy(compilation);
}
