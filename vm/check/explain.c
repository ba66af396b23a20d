// The messages of memory errors. Each says what was done, then why it could not be: "write to
// scores[10], but scores has 10 elements (declared on line 4)".
#include "vm/check/explain.h"

#include "vm/check/expression.h"
#include "vm/check/lookup.h"
#include "vm/check/wording.h"

#include <inttypes.h>

// A bad access, with all that is known about it.
typedef struct {
    Checker *checker;
    BadAccess access;
    const Object *object, *whole; // they differ for a member
    const char *library;          // the function that did it, if the user's code did not
    const char *pointer_name;     // `p`, if the address came from it
    const char *place;            // `p->next`, as the program wrote it
    uint64_t element_size;        // of what `p` points to
} Report;

static _Noreturn void conclude(const Report *report, FaultKind kind, const char *deed,
                               const char *reason) {
    machine_fault(report->checker->machine, kind, "%s, but %s", deed, reason);
}

// The name of the argument of the running builtin that `pointer` came from.
static const char *argument_name(Checker *checker, uint64_t pointer) {
    const Frame *frame = checker->frame;
    if (!checker->running_builtin || frame != user_frame(checker) ||
        frame->action->kind != ACTION_CALL_BUILTIN)
        return NULL;
    const Signature *signature = function_signature(
        checker->module, &checker->module->functions.items[frame->action->callee]);
    for (uint32_t i = 0, slot = 0; i < signature->parameters.count; i++) {
        Scalar type = signature->parameters.items[i];
        if (type == SCALAR_PTR && checker->arguments[slot].u64 == pointer)
            return operand_name(checker, frame, i);
        slot += class_slots(scalar_class(type));
    }
    return NULL;
}

static void read_instruction(Report *report) {
    Checker *checker = report->checker;
    const Frame *frame = checker->frame;
    Opcode op = frame_instruction(frame)->op;
    if (op < OP_LOAD || op > OP_ZERO)
        return;
    uint32_t from_top = op == OP_STORE || (op == OP_COPY && report->access.is_write);
    report->pointer_name = base_pointer_name(checker, frame, from_top);
    report->element_size = base_element_size(checker, frame, from_top);
    report->place = op == OP_COPY && !report->access.is_write
                        ? copied_place(checker, frame)
                        : accessed_place(checker, (Site){frame->routine->index, frame_pc(frame)},
                                         frame, report->access.size);
}

static const char *member_name(const Report *report) {
    const Object *member = report->object;
    const char *name =
        report->whole ? place_name(report->checker, report->whole, member->pointer, member->size)
                      : NULL;
    if (!name && report->library && member->pointer == report->access.pointer)
        name = report->pointer_name;
    return name ? name : "the member";
}

// What the library was given: "name", "&name[3]", "the block".
static const char *target_words(const Report *report) {
    Checker *checker = report->checker;
    const Object *object = report->object;
    if (!object || (object->kind == OBJECT_HEAP && report->pointer_name))
        return report->pointer_name;
    const char *name = object->kind == OBJECT_MEMBER ? member_name(report)
                       : object->kind == OBJECT_HEAP ? "a heap block"
                                                     : object_words(checker, object);
    int64_t offset = object_offset(object, report->access.pointer);
    return offset ? words(checker, "%s at byte %" PRId64, name, offset) : name;
}

static const char *deed_words(const Report *report) {
    Checker *checker = report->checker;
    BadAccess access = report->access;
    const char *bytes = count_words(checker, access.size, "byte");
    const char *target = target_words(report);
    if (report->library && !target)
        return words(checker, "%s %s through a pointer", report->library,
                     access.is_write ? "writes" : "reads");
    if (report->library && access.is_write)
        return words(checker, "%s writes %s to %s", report->library, bytes, target);
    if (report->library)
        return access.size == 1
                   ? words(checker, "%s reads %s", report->library, target)
                   : words(checker, "%s reads %s of %s", report->library, bytes, target);
    const char *place = report->place;
    if (report->whole && report->whole->is_alive && report->object == report->whole) {
        const char *name = place_name(checker, report->whole, access.pointer, access.size);
        place = name ? name : place;
    }
    if (!place && report->object)
        return words(checker, "%s of %s %s %s", access.is_write ? "write" : "read", bytes,
                     access.is_write ? "to" : "from", target);
    if (!place)
        return access.is_write ? "write through a pointer" : "read through a pointer";
    return words(checker, "%s %s", access.is_write ? "write to" : "read of", place);
}

