// Spelling a type as a C programmer would.
#include "compiler/parse/type.h"

#include <inttypes.h>
#include <stdio.h>

// Longer names are cut: `typeof` can build types whose spelling doubles with each line.
enum { LONGEST_TYPE_NAME = 240 };

typedef struct {
    char text[LONGEST_TYPE_NAME + 1];
    size_t size;
} Spelling;

static void append(Spelling *spelling, const char *text) {
    size_t size = strnlen(text, LONGEST_TYPE_NAME - spelling->size);
    memcpy(spelling->text + spelling->size, text, size);
    spelling->size += size;
}

static void append_word(Spelling *spelling, const char *word) {
    if (spelling->size && !strchr("*( ", spelling->text[spelling->size - 1]))
        append(spelling, " ");
    append(spelling, word);
}

static void append_qualifiers(Spelling *spelling, const Type *type) {
    static const char *const words[] = {"const", "volatile", "restrict", "_Atomic"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (type->qualifiers >> i & 1)
            append_word(spelling, words[i]);
}

static bool is_derived(const Type *type) {
    return !type->alias &&
           (type->kind == TYPE_POINTER || type->kind == TYPE_ARRAY || type->kind == TYPE_FUNCTION);
}

static bool needs_parentheses(const Type *type) {
    return type->kind == TYPE_POINTER && is_derived(type->target) &&
           type->target->kind != TYPE_POINTER;
}

static void append_base(Spelling *spelling, const Type *type) {
    static const char *const names[] = {[TYPE_ERROR] = "int",
                                        [TYPE_VOID] = "void",
#define X(name, text, ...) [TYPE_##name] = text,
                                        ARITHMETIC_TYPES(X)
#undef X
    };
    append_qualifiers(spelling, type);
    if (type->alias) {
        append_word(spelling, type->alias);
    } else if (type->record) {
        append_word(spelling, type->kind == TYPE_STRUCT  ? "struct"
                              : type->kind == TYPE_UNION ? "union"
                                                         : "enum");
        append_word(spelling, type->record->name ? type->record->name : "<anonymous>");
    } else if (type->kind == TYPE_COMPLEX) {
        append_word(spelling, names[type->target->kind]);
        append_word(spelling, "_Complex");
    } else {
        append_word(spelling, names[type->kind]);
    }
}

// What stands to the left of where a declarator would have its name.
static void append_prefix(Spelling *spelling, const Type *type) {
    if (!is_derived(type)) {
        append_base(spelling, type);
        return;
    }
    append_prefix(spelling, type->target);
    if (type->kind == TYPE_POINTER) {
        append_word(spelling, needs_parentheses(type) ? "(*" : "*");
        append_qualifiers(spelling, type);
    }
}

static void append_type(Spelling *spelling, const Type *type);

static void append_parameters(Spelling *spelling, const Type *type) {
    append(spelling, "(");
    for (uint32_t i = 0; type->has_prototype && i < type->parameter_count; i++) {
        append(spelling, i ? ", " : "");
        append_type(spelling, type->parameters[i].type);
    }
    if (type->is_variadic)
        append(spelling, type->parameter_count ? ", ..." : "...");
    else if (type->has_prototype && !type->parameter_count)
        append(spelling, "void");
    append(spelling, ")");
}

static void append_type(Spelling *spelling, const Type *type) {
    if (spelling->size == LONGEST_TYPE_NAME)
        return;
    append_prefix(spelling, type);
    for (; is_derived(type); type = type->target) {
        if (needs_parentheses(type)) {
            append(spelling, ")");
        } else if (type->kind == TYPE_FUNCTION) {
            append_parameters(spelling, type);
        } else if (type->kind == TYPE_ARRAY && type->has_length && !type->length_variable) {
            char length[24];
            snprintf(length, sizeof length, "[%" PRIu64 "]", type->length);
            append(spelling, length);
        } else if (type->kind == TYPE_ARRAY) {
            append(spelling, type->has_length ? "[*]" : "[]");
        }
    }
}

const char *type_name(Arena *arena, const Type *type) {
    Spelling spelling;
    spelling.size = 0;
    append_type(&spelling, type);
    return arena_copy(arena, spelling.text, spelling.size);
}
