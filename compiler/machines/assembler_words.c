// The assembler's smallest pieces: numbers, types, signatures and names.
#include "base/text.h"
#include "compiler/machines/assembler.h"

static const char *const kind_names[] = {"function", "data", "local", "object", "label"};

void reject(Assembler *assembler, const Word *word, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(assembler->diagnostics, SEVERITY_ERROR, word->position, format, arguments);
    va_end(arguments);
    longjmp(assembler->next_line, 1);
}

void reject_unexpected(Assembler *assembler, const char *wanted) {
    reject(assembler, assembler->word, "expected %s, not %s", wanted,
           describe_word(assembler->builder.arena, assembler->word));
}

bool accept_word(Assembler *assembler, const char *text) {
    bool is_next = assembler->word->kind != WORD_STRING && bytes_equal(assembler->word->text, text);
    assembler->word += is_next;
    return is_next;
}

void expect_mark(Assembler *assembler, const char *text) {
    if (!accept_word(assembler, text))
        reject_unexpected(assembler, arena_format(assembler->builder.arena, "'%s'", text));
}

const Word *expect_name(Assembler *assembler, const char *what) {
    if (assembler->word->kind != WORD_NAME)
        reject_unexpected(assembler, what);
    return assembler->word++;
}

int64_t expect_integer(Assembler *assembler, int128_t lowest, int128_t highest) {
    int128_t value;
    if (!word_to_integer(assembler->word, &value))
        reject_unexpected(assembler, "an integer of at most 64 bits");
    if (value < lowest || value > highest)
        reject(assembler, assembler->word, "%s is out of range: it has to be from %lld to %llu",
               describe_word(assembler->builder.arena, assembler->word), (long long)lowest,
               (unsigned long long)highest);
    assembler->word++;
    return (int64_t)value;
}

int64_t accept_offset(Assembler *assembler) {
    if (accept_word(assembler, "-"))
        return -expect_integer(assembler, 0, INT64_MAX);
    if (accept_word(assembler, "+") || assembler->word->kind == WORD_NUMBER)
        return expect_integer(assembler, INT64_MIN, INT64_MAX);
    return 0;
}

static void expect_float(Assembler *assembler, Scalar type, Slot *value) {
    if (accept_word(assembler, "bits")) {
        value[0].i64 = expect_integer(assembler, 0, UINT64_MAX);
        value[1].i64 = type == SCALAR_F80 && accept_word(assembler, ",")
                           ? expect_integer(assembler, 0, UINT16_MAX)
                           : 0;
    } else if (assembler->word->kind <= WORD_NUMBER &&
               parse_float(type, assembler->word->text.data, value)) {
        assembler->word++;
    } else {
        reject_unexpected(assembler, "a number");
    }
}

void expect_value(Assembler *assembler, Scalar type, Slot *value) {
    if (scalar_is_float(type)) {
        expect_float(assembler, type, value);
        return;
    }
    // A 128-bit constant is 64 bits extended, so there the sign has to be the type's.
    unsigned bits = 8 * min_u64(scalar_info[type].size, sizeof(uint64_t));
    int128_t half = (int128_t)1 << (bits - 1);
    int64_t given = expect_integer(assembler, type == SCALAR_U128 ? 0 : -half,
                                   type == SCALAR_I128 ? half - 1 : 2 * half - 1);
    value[0].i64 = type == SCALAR_I32   ? (int32_t)given
                   : type == SCALAR_U32 ? (int64_t)(uint32_t)given
                                        : given;
    value[1].i64 = type == SCALAR_I128 && given < 0 ? -1 : 0;
}

Scalar scalar_named(const char *name) {
    Scalar type = SCALAR_I8;
    while (type < SCALAR_COUNT && strcmp(scalar_info[type].suffix, name) != 0)
        type++;
    return type;
}

Scalar expect_type(Assembler *assembler, uint32_t allowed) {
    Scalar type = assembler->word->kind == WORD_NAME ? scalar_named(assembler->word->text.data)
                                                     : SCALAR_COUNT;
    if (!(allowed >> type & 1))
        reject_unexpected(assembler, type == SCALAR_COUNT ? "a type such as i32, f64 or ptr"
                                                          : "a type of at least 32 bits");
    assembler->word++;
    return type;
}

Signature expect_signature(Assembler *assembler, Words *names) {
    Arena *arena = assembler->builder.arena;
    Signature signature = {0};
    expect_mark(assembler, "(");
    while (!accept_word(assembler, ")")) {
        if (signature.parameters.count && !accept_word(assembler, ","))
            reject_unexpected(assembler, "',' or ')'");
        if (names) {
            VECTOR_PUSH(arena, names, expect_name(assembler, "a parameter's name"));
            expect_mark(assembler, ":");
        }
        VECTOR_PUSH(arena, &signature.parameters, expect_type(assembler, TYPES_NUMBER));
    }
    if (accept_word(assembler, "->"))
        signature.result = expect_type(assembler, TYPES_NUMBER);
    return signature;
}

uint32_t find_name(const Assembler *assembler, NameKind kind, const Word *name) {
    return (uint32_t)(uintptr_t)map_get(&assembler->names[kind], name->text.data, name->text.size) -
           1;
}

void define_name(Assembler *assembler, NameKind kind, const Word *name, uint32_t index) {
    // `&name` may mean a function or data, so those two share their names.
    NameKind sibling = kind == NAME_FUNCTION ? NAME_GLOBAL
                       : kind == NAME_GLOBAL ? NAME_FUNCTION
                                             : kind;
    if (find_name(assembler, kind, name) != NO_INDEX ||
        find_name(assembler, sibling, name) != NO_INDEX)
        reject(assembler, name, "%s is defined twice",
               describe_word(assembler->builder.arena, name));
    map_put(assembler->builder.arena, &assembler->names[kind], name->text.data, name->text.size,
            (void *)((uintptr_t)index + 1));
}

const Builtin *find_import(const Assembler *assembler, const char *name) {
    const CompileOptions *options = assembler->options;
    for (size_t i = 0; i < options->host_function_count; i++)
        if (strcmp(options->host_functions[i].name, name) == 0)
            return &options->host_functions[i];
    return builtin_find(name);
}

uint32_t resolve_name(Assembler *assembler, NameKind kind, const Word *name) {
    uint32_t index = find_name(assembler, kind, name);
    if (index != NO_INDEX)
        return index;
    const Builtin *builtin = kind == NAME_FUNCTION ? find_import(assembler, name->text.data) : NULL;
    if (builtin) {
        index = add_import(&assembler->builder, builtin);
        define_name(assembler, kind, name, index);
        return index;
    }
    const Map *names = &assembler->names[kind];
    Suggestion suggestion = {.wanted = name->text};
    for (uint32_t i = 0; i < names->capacity; i++)
        if (names->entries[i].key)
            suggest(&suggestion, names->entries[i].key);
    Arena *arena = assembler->builder.arena;
    reject(assembler, name, "there is no %s named %s%s", kind_names[kind],
           describe_word(arena, name), suggestion_text(arena, &suggestion));
}
