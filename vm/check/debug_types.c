// Walks over the debug information's types and variables.
#include "vm/check/debug_types.h"

#include "vm/check/lookup.h"

#include <inttypes.h>

#define LARGEST_SIZE (4 * GIB)
// How far after an `alloca` its address is stored in the array's local.
enum { INSTRUCTIONS_TO_SET = 4 };

const DebugType *debug_type(const Checker *checker, uint32_t type) {
    static const DebugType unknown = {.kind = DEBUG_VOID, .name = "void", .target = NO_INDEX};
    return type < checker->module->types.count ? &checker->module->types.items[type] : &unknown;
}

uint64_t array_length(TypeScope scope, const DebugType *array) {
    uint64_t length = array->length;
    if (array->length_kind == LENGTH_GLOBAL) {
        const Checker *checker = scope.checker;
        uint32_t address = checker->program->global_addresses[array->length];
        memcpy(&length, memory_at(&checker->machine->memory, address), sizeof length);
    } else if (array->length_kind == LENGTH_LOCAL) {
        const Frame *frame = scope.frame;
        if (!frame || array->length >= frame->routine->function->locals.count)
            return 0;
        const Cell *cell = &frame->cells[frame->routine->local_cells[array->length]];
        length = cell->unset ? 0 : cell->value.u64;
    }
    return min_u64(length, UINT32_MAX);
}

uint64_t debug_type_size(TypeScope scope, uint32_t index) {
    uint64_t count = 1;
    for (int depth = 0; depth < MAX_TYPE_DEPTH; depth++) {
        const DebugType *type = debug_type(scope.checker, index);
        if (type->kind != DEBUG_ARRAY) {
            bool is_scalar = type->kind >= DEBUG_NUMBER && type->kind <= DEBUG_POINTER;
            uint64_t size = is_scalar ? scalar_info[type->scalar].size : type->size;
            return min_u64(count * min_u64(size, UINT32_MAX), LARGEST_SIZE);
        }
        count = min_u64(count * array_length(scope, type), LARGEST_SIZE);
        index = type->target;
    }
    return 0;
}

const DebugMember *flexible_member(const Checker *checker, const DebugType *type) {
    if (type->kind != DEBUG_STRUCT || !type->members.count)
        return NULL;
    const DebugMember *last = &type->members.items[type->members.count - 1];
    const DebugType *array = debug_type(checker, last->type);
    return array->kind == DEBUG_ARRAY && array->length_kind == LENGTH_FIXED && !array->length
               ? last
               : NULL;
}

static bool meets(TypeScope scope, uint32_t index, Goal goal) {
    const DebugType *type = debug_type(scope.checker, index);
    const DebugType *wanted = debug_type(scope.checker, goal.type);
    switch (goal.kind) {
    case GOAL_BYTES:
        return debug_type_size(scope, index) <= goal.size;
    case GOAL_SCALAR:
        return type->kind != DEBUG_ARRAY && !is_record(type) && type->size == goal.size;
    case GOAL_ARRAY:
        return type->kind == DEBUG_ARRAY && debug_type_size(scope, type->target) == goal.size;
    default:
        return wanted->kind == DEBUG_VOID ||
               (type->kind == wanted->kind && type->scalar == wanted->scalar &&
                type->size == wanted->size);
    }
}

static const DebugMember *member_at(TypeScope scope, const DebugType *type, uint64_t offset,
                                    Goal goal) {
    const DebugMember *found = NULL, *flexible = flexible_member(scope.checker, type);
    for (uint32_t i = 0; i < type->members.count; i++) {
        const DebugMember *member = &type->members.items[i];
        uint64_t inside = offset - (uint64_t)member->offset;
        if (member->bit_width || offset < (uint64_t)member->offset ||
            (member != flexible && inside >= debug_type_size(scope, member->type)))
            continue;
        if (inside == 0 && meets(scope, member->type, goal))
            return member;
        found = found ? found : member;
    }
    return found;
}

Path find_path(TypeScope scope, uint32_t start, uint64_t offset, Goal goal) {
    Path path = {.type = start, .offset = offset};
    for (int depth = 0; depth < MAX_TYPE_DEPTH; depth++) {
        const DebugType *type = debug_type(scope.checker, path.type);
        if (path.offset == 0 && meets(scope, path.type, goal))
            break;
        uint64_t element_size =
            type->kind == DEBUG_ARRAY ? debug_type_size(scope, type->target) : 0;
        const DebugMember *member =
            is_record(type) ? member_at(scope, type, path.offset, goal) : NULL;
        if (element_size) {
            path.steps[path.count++] = (PathStep){.index = path.offset / element_size};
            path.offset %= element_size;
            path.type = type->target;
        } else if (member) {
            if (member->name[0])
                path.steps[path.count++] = (PathStep){.member = member->name};
            path.offset -= (uint64_t)member->offset;
            path.type = member->type;
        } else {
            break;
        }
    }
    return path;
}

const char *path_text(Arena *arena, const Path *path) {
    const char *text = "";
    for (const PathStep *step = path->steps; step < path->steps + path->count; step++)
        text = step->member ? arena_format(arena, "%s.%.100s", text, step->member)
                            : arena_format(arena, "%s[%" PRIu64 "]", text, step->index);
    return text;
}

const Variable *find_variable(const Function *function, Storage storage, uint32_t index,
                              uint32_t pc) {
    const Variable *found = NULL;
    for (uint32_t i = 0; i < function->variables.count; i++) {
        const Variable *variable = &function->variables.items[i];
        if (variable->storage != storage || variable->index != index)
            continue;
        if (pc >= variable->scope_start && pc < variable->scope_end)
            return variable;
        found = variable;
    }
    return found;
}

static void note_globals(Checker *checker, const Variable *variables, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (variables[i].storage == STORAGE_GLOBAL)
            checker->global_variables[variables[i].index] = &variables[i];
}

const Variable *global_variable(Checker *checker, uint32_t global) {
    const Module *module = checker->module;
    if (!checker->global_variables) {
        checker->global_variables =
            ARENA_ARRAY(&checker->machine->arena, const Variable *, module->globals.count);
        for (uint32_t i = 0; i < module->functions.count; i++)
            note_globals(checker, module->functions.items[i].variables.items,
                         module->functions.items[i].variables.count);
        note_globals(checker, module->variables.items, module->variables.count);
    }
    return checker->global_variables[global];
}

const Variable *object_variable(Checker *checker, const Object *object, TypeScope *scope) {
    *scope = (TypeScope){checker, NULL};
    if (object->kind == OBJECT_GLOBAL)
        return global_variable(checker, object->origin);
    if (object->kind != OBJECT_FRAME && object->kind != OBJECT_ALLOCA)
        return NULL;
    Site site = site_at(checker, object->origin);
    const Function *function = &checker->module->functions.items[site.function];
    const Instruction *code = function->code.items;
    if (object->kind == OBJECT_FRAME)
        return find_variable(function, STORAGE_OBJECT, code[site.pc].a, site.pc);
    if (object->is_alive)
        scope->frame = frame_of_alloca(checker, object_address(object));
    uint32_t end = min_u64(site.pc + INSTRUCTIONS_TO_SET, function->code.count);
    for (uint32_t pc = site.pc; pc < end; pc++)
        if (code[pc].op == OP_SET)
            return find_variable(function, STORAGE_INDIRECT, code[pc].a, pc + 1);
    return NULL;
}
