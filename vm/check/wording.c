// Names for objects, places and lines.
#include "vm/check/wording.h"

#include "vm/check/debug_types.h"

#include <inttypes.h>

const char *words(Checker *checker, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&checker->machine->arena, format, arguments);
    va_end(arguments);
    return text;
}

const char *number_words(Checker *checker, int128_t number) {
    char digits[48], *start = digits + sizeof digits - 1;
    *start = '\0';
    uint128_t magnitude = number < 0 ? -(uint128_t)number : (uint128_t)number;
    do
        *--start = (char)('0' + magnitude % 10);
    while (magnitude /= 10);
    return words(checker, "%s%s", number < 0 ? "-" : "", start);
}

const char *count_words(Checker *checker, uint64_t count, const char *noun) {
    return words(checker, "%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

Position user_position(const Checker *checker) {
    const Frame *frame = user_frame(checker);
    return frame ? frame->routine->function->positions.items[frame_pc(frame)] : (Position){0};
}

const char *line_words(Checker *checker, Position position) {
    if (!position.line)
        return "an unknown line";
    if (position.file == user_position(checker).file)
        return words(checker, "line %u", position.line);
    return words(checker, "line %u of %s", position.line, file_name(checker, position));
}

const char *library_function_name(const Checker *checker) {
    const Frame *user = user_frame(checker);
    if (user != checker->frame)
        return user[1].routine->function->name;
    return checker->running_builtin ? checker->running_builtin->name : NULL;
}

const char *object_words(Checker *checker, const Object *object) {
    TypeScope scope;
    const Variable *variable = object_variable(checker, object, &scope);
    if (variable)
        return variable->name;
    if (object->kind == OBJECT_LIBRARY)
        return checker->library_names.items[object->origin];
    if (object->kind == OBJECT_GLOBAL) {
        const Global *global = &checker->module->globals.items[object->origin];
        return global->name[0]        ? global->name
               : global->is_read_only ? "a string literal"
                                      : "a compound literal";
    }
    return object->kind == OBJECT_HEAP     ? "the block"
           : object->kind == OBJECT_ALLOCA ? "the block from alloca"
                                           : "an unnamed local";
}

const char *origin_words(Checker *checker, const Object *object) {
    if (!object)
        return "";
    TypeScope scope;
    const Variable *variable = object_variable(checker, object, &scope);
    if (variable)
        return variable->declared.line
                   ? words(checker, " (declared on %s)", line_words(checker, variable->declared))
                   : "";
    if (object->kind != OBJECT_HEAP && object->kind != OBJECT_ALLOCA)
        return "";
    return words(checker, " (allocated on %s)",
                 line_words(checker, position_at(checker, object->origin)));
}

const char *place_name(Checker *checker, const Object *object, uint64_t pointer, uint64_t size) {
    TypeScope scope;
    const Variable *variable = object_variable(checker, object, &scope);
    if (!variable)
        return NULL;
    const DebugType *type = debug_type(checker, variable->type);
    int64_t offset = object_offset(object, pointer);
    int64_t element_size =
        type->kind == DEBUG_ARRAY ? (int64_t)debug_type_size(scope, type->target) : 0;
    const char *name = variable->name;
    uint32_t start = variable->type;
    if (element_size && (offset != 0 || size != object->size || size == (uint64_t)element_size)) {
        int64_t inside = (offset % element_size + element_size) % element_size;
        name = words(checker, "%s[%" PRId64 "]", name, (offset - inside) / element_size);
        offset = inside;
        start = type->target;
    } else if (offset < 0 || offset >= object->size) {
        return NULL;
    }
    Path path = find_path(scope, start, offset, (Goal){.kind = GOAL_BYTES, .size = size});
    return words(checker, "%s%s", name, path_text(&checker->machine->arena, &path));
}