static const char *extent_words(const Report *report) {
    Checker *checker = report->checker;
    const Object *object = report->object;
    const char *origin = origin_words(checker, report->whole);
    const char *bytes = count_words(checker, object->size, "byte");
    if (object->kind == OBJECT_MEMBER)
        return words(checker, "%s has %s%s", member_name(report), bytes, origin);

    TypeScope scope;
    const Variable *variable = object_variable(checker, object, &scope);
    const DebugType *type = debug_type(checker, variable ? variable->type : NO_INDEX);
    uint64_t element_size = type->kind == DEBUG_ARRAY ? debug_type_size(scope, type->target) : 0;
    const char *name = object_words(checker, object);
    if (element_size) {
        const char *elements = count_words(checker, object->size / element_size, "element");
        bool needs_bytes =
            element_size > 1 && (report->library || report->access.size > element_size);
        return needs_bytes ? words(checker, "%s has %s, or %s%s", name, elements, bytes, origin)
                           : words(checker, "%s has %s%s", name, elements, origin);
    }
    if (variable && !report->library)
        return words(checker, "that is outside %s, a single %s%s", name, type->name, origin);
    if (report->element_size > 1 && object->size >= report->element_size)
        return words(checker, "%s has room for %s, in %s%s", name,
                     count_words(checker, object->size / report->element_size, "element"), bytes,
                     origin);
    return words(checker, "%s has %s%s", name, bytes, origin);
}

static _Noreturn void explain_bounds(const Report *report) {
    Checker *checker = report->checker;
    if (report->access.is_string)
        machine_fault(checker->machine, FAULT_OUT_OF_BOUNDS,
                      "%s reads past the end of a string with no terminating '\\0': %s",
                      report->library ? report->library : "the program", extent_words(report));
    conclude(report, FAULT_OUT_OF_BOUNDS, deed_words(report), extent_words(report));
}

// "freed on line 12, allocated on line 7"
static const char *freed_words(Checker *checker, const Object *block) {
    const char *by = "";
    if (block->ended != NO_INDEX) {
        Site site = site_at(checker, block->ended);
        const Instruction *call =
            &checker->module->functions.items[site.function].code.items[site.pc];
        if (call->op == OP_CALL &&
            strstr(checker->module->functions.items[call->a].name, "realloc"))
            by = " by realloc";
    }
    return words(checker, "freed on %s%s, allocated on %s",
                 line_words(checker, position_at(checker, block->ended)), by,
                 line_words(checker, position_at(checker, block->origin)));
}

static const char *ended_words(Checker *checker, const Object *local) {
    Site site = site_at(checker, local->ended);
    const Function *function = &checker->module->functions.items[site.function];
    Opcode op = function->code.items[site.pc].op;
    const char *cause = op == OP_RETURN    ? words(checker, "%s returned", function->name)
                        : op == OP_LONGJMP ? "longjmp left its function"
                                           : "its block ended";
    return words(checker, "%s no longer exists: %s on %s%s", object_words(checker, local), cause,
                 line_words(checker, function->positions.items[site.pc]),
                 origin_words(checker, local));
}

static bool is_in_stack(const Checker *checker, uint64_t pointer) {
    return (uint32_t)pointer >= checker->machine->memory.stack_start;
}

static _Noreturn void explain_ended(const Report *report) {
    Checker *checker = report->checker;
    const Object *whole = report->whole;
    const char *deed = deed_words(report);
    if (is_in_stack(checker, report->access.pointer))
        conclude(report, FAULT_USE_AFTER_RETURN, deed,
                 whole ? ended_words(checker, whole) : "the local that was there no longer exists");
    conclude(report, FAULT_USE_AFTER_FREE, deed,
             whole && whole->kind == OBJECT_HEAP
                 ? words(checker, "the block is gone: %s", freed_words(checker, whole))
                 : "the block was freed long ago");
}

static _Noreturn void explain_stray(const Report *report) {
    Checker *checker = report->checker;
    uint64_t pointer = report->access.pointer;
    const char *name = report->pointer_name ? report->pointer_name : "the pointer";
    const char *deed = deed_words(report);
    // The library is given the pointer itself, but the program may have added a member's offset.
    if (pointer < FUNCTION_BASE && pointer && report->library)
        conclude(report, FAULT_NULL_DEREFERENCE, deed,
                 words(checker, "%s is only 0x%" PRIx64 ": a number, or NULL plus an offset", name,
                       pointer));
    if (pointer < FUNCTION_BASE || -pointer < PAGE_BYTES)
        conclude(report, FAULT_NULL_DEREFERENCE, deed, words(checker, "%s is NULL", name));
    if (pointer >> 32 == 0 && memory_readable_bytes(&checker->machine->memory, (uint32_t)pointer))
        conclude(report, FAULT_OUT_OF_BOUNDS, deed,
                 words(checker, "address 0x%" PRIx64 " is in no variable or block", pointer));
    conclude(
        report, FAULT_INVALID_POINTER, deed,
        words(checker, "%s does not point to anything (address 0x%" PRIx64 ")", name, pointer));
}

