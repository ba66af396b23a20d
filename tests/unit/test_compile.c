// The compiler's own interface: options, files, limits and the text of diagnostics.
#include "base/text.h"
#include "compiler/compile.h"

#include <cmocka.h>
#include <pthread.h>

static int create_compiler(void **state) {
    *state = compiler_create();
    return *state == NULL;
}

static int destroy_compiler(void **state) {
    compiler_destroy(*state);
    return 0;
}

static Compilation *compile_text(const Compiler *compiler, const char *source,
                                 CompileOptions options) {
    InputFile file = {"main.c", bytes_of(source), true};
    options.files = &file;
    options.file_count = 1;
    return compile(compiler, &options);
}

static void expect_text(Compilation *compilation, bool succeeds, const char *text) {
    assert_string_equal(compilation->text.data, text);
    assert_int_equal(compilation->program != NULL, succeeds);
    compilation_destroy(compilation);
}

static void caret_counts_characters_and_keeps_tabs(void **state) {
    Compilation *compilation = compile_text(*state, "\n\t\"é\" @\n", (CompileOptions){0});
    assert_int_equal(compilation->diagnostics.items[0].column, 6);
    expect_text(compilation, false,
                "main.c:2:6: error: stray '@' in program\n"
                "    2 | \t\"é\" @\n"
                "      | \t    ^\n");
}

static void control_characters_do_not_reach_the_terminal(void **state) {
    expect_text(compile_text(*state, "#error \"\033[2J\"", (CompileOptions){0}), false,
                "main.c:1:2: error: #error \"?[2J\"\n"
                "    1 | #error \"?[2J\"\n"
                "      |  ^\n");
}

static void defines_apply_in_order_and_stay_one_line(void **state) {
    const Define defines[] = {{"A", "1"},         {"A", NULL},   {"TWICE(x)", "2 * x"},
                              {"B", "3\n#error"}, {"C", "4 \\"}, {"D", "5"}};
    const char *source = "#if defined A || TWICE(B) != 6 || D != 5\n#error\n#endif\nint main() {}";
    CompileOptions options = {.defines = defines, .define_count = COUNT_OF(defines)};
    expect_text(compile_text(*state, source, options), true, "");
}

static void standard_sets_macros_and_trigraphs(void **state) {
    const char *source = "?\?=if __STDC_VERSION__ == 199901 && __STRICT_ANSI__\n"
                         "int linux; int main(void) ?\?< ?\?>\n#endif\n";
    expect_text(compile_text(*state, source, (CompileOptions){.standard = "c99"}), true, "");
    Compilation *refused = compile_text(*state, source, (CompileOptions){.standard = "c++17"});
    assert_null(refused->program);
    assert_non_null(strstr(refused->text.data, "unknown standard 'c++17'"));
    compilation_destroy(refused);
}

static void warnings_can_be_errors(void **state) {
    Compilation *compilation = compile_text(*state, "#warning\nint main(void) {}",
                                            (CompileOptions){.warnings_are_errors = true});
    assert_null(compilation->program);
    assert_int_equal(compilation->diagnostics.items[0].severity, SEVERITY_ERROR);
    compilation_destroy(compilation);
}

static void includes_start_beside_the_including_file(void **state) {
    const InputFile files[] = {
        {"src/main.c", bytes_of("#include \"a.h\"\nint main(void) { return A + B; }"), true},
        {"a.h", bytes_of("#error not the nearest"), false},
        {"src/a.h", bytes_of("#include \"../lib/b.h\"\n#define A 1"), false},
        {"./lib/b.h", bytes_of("#define B 2"), false},
    };
    CompileOptions options = {.files = files, .file_count = COUNT_OF(files)};
    expect_text(compile(*state, &options), true, "");
}

static void memory_limit_is_a_diagnostic(void **state) {
    const char *source = "#define A(x) x x x x x x x x\nA(A(A(A(A(A(;))))))";
    expect_text(compile_text(*state, source, (CompileOptions){.memory_limit_bytes = MIB}), false,
                "main.c: error: the program is too large to compile: the compiler may use 1 MiB "
                "of memory\n");
}

static void missing_main_is_named(void **state) {
    Compilation *compilation = compile_text(*state, "", (CompileOptions){0});
    assert_non_null(strstr(compilation->text.data, "main.c: error: undefined reference to 'main'"));
    compilation_destroy(compilation);
}

static void lack_of_source_files_is_named(void **state) {
    InputFile file = {"notes.txt", bytes_of("int main(void) {}"), false};
    expect_text(compile(*state, &(CompileOptions){.files = &file, .file_count = 1}), false,
                "cloche: error: there is no file to compile: none is named *.c\n");
}

static void only_what_is_used_is_linked(void **state) {
    const char *source = "#include <stdio.h>\n#include <stdlib.h>\nint main(void) { puts(\"\"); }";
    Compilation *compilation = compile_text(*state, source, (CompileOptions){0});
    assert_int_equal(compilation->program->module->functions.count, 3);
    compilation_destroy(compilation);
}

// Each round would fail if an earlier one, here or in another thread, had changed the prelude.
static void *compile_repeatedly(void *compiler) {
    const char *source = "#include <stdlib.h>\n#if RAND_MAX == 1\n#error\n#endif\n"
                         "#undef RAND_MAX\n#define RAND_MAX 1\nstruct tm { int own; } clock;\n"
                         "int main(void) { qsort(NULL, 0, 1, NULL); return clock.own; }";
    for (int i = 0; i < 50; i++) {
        Compilation *compilation = compile_text(compiler, source, (CompileOptions){0});
        bool succeeded = compilation->program;
        compilation_destroy(compilation);
        if (!succeeded)
            return NULL;
    }
    return compiler;
}

static void threads_share_one_compiler(void **state) {
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, compile_repeatedly, *state), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result;
        pthread_join(threads[i], &result);
        assert_non_null(result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(caret_counts_characters_and_keeps_tabs),
        cmocka_unit_test(control_characters_do_not_reach_the_terminal),
        cmocka_unit_test(defines_apply_in_order_and_stay_one_line),
        cmocka_unit_test(standard_sets_macros_and_trigraphs),
        cmocka_unit_test(warnings_can_be_errors),
        cmocka_unit_test(includes_start_beside_the_including_file),
        cmocka_unit_test(memory_limit_is_a_diagnostic),
        cmocka_unit_test(missing_main_is_named),
        cmocka_unit_test(lack_of_source_files_is_named),
        cmocka_unit_test(only_what_is_used_is_linked),
        cmocka_unit_test(threads_share_one_compiler),
    };
    return cmocka_run_group_tests(tests, create_compiler, destroy_compiler);
}
