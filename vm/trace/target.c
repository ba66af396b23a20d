// Follows a pointer to a variable, block or function, and to the element or member inside it.
#include "vm/trace/target.h"

#include <inttypes.h>

enum { LONGEST_NAME = 200 };

const char *hexadecimal(uint64_t number, const char *digits, char room[HEX_BYTES]) {
    char *start = room + HEX_BYTES - 1;
    *start = '\0';
    do
        *--start = digits[number % 16];
    while (number /= 16);
    return memcpy(start - 2, "0x", 2);
}

static const char *join(Arena *arena, const char *first, const char *second, const char *third) {
    size_t second_size = strnlen(second, LONGEST_NAME);
    char *text = arena_alloc(arena, strlen(first) + second_size + strlen(third) + 1);
    stpcpy(mempcpy(stpcpy(text, first), second, second_size), third);
    return text;
}

static Path path_in_block(Snapshot *snapshot, const Block *block, uint64_t offset, Goal goal) {
    TypeScope scope = {snapshot->checker, NULL};
    if (!block->is_list)
        return find_path(scope, block->type, offset, goal);
    Path path = find_path(scope, block->type, offset % block->element_size, goal);
    if (offset == 0 && debug_type(snapshot->checker, goal.type)->kind == DEBUG_VOID)
        return path;
    path.count = min_u64(path.count + 1, MAX_TYPE_DEPTH);
    memmove(path.steps + 1, path.steps, (path.count - 1) * sizeof(PathStep));
    path.steps[0] = (PathStep){.index = offset / block->element_size};
    return path;
}

static const char *kind_of(const Checker *checker, const Object *object, const Variable *variable) {
    if (object->kind == OBJECT_HEAP)
        return "heap";
    if (object->kind == OBJECT_LIBRARY)
        return "library";
    if (object->kind != OBJECT_GLOBAL)
        return "stack";
    return variable                                                 ? "global"
           : checker->module->globals.items[object->origin].name[0] ? "library"
                                                                    : "literal";
}

static void find_place(Snapshot *snapshot, Target *target, uint32_t pointee) {
    Checker *checker = snapshot->checker;
    const Object *object = target->object;
    uint64_t offset = target->address - object_address(object);
    TypeScope scope;
    const Variable *variable = object_variable(checker, object, &scope);
    const Block *block = object->kind == OBJECT_HEAP ? shown_block(snapshot, object) : NULL;
    target->kind = kind_of(checker, object, variable);
    target->start = object_address(object);
    target->name = variable                         ? variable->name
                   : object->kind == OBJECT_LIBRARY ? checker->library_names.items[object->origin]
                                                    : NULL;
    char digits[HEX_BYTES];
    const char *whole = target->name ? target->name
                                     : join(snapshot->arena, target->kind, "@",
                                            hexadecimal(target->start, "0123456789abcdef", digits));
    if (offset == object->size && offset) {
        target->state = POINTER_PAST_END;
        target->text = join(snapshot->arena, "past the end of ", whole, "");
        return;
    }
    target->state = POINTER_VALID;
    Goal goal = {.kind = GOAL_TYPE, .type = pointee};
    target->path = variable ? find_path(scope, variable->type, offset, goal)
                   : block  ? path_in_block(snapshot, block, offset, goal)
                            : (Path){.offset = offset};
    target->text = join(snapshot->arena, variable || target->path.count ? "&" : "", whole,
                        path_text(snapshot->arena, &target->path));
    if (target->path.offset)
        target->text = arena_format(snapshot->arena, "%s + %" PRIu64 " bytes", target->text,
                                    target->path.offset);
    target->is_to_characters = debug_type(checker, pointee)->kind == DEBUG_CHARACTER;
}

static const Function *function_at(const Checker *checker, uint64_t address) {
    uint64_t offset = address - FUNCTION_BASE, index = offset / FUNCTION_STRIDE;
    bool exists = offset % FUNCTION_STRIDE == 0 && index < checker->module->functions.count;
    return exists ? &checker->module->functions.items[index] : NULL;
}

Target find_target(Snapshot *snapshot, const Value *pointer) {
    Checker *checker = snapshot->checker;
    uint64_t bits = pointer->bits[0].u64;
    if (!bits)
        return (Target){.state = POINTER_NULL, .text = "NULL"};
    const Function *function = function_at(checker, bits);
    if (function)
        return (Target){.state = POINTER_VALID,
                        .address = bits,
                        .text = function->name,
                        .kind = "function",
                        .name = function->name,
                        .start = bits};

    const Object *object = whole_object(checker, bits);
    bool is_tagged = tagged_object(checker, bits) || has_stale_tag(checker, bits);
    if (is_tagged && (!object || !object->is_alive))
        return (Target){.state = POINTER_DANGLING, .address = (uint32_t)bits, .text = "dangling"};
    Target target = {.address = is_tagged ? (uint32_t)bits : bits, .object = object};
    if (object && target.address - object_address(object) <= object->size) {
        find_place(snapshot, &target, debug_type(checker, pointer->type)->target);
        return target;
    }
    target.state = POINTER_INVALID;
    target.text = arena_format(snapshot->arena, "0x%" PRIx64, target.address);
    return target;
}
