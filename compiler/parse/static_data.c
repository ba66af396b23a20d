// Turning an initialiser into the bytes and relocations of a static object. Only the stretches that
// are given something other than zero take memory.
#include "compiler/parse/declaration.h"

#include <assert.h>
#include <stdlib.h>

// Stretches nearer than this to one another become one.
enum { LARGEST_GAP = 64 };

typedef struct {
    uint64_t start, end;
    char *bytes;
    // Nonzero where a relocation starts. The bytes there hold its index, so that overriding and
    // repeating need no separate account of relocations. NULL in an object without any.
    char *marks;
} Stretch;

typedef struct {
    Parser *parser;
    VECTOR(Stretch) stretches;
    VECTOR(StaticAddress) addresses;
    bool has_addresses, is_sorted;
} Image;

// The object whose contents an aggregate value copies, where those are known; else NULL.
static const Symbol *constant_object(const Expr *value) {
    const Symbol *symbol = value->kind == EXPR_VARIABLE ? value->symbol : NULL;
    bool is_known = symbol && symbol->kind == SYMBOL_STATIC && symbol->is_defined &&
                    !symbol->is_tentative && (symbol->is_read_only || !symbol->name);
    return is_known ? symbol : NULL;
}

static bool is_zero(const InitializerStep *step) {
    return step->value->kind == EXPR_INTEGER && !step->value->integer && !step->bit_field;
}

static void reserve(Image *image, uint64_t start, uint64_t size) {
    Stretch *last =
        image->stretches.count ? &image->stretches.items[image->stretches.count - 1] : NULL;
    if (last && start >= last->start && start <= last->end + LARGEST_GAP) {
        last->end = max_u64(last->end, start + size);
    } else if (size) {
        image->is_sorted &= !last || start > last->start;
        VECTOR_PUSH(image->parser->arena, &image->stretches,
                    (Stretch){.start = start, .end = start + size});
    }
}

static void reserve_copy(Image *image, const InitializerStep *step, const StaticData *data) {
    for (uint32_t i = 0; i < data->runs.count && data->runs.items[i].offset < step->size; i++) {
        const DataRun *run = &data->runs.items[i];
        reserve(image, step->offset + run->offset,
                min_u64(run->bytes.size, step->size - run->offset));
    }
    image->has_addresses |= data->relocations.count > 0;
}

// Reserves what the step writes. False, after a report, if its value is not constant.
static bool reserve_step(Image *image, const InitializerStep *step) {
    if (step->kind != STEP_STORE) {
        reserve(image, step->offset, step->kind == STEP_REPEAT ? step->size * step->count : 0);
        return true;
    }
    const Expr *value = step->value;
    StaticAddress address;
    if (type_is_aggregate(value->type) && constant_object(value)) {
        reserve_copy(image, step, &value->symbol->data);
    } else if (is_constant(value) || (!step->bit_field && evaluate_address(value, &address))) {
        reserve(image, step->offset, is_zero(step) ? 0 : step->size);
        image->has_addresses |= !is_constant(value);
    } else {
        error_at(image->parser, value->position,
                 "the initializer of a global or static variable must be a constant");
        return false;
    }
    return true;
}

static int compare_stretches(const void *a, const void *b) {
    uint64_t first = ((const Stretch *)a)->start, second = ((const Stretch *)b)->start;
    return (first > second) - (first < second);
}

static void allocate_stretches(Image *image) {
    Stretch *sorted = image->stretches.items;
    if (sorted && !image->is_sorted) {
        uint32_t count = image->stretches.count;
        qsort(sorted, count, sizeof(Stretch), compare_stretches);
        // Merges in place: no more are written than were read.
        image->stretches.count = 0;
        for (uint32_t i = 0; i < count; i++)
            reserve(image, sorted[i].start, sorted[i].end - sorted[i].start);
    }
    for (uint32_t i = 0; i < image->stretches.count; i++) {
        Stretch *stretch = &image->stretches.items[i];
        stretch->bytes = arena_alloc(image->parser->arena, stretch->end - stretch->start);
        if (image->has_addresses)
            stretch->marks = arena_alloc(image->parser->arena, stretch->end - stretch->start);
    }
}

