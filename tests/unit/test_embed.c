// libcloche through its public header.
#include "embed/cloche.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { THREADS = 4, RUNS_PER_THREAD = 12 };

#ifdef __x86_64__
#define FASTEST_ENGINE CLOCHE_ENGINE_JIT
#else
#define FASTEST_ENGINE CLOCHE_ENGINE_INTERPRETER
#endif

// As the first test finds it, for the others to put back.
static struct sigaction jit_handler;

static void restore_jit_handlers(void) {
    assert_int_equal(sigaction(SIGSEGV, &jit_handler, NULL), 0);
    assert_int_equal(sigaction(SIGFPE, &jit_handler, NULL), 0);
}

static cloche_value shout(cloche_call *call, const cloche_value *arguments, void *user) {
    (void)user;
    const char *text = cloche_string(call, arguments[0].pointer);
    size_t length = text ? strlen(text) : 0;
    char *letters = text ? cloche_write(call, arguments[0].pointer, length) : NULL;
    for (size_t i = 0; letters && i < length; i++)
        letters[i] &= ~0x20;
    return (cloche_value){.u64 = length};
}

static cloche_value spend(cloche_call *call, const cloche_value *arguments, void *user) {
    (void)user;
    if (arguments[1].f64 < 0)
        cloche_abort(call, "no debts");
    cloche_charge(call, arguments[0].u64);
    return (cloche_value){.f64 = arguments[1].f64 / 2};
}

static int create_context(void **state) {
    *state = cloche_create();
    return !cloche_register(*state, "shout", "z:p", shout, NULL) ||
           !cloche_register(*state, "spend", "d:zd", spend, NULL);
}

static int destroy_context(void **state) {
    cloche_destroy(*state);
    return 0;
}

static cloche_program *compile_text(const cloche_context *context, const char *text) {
    return cloche_compile(context, NULL, &(cloche_file){"main.c", text, strlen(text)}, 1);
}

// "status kind line exit_code output"
static void summarise(const cloche_program *program, const cloche_options *options,
                      char summary[200]) {
    cloche_run *run = cloche_start(program, options);
    const cloche_result *result = cloche_finish(run);
    snprintf(summary, 200, "%s %s %u %d %s", result->status,
             result->fault.kind ? result->fault.kind : "-", result->fault.line, result->exit_code,
             result->output.data);
    cloche_run_destroy(run);
}

static void expect_run(void **state, const char *text, cloche_options options,
                       const char *expected) {
    restore_jit_handlers();
    cloche_program *program = compile_text(*state, text);
    for (options.engine = CLOCHE_ENGINE_AUTO; options.engine <= CLOCHE_ENGINE_JIT;
         options.engine++) {
        char summary[200];
        summarise(program, &options, summary);
        assert_string_equal(summary, expected);
    }
    cloche_program_destroy(program);
}

static void runs_with_input_and_arguments(void **state) {
    const char *arguments[] = {"word"};
    expect_run(state,
               "#include <stdio.h>\nint main(int argc, char **argv) { int n; scanf(\"%d\", &n); "
               "printf(\"%s %d\", argv[1], n); return argc; }",
               (cloche_options){.input = {"41", 2}, .arguments = arguments, .argument_count = 1},
               "exited - 0 2 word 41");
}

static void meets_limits(void **state) {
    const char *endless = "int main(void) { for (;;); }";
    expect_run(state, endless, (cloche_options){.cycle_limit = 1000},
               "cycle_limit cycle_limit 1 -1 ");
    expect_run(state, endless, (cloche_options){.cycle_limit = UINT64_MAX, .time_limit_ms = 1},
               "time_limit time_limit 1 -1 ");
}

static void host_functions_reach_guest_memory_safely(void **state) {
    const char *declarations =
        "#include <stdio.h>\nunsigned long shout(char *); double spend(unsigned long, double);\n";
    static const char *const cases[][2] = {
        {"char s[] = \"hey\"; int n = shout(s); printf(\"%s %g\", s, spend(1, 5)); return n;",
         "exited - 0 3 HEY 2.5"},
        {"shout(0);", "runtime_error null_dereference 3 -1 "},
        {"shout(\"literal\");", "runtime_error read_only_write 3 -1 "},
        {"spend(-1, 0);", "cycle_limit cycle_limit 3 -1 "},
        {"spend(1, -1);", "runtime_error abort 3 -1 "},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[300];
        snprintf(text, sizeof text, "%sint main(void) { %s }", declarations, cases[i][0]);
        expect_run(state, text, (cloche_options){0}, cases[i][1]);
    }
}

static void refuses_bad_registrations(void **state) {
    assert_false(cloche_register(*state, "shout", "z:p", shout, NULL));
    assert_false(cloche_register(*state, "other", "", shout, NULL));
    assert_false(cloche_register(*state, "other", "i:v", shout, NULL));
    assert_false(cloche_register(*state, "other", "ii", shout, NULL));
}

