// Assembles declarations of memory: static data with its contents, and frame objects.
#include "compiler/machines/assembler.h"

#include <inttypes.h>

typedef struct {
    Scalar element;
    bool is_array, is_counted;
    uint64_t count;
    uint32_t alignment;
} Shape;

// `: TYPE`, `: TYPE[COUNT]` or `: TYPE[]`, then perhaps `align N`.
static Shape expect_shape(Assembler *assembler) {
    expect_mark(assembler, ":");
    Shape shape = {.element = expect_type(assembler, TYPES_ANY), .is_counted = true, .count = 1};
    shape.alignment = scalar_info[shape.element].size;
    if (accept_word(assembler, "[")) {
        shape.is_array = true;
        shape.is_counted = assembler->word->kind == WORD_NUMBER;
        shape.count = shape.is_counted ? expect_integer(assembler, 0,
                                                        INT64_MAX / scalar_info[shape.element].size)
                                       : 0;
        expect_mark(assembler, "]");
    }
    if (accept_word(assembler, "align")) {
        shape.alignment = expect_integer(assembler, 1, MAX_ALIGNMENT);
        if (shape.alignment & (shape.alignment - 1))
            reject(assembler, assembler->word - 1, "an alignment has to be a power of two");
    }
    return shape;
}

static uint64_t shape_bytes(Shape shape) {
    return shape.count * scalar_info[shape.element].size;
}

static uint32_t shape_type(Builder *builder, Shape shape) {
    return shape.is_array ? array_debug_type(builder, shape.element, LENGTH_FIXED, shape.count)
                          : scalar_debug_type(builder, shape.element);
}

void assemble_object(Assembler *assembler, const Word *name) {
    Builder *builder = &assembler->builder;
    Function *function = current_function(builder);
    Shape shape = expect_shape(assembler);
    if (!shape.is_counted || shape_bytes(shape) > UINT32_MAX)
        reject(assembler, name, "an object needs a size, of less than 4 GiB");
    define_name(assembler, NAME_OBJECT, name, function->objects.count);
    name_variable(builder, name->text.data, shape_type(builder, shape), STORAGE_OBJECT,
                  function->objects.count);
    VECTOR_PUSH(builder->arena, &function->objects,
                (FrameObject){shape_bytes(shape), shape.alignment});
}

static Relocation expect_address(Assembler *assembler, uint32_t offset) {
    Relocation relocation = {.offset = offset};
    if (assembler->word->kind == WORD_STRING) {
        relocation.target = add_string(&assembler->builder, assembler->word++->text);
        return relocation;
    }
    const Word *name = expect_name(assembler, "the name of data or a function");
    relocation.to_function = find_name(assembler, NAME_GLOBAL, name) == NO_INDEX &&
                             (find_name(assembler, NAME_FUNCTION, name) != NO_INDEX ||
                              find_import(assembler, name->text.data));
    relocation.target =
        resolve_name(assembler, relocation.to_function ? NAME_FUNCTION : NAME_GLOBAL, name);
    relocation.addend = accept_offset(assembler);
    return relocation;
}

// Returns the item's size.
static uint64_t assemble_item(Assembler *assembler, Global *global, Scalar element,
                              uint32_t offset) {
    Arena *arena = assembler->builder.arena;
    if (accept_word(assembler, "&")) {
        VECTOR_PUSH(arena, &global->relocations, expect_address(assembler, offset));
        return sizeof(uint64_t);
    }
    Bytes bytes = assembler->word->text;
    if (assembler->word->kind == WORD_STRING) {
        assembler->word++;
    } else {
        Slot *value = ARENA_ARRAY(arena, Slot, 2);
        expect_value(assembler, element, value);
        bytes = (Bytes){(const char *)value, scalar_info[element].size};
    }
    VECTOR_PUSH(arena, &global->data, (DataRun){offset, bytes});
    return bytes.size;
}

// Returns the bytes that the items need, with a NUL if the last is a string.
static uint64_t assemble_items(Assembler *assembler, Global *global, Shape shape) {
    uint64_t offset = 0, needed = 0;
    do {
        while (assembler->word[0].kind == WORD_LINE_END && assembler->word[1].kind != WORD_FILE_END)
            assembler->word++;
        if (accept_word(assembler, "at"))
            offset = expect_integer(assembler, 0, UINT32_MAX);
        const Word *item = assembler->word;
        offset += assemble_item(assembler, global, shape.element, offset);
        if (offset > (shape.is_counted ? min_u64(shape_bytes(shape), UINT32_MAX) : UINT32_MAX))
            reject(assembler, item, "this does not fit in the %" PRIu64 " bytes of '%s'",
                   shape_bytes(shape), global->name);
        needed = max_u64(needed, offset + (item->kind == WORD_STRING));
    } while (accept_word(assembler, ","));
    return needed;
}

void assemble_data(Assembler *assembler, uint32_t index) {
    Builder *builder = &assembler->builder;
    // A copy, because the items may add strings to the same list.
    Global global = builder->module->globals.items[index];
    Shape shape = expect_shape(assembler);
    uint64_t needed = accept_word(assembler, "=") ? assemble_items(assembler, &global, shape) : 0;
    if (!shape.is_counted)
        shape.count =
            align_up(needed, scalar_info[shape.element].size) / scalar_info[shape.element].size;
    global.size = shape_bytes(shape);
    global.alignment = shape.alignment;
    builder->module->globals.items[index] = global;
    if (!global.is_read_only)
        name_variable(builder, global.name, shape_type(builder, shape), STORAGE_GLOBAL, index);
}
