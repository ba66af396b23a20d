// Looks over the bytecode before any of it is translated: who calls whom, where the loops are,
// and what else the inliner wants to know.
#include "vm/jit/jit.h"

// The call graph has one more vertex, which stands for every indirect call.
typedef struct {
    uint32_t next_edge; // a pc, or for that vertex a function
    uint32_t order, lowest_reached;
    bool is_open;
} Vertex;

typedef struct {
    Jit *jit;
    uint32_t indirect;
    Vertex *vertices;
    uint32_t *path, *open;
    uint32_t depth, open_count, visited, ranks;
} Survey;

// These read or set the host's floating-point state, which compiled code assumes is the default.
static bool uses_float_environment(const char *name) {
    return strncmp(name, "fe", 2) == 0 && strncmp(name, "feof", 4) != 0 &&
           strncmp(name, "ferror", 6) != 0;
}

static void note_edge(FunctionFacts *facts, int32_t *depth_changes, uint32_t from, uint32_t to) {
    InstructionFacts *target = &facts->instructions[to];
    target->ways_in += target->ways_in < 2;
    if (to <= from) {
        depth_changes[to]++;
        depth_changes[from + 1]--;
        facts->has_loop = true;
    }
}

static bool returns_result_of(const Jit *jit, const Function *function, uint32_t call) {
    enum { MOST_STEPS = 6 };
    const Instruction *next = &function->code.items[call + 1];
    for (int i = 0; i < MOST_STEPS && (next->op == OP_JUMP || next->op == OP_NOP); i++)
        next = next->op == OP_JUMP ? &function->code.items[next->a] : next + 1;
    return next->op == OP_RETURN &&
           function_signature(jit->program->module, function)->result != SCALAR_VOID;
}

// As the last steps of `a && b` do. Translated again for each way in, they leave branches that
// convert_branches knows.
static bool only_gives_constant(const Function *function, const FunctionFacts *facts, uint32_t pc) {
    const Instruction *code = function->code.items;
    if (code[pc].op != OP_CONST)
        return false;
    uint32_t next = pc + 1;
    if (code[next].op == OP_JUMP && facts->instructions[next].ways_in < 2)
        next = code[next].a;
    return next > pc && facts->instructions[next].ways_in == 2 && code[next].op != OP_CONST;
}

static void survey_function(Jit *jit, uint32_t index) {
    const VerifiedFunction *verified = &jit->program->functions[index];
    const Function *function = verified->function;
    FunctionFacts *facts = &jit->facts[index];
    uint32_t count = function->code.count;
    if (verified->builtin && uses_float_environment(verified->builtin->name))
        give_up(jit);
    facts->is_local_set = ARENA_ARRAY(&jit->arena, bool, function->locals.count);
    facts->instructions = ARENA_ARRAY(&jit->arena, InstructionFacts, count + 1);
    facts->instructions[0].ways_in = 1;
    int32_t *depth_changes = scratch_array(jit, count + 1, sizeof(int32_t));
    for (uint32_t pc = 0; pc < count; pc++) {
        const Instruction *instruction = &function->code.items[pc];
        if (!verified->stacks[pc])
            continue;
        facts->size += opcode_info[instruction->op].cycles > 0;
        if (opcode_falls_through(instruction->op))
            note_edge(facts, depth_changes, pc, pc + 1);
        if (opcode_info[instruction->op].operands == OPERANDS_TARGET) {
            note_edge(facts, depth_changes, pc, instruction->a);
        } else if (instruction->op == OP_SWITCH) {
            // The search for a case may come to a target by several ways.
            const SwitchTable *table = &function->switches.items[instruction->a];
            spend_work(jit, table->cases.count);
            facts->size += table->cases.count;
            for (uint32_t i = 0; i < table->cases.count; i++)
                facts->instructions[table->cases.items[i].target].ways_in = 2;
            facts->instructions[table->default_target].ways_in = 2;
        } else if (instruction->op == OP_CALL && instruction->a == index) {
            facts->instructions[pc].is_tail_call = returns_result_of(jit, function, pc);
            facts->tail_calls += facts->instructions[pc].is_tail_call;
        } else if (instruction->op == OP_SET) {
            facts->is_local_set[instruction->a] = true;
        } else if (instruction->op == OP_REM && pc > 0 && instruction[-1].op != OP_CONST) {
            facts->divides_by_variable = true;
        }
    }
    int32_t depth = 0;
    for (uint32_t pc = 0; pc < count; pc++) {
        if (verified->stacks[pc] && only_gives_constant(function, facts, pc))
            facts->instructions[pc].ways_in = 1;
        depth += depth_changes[pc];
        facts->instructions[pc].loop_depth = min_u64(depth, UINT8_MAX);
    }
}

