// Following unset values back to where they were read, to name that place when one is used.
#include "vm/check/unset.h"

#include "vm/check/expression.h"
#include "vm/check/wording.h"

uint32_t new_origin(Checker *checker, uint64_t pointer) {
    uint32_t serial = ++checker->origin_count;
    checker->origins[serial % RECENT_ORIGINS] =
        (UnsetOrigin){serial, frame_instruction_address(checker->frame), pointer};
    return serial;
}

// NULL once it has been forgotten.
static const UnsetOrigin *find_origin(const Checker *checker, uint32_t serial) {
    const UnsetOrigin *origin = &checker->origins[serial % RECENT_ORIGINS];
    return serial && origin->serial == serial ? origin : NULL;
}

void note_unset_store(Checker *checker, uint32_t address, const Cell *cell) {
    checker->unset_stores[address / 8 % RECENT_ORIGINS] =
        (UnsetStore){address, origin_of(checker, cell)};
}

bool is_missing_result(const Checker *checker, const Cell *cell) {
    const UnsetOrigin *origin = find_origin(checker, origin_of(checker, cell));
    return origin && !origin->pointer;
}

static uint32_t find_get(const Frame *frame, uint32_t cell) {
    const Instruction *code = frame->routine->function->code.items;
    for (uint32_t pc = frame_pc(frame) + 1; pc-- > 0;)
        if (code[pc].op == OP_GET && frame->routine->local_cells[code[pc].a] == cell)
            return pc;
    return NO_INDEX;
}

void check_unassigned(Checker *checker, const Cell *cell) {
    const Frame *frame = checker->frame;
    if (cell - frame->cells >= frame->routine->first_object_cell)
        return;
    const Function *function = frame->routine->function;
    uint32_t pc = find_get(frame, cell - frame->cells);
    // `(void)x` reads nothing.
    if (pc == NO_INDEX || function->code.items[pc + 1].op == OP_DROP)
        return;
    checker->blamed_pc = pc;
    const Variable *variable =
        find_variable(function, STORAGE_LOCAL, function->code.items[pc].a, pc);
    if (!variable)
        machine_fault(checker->machine, FAULT_UNINITIALIZED_READ,
                      "a local is read before it is given a value");
    machine_fault(checker->machine, FAULT_UNINITIALIZED_READ,
                  "%s is read before it is given a value (declared on %s)", variable->name,
                  line_words(checker, variable->declared));
}

static _Noreturn void fault_missing_result(Checker *checker, Site site) {
    const Function *function = &checker->module->functions.items[site.function];
    const Instruction *code = function->code.items;
    uint32_t consumer = code[site.pc].op == OP_CONST ? find_consumer(checker, site) : NO_INDEX;
    if (consumer != NO_INDEX && code[consumer].op == OP_CALL)
        machine_fault(
            checker->machine, FAULT_BAD_CALL,
            "%s uses an argument that the call on %s left out, or gave with the wrong type",
            checker->module->functions.items[code[consumer].a].name,
            line_words(checker, function->positions.items[consumer]));
    if (consumer != NO_INDEX && code[consumer].op == OP_RETURN)
        machine_fault(checker->machine, FAULT_UNINITIALIZED_READ,
                      "the result of %s is used, but it ended without returning a value (on %s)",
                      function->name, line_words(checker, function->positions.items[site.pc]));
    machine_fault(
        checker->machine, FAULT_BAD_CALL,
        "the result of the call on %s is used, but the function does not return that type",
        line_words(checker, function->positions.items[site.pc]));
}

static _Noreturn void fault_from_origin(Checker *checker, const UnsetOrigin *origin) {
    Site site = site_at(checker, origin->instruction_address);
    if (!origin->pointer)
        fault_missing_result(checker, site);
    const Function *function = &checker->module->functions.items[site.function];
    Position read = function->positions.items[site.pc], here = user_position(checker);
    bool is_elsewhere = !function->is_library && (read.line != here.line || read.file != here.file);
    uint32_t size = scalar_info[function->code.items[site.pc].type].size;

    const Object *object = whole_object(checker, origin->pointer);
    const char *name = object ? place_name(checker, object, origin->pointer, size) : NULL;
    if (!name && !function->is_library) {
        bool is_current = !is_elsewhere && site.function == checker->frame->routine->index;
        name = accessed_place(checker, site, is_current ? checker->frame : NULL, size);
    }
    if (name && function->code.items[site.pc].flags & FLAG_UNSET)
        name = words(checker, "a bit-field of %s", name);
    machine_fault(checker->machine, FAULT_UNINITIALIZED_READ,
                  "%s is read%s%s before it is given a value%s%s", name ? name : "memory",
                  is_elsewhere ? " on " : "", is_elsewhere ? line_words(checker, read) : "",
                  is_elsewhere ? ", and used here" : "", origin_words(checker, object));
}

void fault_unset_use(Checker *checker, const Cell *cell) {
    require_assigned(checker, cell);
    const UnsetOrigin *origin = find_origin(checker, origin_of(checker, cell));
    if (origin)
        fault_from_origin(checker, origin);
    machine_fault(checker->machine, FAULT_UNINITIALIZED_READ,
                  "a value is used that was copied from memory that was never given one");
}

void fault_unset_memory(Checker *checker, uint64_t pointer, bool is_string) {
    const Object *object = whole_object(checker, pointer);
    const char *name = object ? place_name(checker, object, pointer, 1) : NULL;
    // A variadic argument is a copy in a list that has no name.
    const UnsetStore *store = &checker->unset_stores[(uint32_t)pointer / 8 % RECENT_ORIGINS];
    if (!name && !is_string && (uint32_t)pointer - store->address < 16 &&
        find_origin(checker, store->serial))
        fault_from_origin(checker, find_origin(checker, store->serial));
    if (!name && object)
        name = words(checker, "byte %d of %s", (int)object_offset(object, pointer),
                     object_words(checker, object));
    const char *reader = library_function_name(checker);
    machine_fault(checker->machine, FAULT_UNINITIALIZED_READ,
                  "%s reads %s before it is given a value%s%s", reader ? reader : "the program",
                  name ? name : "memory", origin_words(checker, object),
                  is_string ? ": the string has no terminating '\\0'" : "");
}