static void reports_diagnostics(void **state) {
    cloche_program *program = compile_text(*state, "int main(void) {\n    return missing;\n}\n");
    size_t count;
    const cloche_diagnostic *diagnostics = cloche_diagnostics(program, &count);
    assert_false(cloche_compiled(program));
    assert_int_equal(count, 1);
    assert_int_equal(diagnostics->line, 2);
    assert_int_equal(diagnostics->column, 12);
    assert_non_null(strstr(cloche_compile_output(program), "main.c:2:12: error:"));
    assert_null(cloche_listing(program));
    char summary[200];
    summarise(program, NULL, summary);
    assert_string_equal(summary, "compile_error - 0 -1 ");
    cloche_program_destroy(program);

    program = cloche_compile(*state, "cobol", &(cloche_file){"a", "", 0}, 1);
    assert_non_null(strstr(cloche_compile_output(program), "language"));
    cloche_program_destroy(program);
}

static void bytecode_and_listing_compile_again(void **state) {
    cloche_program *original = compile_text(
        *state, "double spend(unsigned long, double); int main(void) { return spend(1, 14); }");
    size_t size;
    char *forms[] = {cloche_bytecode(original, &size), cloche_listing(original)};
    cloche_program_destroy(original);
    for (int i = 0; i < 2; i++) {
        cloche_program *again =
            cloche_compile(*state, i ? "asm" : "bytecode",
                           &(cloche_file){"again", forms[i], i ? strlen(forms[i]) : size}, 1);
        free(forms[i]);
        char summary[200];
        summarise(again, NULL, summary);
        assert_string_equal(summary, "exited - 0 7 ");
        cloche_program_destroy(again);
    }
}

static void steps_and_then_finishes(void **state) {
    cloche_program *program =
        compile_text(*state, "int main(void) {\n int n = 6;\n n *= 7;\n return n;\n}\n");
    cloche_options options = {.stepping = CLOCHE_STEP_LINE};
    cloche_run *run = cloche_start(program, &options), *abandoned = cloche_start(program, &options);
    cloche_position at = {0};
    assert_null(cloche_step_state(run));
    assert_true(cloche_step(abandoned, NULL));
    while (at.line != 3)
        assert_true(cloche_step(run, &at));
    assert_string_equal(at.function, "main");
    assert_non_null(strstr(cloche_step_state(run), "\"value\":6"));
    assert_true(cloche_step(run, &at));
    assert_int_equal(at.line, 4);
    assert_non_null(strstr(cloche_step_state(run), "\"value\":42"));
    assert_int_equal(cloche_finish(run)->exit_code, 42);
    assert_false(cloche_step(run, &at));
    cloche_run_destroy(abandoned);
    cloche_run_destroy(run);
    cloche_program_destroy(program);
}

// Returns NULL, or the context if a result was wrong.
static void *compile_and_run_often(void *context) {
    bool is_right = true;
    for (int i = 0; i < RUNS_PER_THREAD; i++) {
        char text[300], summary[200], expected[100];
        snprintf(text, sizeof text,
                 "#include <stdio.h>\nint *none; int main(void) { long sum = 0; for (int i = 0; i "
                 "< %d; i++) sum += i; printf(\"%%ld\", sum); return %s; }",
                 1000 * i, i % 2 ? "*none" : "0");
        cloche_program *program = compile_text(context, text);
        summarise(program, &(cloche_options){.engine = i % 3}, summary);
        snprintf(expected, sizeof expected, "%s %ld",
                 i % 2 ? "runtime_error null_dereference 2 -1" : "exited - 0 0",
                 1000L * i * (1000 * i - 1) / 2);
        is_right &= strcmp(summary, expected) == 0;
        cloche_program_destroy(program);
    }
    return is_right ? NULL : context;
}

static cloche_engine engine_of_a_crash(const cloche_context *context) {
    cloche_program *program = compile_text(context, "int *none; int main(void) { return *none; }");
    cloche_run *run = cloche_start(program, &(cloche_options){.engine = CLOCHE_ENGINE_JIT});
    const cloche_result *result = cloche_finish(run);
    assert_string_equal(result->fault.kind, "null_dereference");
    cloche_engine engine = result->engine;
    cloche_run_destroy(run);
    cloche_program_destroy(program);
    return engine;
}

// cmocka installs handlers of its own before each test.
static void interprets_once_its_signal_handlers_are_replaced(void **state) {
    assert_int_equal(engine_of_a_crash(*state), CLOCHE_ENGINE_INTERPRETER);
    restore_jit_handlers();
    assert_int_equal(engine_of_a_crash(*state), FASTEST_ENGINE);
}

static void works_from_several_threads(void **state) {
    assert_int_equal(engine_of_a_crash(*state), FASTEST_ENGINE);
    sigaction(SIGSEGV, NULL, &jit_handler);
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, compile_and_run_often, *state), 0);
    for (int i = 0; i < THREADS; i++) {
        void *failure;
        pthread_join(threads[i], &failure);
        assert_null(failure);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(works_from_several_threads),
        cmocka_unit_test(interprets_once_its_signal_handlers_are_replaced),
        cmocka_unit_test(runs_with_input_and_arguments),
        cmocka_unit_test(meets_limits),
        cmocka_unit_test(host_functions_reach_guest_memory_safely),
        cmocka_unit_test(refuses_bad_registrations),
        cmocka_unit_test(reports_diagnostics),
        cmocka_unit_test(bytecode_and_listing_compile_again),
        cmocka_unit_test(steps_and_then_finishes),
    };
    return cmocka_run_group_tests(tests, create_context, destroy_context);
}