// The index of the first stretch that ends after `offset`.
static uint32_t find_stretch(const Image *image, uint64_t offset) {
    uint32_t low = 0, high = image->stretches.count;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (image->stretches.items[middle].end <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// A view that starts at a reserved offset.
static Stretch stretch_at(const Image *image, uint64_t offset) {
    assert(image->stretches.items);
    Stretch stretch = image->stretches.items[find_stretch(image, offset)];
    stretch.bytes += offset - stretch.start;
    if (stretch.marks)
        stretch.marks += offset - stretch.start;
    return stretch;
}

static void clear(const Image *image, uint64_t offset, uint64_t size) {
    for (uint32_t i = find_stretch(image, offset); i < image->stretches.count; i++) {
        const Stretch *stretch = &image->stretches.items[i];
        if (stretch->start >= offset + size)
            break;
        uint64_t start = max_u64(offset, stretch->start) - stretch->start;
        uint64_t end = min_u64(offset + size, stretch->end) - stretch->start;
        memset(stretch->bytes + start, 0, end - start);
        if (stretch->marks)
            memset(stretch->marks + start, 0, end - start);
    }
}

static void write_address(Image *image, uint64_t offset, StaticAddress address) {
    Stretch place = stretch_at(image, offset);
    uint64_t contents = address.base ? image->addresses.count : (uint64_t)address.offset;
    memcpy(place.bytes, &contents, sizeof contents);
    if (address.base && place.marks) {
        place.marks[0] = 1;
        VECTOR_PUSH(image->parser->arena, &image->addresses, address);
    }
}

static void write_copy(Image *image, const InitializerStep *step, const StaticData *data) {
    for (uint32_t i = 0; i < data->runs.count && data->runs.items[i].offset < step->size; i++) {
        const DataRun *run = &data->runs.items[i];
        memcpy(stretch_at(image, step->offset + run->offset).bytes, run->bytes.data,
               min_u64(run->bytes.size, step->size - run->offset));
    }
    for (uint32_t i = 0; i < data->relocations.count; i++) {
        const SymbolRelocation *relocation = &data->relocations.items[i];
        if (relocation->offset + sizeof(uint64_t) <= step->size)
            write_address(image, step->offset + relocation->offset,
                          (StaticAddress){relocation->target, relocation->addend});
    }
}

static void write_bit_field(char *unit, const Member *field, uint128_t value) {
    for (uint32_t i = 0; i < field->bit_width; i++) {
        uint32_t bit = field->bit_offset + i;
        unit[bit / 8] = (char)((unit[bit / 8] & ~(1 << bit % 8)) | (value >> i & 1) << bit % 8);
    }
}

static void write_number(char *bytes, const Expr *value) {
    if (value->kind == EXPR_INTEGER)
        memcpy(bytes, &value->integer, value->type->size);
    else if (value->type->kind == TYPE_FLOAT)
        memcpy(bytes, &(float){(float)value->real}, sizeof(float));
    else if (value->type->kind == TYPE_DOUBLE)
        memcpy(bytes, &(double){(double)value->real}, sizeof(double));
    else
        f80_set(bytes, value->real);
}

static void repeat(char *bytes, uint64_t size, uint64_t count) {
    for (uint64_t done = size; bytes && done < size * count; done *= 2)
        memcpy(bytes + done, bytes, min_u64(done, size * count - done));
}

static void write_step(Image *image, const InitializerStep *step, bool may_override) {
    if (step->kind == STEP_REPEAT) {
        if (step->size) {
            Stretch place = stretch_at(image, step->offset);
            repeat(place.bytes, step->size, step->count);
            repeat(place.marks, step->size, step->count);
        }
        return;
    }
    if (may_override && (step->kind == STEP_CLEAR || !step->bit_field))
        clear(image, step->offset, step->size);
    if (step->kind == STEP_CLEAR || is_zero(step))
        return;
    const Expr *value = step->value;
    StaticAddress address;
    if (step->bit_field)
        write_bit_field(stretch_at(image, step->offset).bytes, step->bit_field, value->integer);
    else if (is_constant(value))
        write_number(stretch_at(image, step->offset).bytes, value);
    else if (type_is_aggregate(value->type))
        write_copy(image, step, &value->symbol->data);
    else if (evaluate_address(value, &address))
        write_address(image, step->offset, address);
}

static void add_run(const Image *image, const Stretch *stretch, StaticData *data) {
    Arena *arena = image->parser->arena;
    uint64_t size = stretch->end - stretch->start;
    for (uint64_t i = 0; stretch->marks && i + sizeof(uint64_t) <= size; i++) {
        if (!stretch->marks[i])
            continue;
        uint64_t index;
        memcpy(&index, stretch->bytes + i, sizeof index);
        // Part of it may have been overridden through another member of a union.
        if (index >= image->addresses.count)
            continue;
        memset(stretch->bytes + i, 0, sizeof index);
        StaticAddress address = image->addresses.items[index];
        VECTOR_PUSH(arena, &data->relocations,
                    (SymbolRelocation){stretch->start + i, address.base, address.offset});
    }
    VECTOR_PUSH(arena, &data->runs, (DataRun){stretch->start, {stretch->bytes, size}});
}

void build_static_data(Parser *parser, const Initializer *initializer, Symbol *symbol) {
    symbol->type = initializer->type;
    symbol->size = initializer->size;
    symbol->alignment = max_u64(symbol->alignment, type_alignment(symbol->type));
    // It cannot fit in a guest's memory, which is for the limits to say.
    if (symbol->size > UINT32_MAX)
        return;
    Image image = {.parser = parser, .is_sorted = true};
    for (uint32_t i = 0; i < initializer->steps.count; i++)
        if (!reserve_step(&image, &initializer->steps.items[i]))
            return;
    allocate_stretches(&image);
    for (uint32_t i = 0; i < initializer->steps.count; i++)
        write_step(&image, &initializer->steps.items[i], initializer->has_overlap);
    StaticData data = {0};
    for (uint32_t i = 0; i < image.stretches.count; i++)
        add_run(&image, &image.stretches.items[i], &data);
    symbol->data = data;
}

void parse_static_initializer(Parser *parser, Symbol *symbol) {
    bool was_static = parser->in_static_initializer;
    parser->in_static_initializer = true;
    Initializer initializer;
    parse_initializer(parser, symbol->type, &initializer);
    parser->in_static_initializer = was_static;
    build_static_data(parser, &initializer, symbol);
    if (!symbol->is_read_only || initializer.steps.count != 1)
        return;
    Expr *value = initializer.steps.items[0].value;
    if (type_is_scalar(symbol->type))
        symbol->value = value;
    else if (symbol->type->kind == TYPE_COMPLEX && constant_object(value))
        symbol->value = value->symbol->value;
}

Expr *read_static_data(Parser *parser, StaticAddress place, const Type *type, Position position) {
    union {
        char bytes[16];
        uint128_t integer;
        float single;
        double twice;
    } value = {0};
    const StaticData *data = &place.base->data;
    for (uint32_t i = 0; i < data->runs.count; i++) {
        const DataRun *run = &data->runs.items[i];
        uint64_t start = max_u64(place.offset, run->offset);
        uint64_t end = min_u64(place.offset + type->size, run->offset + run->bytes.size);
        if (start < end)
            memcpy(value.bytes + (start - place.offset), run->bytes.data + (start - run->offset),
                   end - start);
    }
    type = unqualified(parser, type);
    if (!type_is_floating(type))
        return make_integer(parser, type, value.integer, position);
    return make_float(parser, type,
                      type->kind == TYPE_FLOAT    ? value.single
                      : type->kind == TYPE_DOUBLE ? value.twice
                                                  : f80_get(value.bytes),
                      position);
}
