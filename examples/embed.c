// Runs a C program inside this one, with a function of ours for it to call, and then steps it.
//
//   cc embed.c $(pkg-config --cflags --libs cloche) -o embed
#include <cloche.h>
#include <stdio.h>

static const char source[] = "#include <stdio.h>\n"
                             "int roll(int sides);\n"
                             "int main(void) {\n"
                             "    int total = roll(6) + roll(6);\n"
                             "    printf(\"rolled %d\\n\", total);\n"
                             "}\n";

static cloche_value roll(cloche_call *call, const cloche_value *arguments, void *user) {
    int *rolls = user;
    if (arguments[0].i32 < 1) {
        cloche_abort(call, "a die needs sides");
        return (cloche_value){0};
    }
    return (cloche_value){.i32 = ++*rolls % arguments[0].i32 + 1};
}

static bool show_run(const cloche_program *program, cloche_stepping stepping) {
    cloche_run *run =
        cloche_start(program, &(cloche_options){.cycle_limit = 100000, .stepping = stepping});
    for (cloche_position at; run && cloche_step(run, &at);)
        printf("%s, line %u\n", at.function, at.line);
    const cloche_result *result = run ? cloche_finish(run) : NULL;
    if (result)
        printf("%s: %s", result->status, result->output.data);
    bool has_run = result && result->exit_code == 0;
    cloche_run_destroy(run);
    return has_run;
}

int main(void) {
    int rolls = 0;
    cloche_context *context = cloche_create();
    if (!context || !cloche_register(context, "roll", "i:i", roll, &rolls))
        return 1;
    cloche_program *program =
        cloche_compile(context, "c", &(cloche_file){"dice.c", source, sizeof source - 1}, 1);
    if (!program)
        return 1;
    fputs(cloche_compile_output(program), stderr);
    bool has_run = show_run(program, CLOCHE_STEP_NONE) && show_run(program, CLOCHE_STEP_LINE);
    cloche_program_destroy(program);
    cloche_destroy(context);
    return has_run ? 0 : 1;
}
