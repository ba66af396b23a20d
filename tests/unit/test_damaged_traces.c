// A module whose debug information lies, or whose code forges pointers, still ends as a run does
// and gives a trace that is JSON. CLOCHE_TEST_ROUNDS asks for more rounds.
#include "base/text.h"
#include "compiler/compile.h"
#include "sandbox/json_text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

static const char SOURCE[] =
    "#include <setjmp.h>\n"
    "#include <stdio.h>\n"
    "#include <stdlib.h>\n"
    "#include <string.h>\n"
    "enum kind { LEAF, BRANCH };\n"
    "struct node { enum kind kind; char name[6]; int low : 3; union { long n; double d; };\n"
    "              struct node *next; short rest[]; };\n"
    "struct pair { int a[2]; long double b; } pairs[3] = {{{1, 2}, 3}}, *middle = &pairs[1];\n"
    "jmp_buf back;\n"
    "struct pair make(int n) { int grid[n][n]; grid[1][1] = n; return pairs[grid[1][1] - 2]; }\n"
    "int order(const void *a, const void *b) { return *(int *)a - *(int *)b; }\n"
    "void leave(int depth) { char big[5000]; big[0] = 0; depth ? leave(depth - 1) : longjmp(back, "
    "1); }\n"
    "int main(int argc, char **argv) {\n"
    "    struct node *head = NULL;\n"
    "    for (int i = 0; i < 3; i++) {\n"
    "        struct node *node = malloc(sizeof *node + 4);\n"
    "        strcpy(node->name, \"abc\"), node->low = i, node->n = (long)head, node->next = head;\n"
    "        head = node;\n"
    "    }\n"
    "    struct pair pair = make(argc + 1);\n"
    "    qsort(pair.a, 2, sizeof(int), order);\n"
    "    if (!setjmp(back)) leave(2);\n"
    "    switch (head->low) { case 1: case 2: head = realloc(head, 99); }\n"
    "    printf(\"%s %d\\n\", ((struct node *)head->n)->name, pair.a[argc]);\n"
    "    free(head);\n"
    "}\n";

static uint64_t below(uint64_t *seed, uint64_t limit) {
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return (*seed >> 24) % max_u64(limit, 1);
}

static uint64_t awkward_number(uint64_t *seed) {
    static const uint64_t numbers[] = {0,          1,          2,          8,
                                       4096,       INT32_MAX,  1ULL << 31, UINT32_MAX,
                                       1ULL << 32, 1ULL << 56, INT64_MAX,  UINT64_MAX};
    return numbers[below(seed, COUNT_OF(numbers))] + below(seed, 2) * below(seed, 16);
}

static void damage_type(Module *module, uint64_t *seed) {
    DebugType *type = &module->types.items[below(seed, module->types.count)];
    DebugMember spare = {0};
    DebugMember *member =
        type->members.count ? &type->members.items[below(seed, type->members.count)] : &spare;
    // clang-format off
    switch (below(seed, 11)) {
    case 0: type->kind = below(seed, DEBUG_KIND_COUNT); break;
    case 1: type->scalar = below(seed, SCALAR_COUNT); break;
    case 2: type->size = awkward_number(seed); break;
    case 3: type->target = below(seed, module->types.count); break;
    case 4: type->length = awkward_number(seed); break;
    case 5: type->length_kind = below(seed, LENGTH_KIND_COUNT); break;
    case 6: member->type = below(seed, module->types.count); break;
    case 7: member->offset = (int64_t)awkward_number(seed); break;
    case 8: member->bit_width = below(seed, 129); break;
    case 9: member->bit_offset = below(seed, 256); break;
    default: member->name = "";
    }
    // clang-format on
}

static void damage_function(Module *module, uint64_t *seed) {
    Function *function;
    do
        function = &module->functions.items[below(seed, module->functions.count)];
    while (!function->variables.count);
    Variable *variable = &function->variables.items[below(seed, function->variables.count)];
    Instruction *instruction = &function->code.items[below(seed, function->code.count)];
    // clang-format off
    switch (below(seed, 12)) {
    case 0: variable->type = below(seed, module->types.count); break;
    case 1: variable->storage = below(seed, STORAGE_COUNT); break;
    case 2: variable->scope_start = awkward_number(seed); break;
    case 3: variable->scope_end = awkward_number(seed); break;
    case 4: function->result_type = below(seed, module->types.count); break;
    case 5: function->is_library = true; break;
    case 6: instruction->flags = below(seed, ALL_FLAGS + 1); break;
    case 7: instruction->a = below(seed, 2) ? instruction->a ^ 1 : awkward_number(seed); break;
    case 8: instruction->op += instruction->op >= OP_ADD && instruction->op < OP_SHL; break;
    default: instruction->b = operands_use_b(opcode_info[instruction->op].operands) ? (int64_t)awkward_number(seed) : 0;
    }
    // clang-format on
}

static const Program *damage(Module *module, uint64_t seed) {
    for (uint64_t count = 1 + below(&seed, 4); count > 0; count--)
        (below(&seed, 2) ? damage_type : damage_function)(module, &seed);
    VerifyError error;
    return verify_module(module, NULL, 0, &error);
}

static void damaged_modules_give_valid_traces(void **state) {
    (void)state;
    const char *asked = getenv("CLOCHE_TEST_ROUNDS");
    uint64_t rounds = asked ? strtoull(asked, NULL, 10) : 300, exits = 0, faults = 0;
    Compiler *compiler = compiler_create();
    Machine *machine = machine_create(false);
    InputFile file = {"main.c", bytes_of(SOURCE), true};
    for (uint64_t seed = 0; seed < rounds; seed++) {
        Compilation *compiled =
            compile(compiler, &(CompileOptions){.files = &file, .file_count = 1});
        assert_non_null(compiled->program);
        const Program *program = damage((Module *)compiled->program->module, seed * seed + seed);
        RunOptions options = {.limits = DEFAULT_LIMITS,
                              .trace = {seed % 3 ? TRACE_LINE : TRACE_INSTRUCTION,
                                        seed % 4 ? TRACE_FORMAT_CLOCHE : TRACE_FORMAT_PYTHONTUTOR,
                                        .from = seed % 40, .steps = 40}};
        options.limits.cycles = 20000;
        if (program) {
            const RunResult *result = machine_run(machine, program, &options);
            assert_int_not_equal(result->status, STATUS_INTERNAL_ERROR);
            assert_true(json_text_is_valid(result->trace_json));
            exits += result->status == STATUS_EXITED;
            faults += result->status == STATUS_RUNTIME_ERROR;
        }
        compilation_destroy(compiled);
    }
    assert_true(exits > rounds / 10 && faults > rounds / 50);
    machine_destroy(machine);
    compiler_destroy(compiler);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(damaged_modules_give_valid_traces)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
