// Lays out a function's cells, and decides which of its locals start without a value.
#include "vm/check/checker.h"

enum { MAX_COUNT = 1 << 26, LONGEST_INITIALIZER = 256 };

void require_small_enough(Checker *checker, const Function *function, uint64_t count) {
    if (count >= MAX_COUNT)
        machine_fault(checker->machine, FAULT_MEMORY_LIMIT, "%s is too big for checked mode",
                      function->name);
}

// Whether its scope opens with a step that sets it, on the line that declares it. Other locals,
// such as those of hand-written assembly, may rely on starting as zero.
static bool has_initializer(const Function *function, const Variable *variable) {
    const Instruction *code = function->code.items;
    uint32_t start = variable->scope_start;
    if (variable->storage != STORAGE_LOCAL || variable->is_parameter ||
        start >= function->code.count || !(code[start].flags & FLAG_STEP) ||
        function->positions.items[start].line != variable->declared.line)
        return false;
    uint32_t end = min_u64(function->code.count, start + LONGEST_INITIALIZER);
    for (uint32_t pc = start; pc < end && (pc == start || !(code[pc].flags & FLAG_STEP)); pc++)
        if (code[pc].op == OP_SET && code[pc].a == variable->index)
            return true;
    return false;
}

// A jump can pass over a declaration, so a local that is ever unset starts that way.
static const uint32_t *mark_unassigned(Arena *arena, Routine *routine) {
    const Function *function = routine->function;
    Cell *cells = ARENA_ARRAY(arena, Cell, routine->first_operand_cell);
    uint32_t *declarations = ARENA_ARRAY(arena, uint32_t, function->code.count);
    for (uint32_t pc = 0; pc < function->code.count; pc++) {
        declarations[pc] = NO_INDEX;
        if (function->code.items[pc].op == OP_UNSET && routine->verified->stacks[pc])
            cells[routine->local_cells[function->code.items[pc].a]] = NEVER_ASSIGNED_CELL;
    }
    for (uint32_t i = 0; i < function->variables.count; i++) {
        const Variable *variable = &function->variables.items[i];
        if (has_initializer(function, variable)) {
            cells[routine->local_cells[variable->index]] = NEVER_ASSIGNED_CELL;
            declarations[variable->scope_start] = variable->index;
        }
    }
    routine->initial_cells = cells;
    return declarations;
}

const uint32_t *lay_out_cells(Checker *checker, Routine *routine) {
    Arena *arena = &checker->machine->arena;
    const VerifiedFunction *verified = routine->verified;
    const Function *function = routine->function;
    require_small_enough(checker, function,
                         2ULL * function->locals.count + function->objects.count);
    uint32_t *local_cells = ARENA_ARRAY(arena, uint32_t, function->locals.count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < function->locals.count; i++) {
        local_cells[i] = count;
        count += class_slots(scalar_class(function->locals.items[i]));
    }
    routine->local_cells = local_cells;
    routine->parameter_cells = verified->parameter_slots;
    routine->first_object_cell = count;
    routine->first_operand_cell = count + function->objects.count;
    routine->cell_count = routine->first_operand_cell + verified->max_stack_slots + 2;
    Scalar result = function_signature(checker->module, function)->result;
    routine->needs_cleanup = function->objects.count || verified->uses_alloca ||
                             verified->uses_setjmp || class_slots(scalar_class(result)) == 2;
    return mark_unassigned(arena, routine);
}