static uint32_t next_callee(Survey *survey, uint32_t caller) {
    const Program *program = survey->jit->program;
    uint32_t *next = &survey->vertices[caller].next_edge;
    if (caller == survey->indirect) {
        while (*next < survey->indirect)
            if (program->functions[(*next)++].is_address_taken)
                return *next - 1;
        return NO_INDEX;
    }
    const VerifiedFunction *verified = &program->functions[caller];
    while (*next < verified->function->code.count) {
        const Instruction *instruction = &verified->function->code.items[*next];
        if (!verified->stacks[(*next)++])
            continue;
        if (instruction->op == OP_CALL)
            return instruction->a;
        if (instruction->op == OP_CALL_INDIRECT)
            return survey->indirect;
    }
    return NO_INDEX;
}

static void visit(Survey *survey, uint32_t index) {
    survey->visited++;
    survey->vertices[index] =
        (Vertex){.order = survey->visited, .lowest_reached = survey->visited, .is_open = true};
    survey->path[survey->depth++] = survey->open[survey->open_count++] = index;
    survey->jit->facts[index].is_reachable = true;
    if (index != survey->indirect)
        survey_function(survey->jit, index);
}

static void close_component(Survey *survey, uint32_t root) {
    bool is_cycle = survey->open[survey->open_count - 1] != root;
    uint32_t member;
    do {
        member = survey->open[--survey->open_count];
        survey->vertices[member].is_open = false;
        survey->jit->facts[member].is_recursive |= is_cycle;
        survey->jit->facts[member].rank = survey->ranks;
        if (member != survey->indirect && survey->jit->facts[member].is_recursive)
            find_base_case(survey->jit, member);
    } while (member != root);
    survey->ranks++;
}

static void note_call(Survey *survey, uint32_t caller, uint32_t callee) {
    FunctionFacts *facts = survey->jit->facts;
    Vertex *from = &survey->vertices[caller];
    const Vertex *to = &survey->vertices[callee];
    if (to->is_open && to->lowest_reached < from->lowest_reached)
        from->lowest_reached = to->lowest_reached;
    facts[callee].call_sites++;
    facts[caller].is_recursive |= caller == callee;
    facts[caller].calls_to_itself += caller == callee;
    facts[caller].divides_by_variable |= facts[callee].divides_by_variable;
}

// Tarjan's search for strongly connected components, without recursion.
void survey_program(Jit *jit) {
    uint32_t count = jit->program->module->functions.count + 1;
    Survey survey = {.jit = jit, .indirect = count - 1};
    jit->facts = ARENA_ARRAY(&jit->arena, FunctionFacts, count);
    survey.vertices = scratch_array(jit, count, sizeof(Vertex));
    survey.path = scratch_array(jit, count, sizeof(uint32_t));
    survey.open = scratch_array(jit, count, sizeof(uint32_t));
    visit(&survey, jit->program->module->entry);
    while (survey.depth) {
        uint32_t caller = survey.path[survey.depth - 1], callee = next_callee(&survey, caller);
        if (callee == NO_INDEX) {
            if (survey.vertices[caller].lowest_reached == survey.vertices[caller].order)
                close_component(&survey, caller);
            if (--survey.depth)
                note_call(&survey, survey.path[survey.depth - 1], caller);
        } else if (survey.vertices[callee].order) {
            note_call(&survey, caller, callee);
        } else {
            visit(&survey, callee);
        }
    }
}