void explain_access(Checker *checker, BadAccess access, const Object *object) {
    if (!object && access.pointer >> 32 == 0)
        object = ended_object_at(checker, (uint32_t)access.pointer);
    Report report = {.checker = checker, .access = access, .object = object, .whole = object};
    if (object && object->kind == OBJECT_MEMBER)
        report.whole = whole_object(checker, object->pointer);
    report.library = library_function_name(checker);
    if (report.library)
        report.pointer_name = argument_name(checker, access.pointer);
    else if (checker->frame)
        read_instruction(&report);

    if (!object && !has_stale_tag(checker, access.pointer))
        explain_stray(&report);
    if (!object || (!object->is_alive && (object->size || object->kind != OBJECT_ALLOCA)))
        explain_ended(&report);
    int64_t offset = object_offset(object, access.pointer);
    if (offset < 0 || offset > object->size || access.size > (uint64_t)(object->size - offset))
        explain_bounds(&report);
    conclude(&report, FAULT_READ_ONLY_WRITE, deed_words(&report),
             words(checker, "%s is read-only%s", object_words(checker, report.whole),
                   origin_words(checker, report.whole)));
}

static const char *index_deed(const Checker *checker, Site site) {
    const Function *function = &checker->module->functions.items[site.function];
    uint32_t pc = find_consumer(checker, site);
    Opcode op = pc == NO_INDEX ? OP_NOP : function->code.items[pc].op;
    return op == OP_STORE || op == OP_ZERO ? "write to" : op == OP_LOAD ? "read of" : "access to";
}

void explain_index(Checker *checker, uint64_t pointer, int64_t index) {
    const Frame *frame = checker->frame;
    const Instruction *instruction = frame_instruction(frame);
    const Object *object = whole_object(checker, pointer);
    uint64_t length = instruction->b;
    const char *array = indexed_array(checker, frame);
    if (!array && object)
        array = place_name(checker, object, pointer, length * instruction->a);
    array = array ? array : "the array";
    const char *owner = array;
    if (!length && object) {
        owner = object_words(checker, object);
        length = object->size / max_u64(instruction->a, 1);
    }
    machine_fault(checker->machine, FAULT_OUT_OF_BOUNDS, "%s %s[%" PRId64 "], but %s has %s%s",
                  index_deed(checker, (Site){frame->routine->index, frame_pc(frame)}), array, index,
                  owner, count_words(checker, length, "element"), origin_words(checker, object));
}

void explain_free(Checker *checker, uint64_t pointer, const Object *object) {
    if (!object && pointer >> 32 == 0)
        object = ended_object_at(checker, (uint32_t)pointer);
    const char *library = library_function_name(checker), *name = argument_name(checker, pointer);
    Report report = {.checker = checker};
    const char *deed =
        words(checker, "%s of %s", library ? library : "free", name ? name : "a pointer");
    if (!object && has_stale_tag(checker, pointer) && !is_in_stack(checker, pointer))
        conclude(&report, FAULT_DOUBLE_FREE, deed, "the block was freed long ago");
    if (!object)
        conclude(&report, FAULT_INVALID_FREE, deed, "it did not come from malloc");
    if (object->kind != OBJECT_HEAP)
        conclude(&report, FAULT_INVALID_FREE, deed,
                 words(checker, "it points to %s%s, not to a block from malloc",
                       object_words(checker, object), origin_words(checker, object)));
    if (!object->is_alive)
        conclude(&report, FAULT_DOUBLE_FREE, deed,
                 words(checker, "the block is gone already: %s", freed_words(checker, object)));
    int64_t offset = object_offset(object, pointer);
    conclude(&report, FAULT_INVALID_FREE, deed,
             words(checker, "it points %s %s the start of its block%s",
                   count_words(checker, offset < 0 ? -offset : offset, "byte"),
                   offset < 0 ? "before" : "past", origin_words(checker, object)));
}

void explain_full_stack(Checker *checker, uint64_t bytes) {
    Machine *machine = checker->machine;
    const Function *function = checker->frame->routine->function;
    const Variable *biggest = NULL;
    // Large objects are taken on entry, before entry_floor is known.
    if (!checker->frame->entry_floor) {
        uint32_t index = 0;
        for (uint32_t i = 0; i < function->objects.count; i++)
            index =
                function->objects.items[i].size > function->objects.items[index].size ? i : index;
        biggest = find_variable(function, STORAGE_OBJECT, index, 0);
        bytes = function->objects.items[index].size;
    }
    const char *array = biggest ? words(checker, "%s (declared on %s)", biggest->name,
                                        line_words(checker, biggest->declared))
                                : "an array";
    machine_fault(machine, FAULT_STACK_OVERFLOW,
                  "the stack, of %" PRIu64 " bytes, has no room left for %s, which needs %s%s",
                  machine->options.limits.stack_bytes, array,
                  bytes == UINT32_MAX ? "at least " : "", count_words(checker, bytes, "byte"));
}
