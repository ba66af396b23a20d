// Reads and writes bit-fields, as shifts and masks on the bytes that hold them.
#include "compiler/codegen/builder.h"

// Some of a field's bits, in bytes that one instruction can reach. Most fields are one piece.
typedef struct {
    uint32_t byte_offset, byte_count;
    uint32_t low_bit, width; // within those bytes
    uint32_t field_bit;      // where they belong in the field's value
} Piece;

// False past the last piece. Start from a zeroed one.
static bool next_piece(const Member *field, Piece *piece) {
    uint32_t end = field->bit_offset + field->bit_width;
    uint32_t start = field->bit_offset + piece->field_bit + piece->width;
    if (start == end)
        return false;
    piece->field_bit += piece->width;
    piece->byte_offset += piece->byte_count;
    piece->byte_count = 1U << (31 - __builtin_clz(field->unit_bytes - piece->byte_offset));
    while (start >= 8 * (piece->byte_offset + piece->byte_count)) {
        piece->byte_offset += piece->byte_count;
        piece->byte_count = 1U << (31 - __builtin_clz(field->unit_bytes - piece->byte_offset));
    }
    piece->low_bit = start - 8 * piece->byte_offset;
    piece->width = min_u64(end, 8 * (piece->byte_offset + piece->byte_count)) - start;
    return true;
}

static Scalar memory_type(uint32_t bytes) {
    static const Scalar types[] = {SCALAR_U8, SCALAR_U16, SCALAR_U32, SCALAR_U64, SCALAR_U128};
    return types[__builtin_ctz(bytes)];
}

static Scalar working_type(uint32_t bytes, bool is_signed) {
    if (bytes <= 4)
        return is_signed ? SCALAR_I32 : SCALAR_U32;
    if (bytes <= 8)
        return is_signed ? SCALAR_I64 : SCALAR_U64;
    return is_signed ? SCALAR_I128 : SCALAR_U128;
}

static uint128_t low_mask(uint32_t width) {
    return width == 128 ? ~(uint128_t)0 : ((uint128_t)1 << width) - 1;
}

static void emit_shift(Builder *builder, Opcode op, Scalar type, uint32_t count) {
    if (!count)
        return;
    emit_integer(builder, SCALAR_I32, count);
    emit_flagged(builder, (Instruction){.op = op, .type = type, .flags = FLAG_WRAPS});
}

static void emit_mask(Builder *builder, Scalar type, uint128_t mask) {
    emit_integer(builder, type, mask);
    emit_op(builder, OP_AND, type, 0, 0);
}

static void load_bytes(Builder *builder, const Place *place, const Piece *piece) {
    uint32_t offset = push_base(builder, place) + piece->byte_offset;
    emit_flagged(builder, (Instruction){.op = OP_LOAD,
                                        .type = memory_type(piece->byte_count),
                                        .flags = FLAG_UNSET,
                                        .a = offset});
}

// The piece that holds the top bit brings the sign with it.
static void load_piece(Builder *builder, const Place *place, const Piece *piece) {
    Scalar type = value_scalar(place->type);
    bool is_signed = scalar_info[type_scalar(place->type)].is_signed &&
                     piece->field_bit + piece->width == place->bit_field->bit_width;
    Scalar working = working_type(piece->byte_count, is_signed);
    uint32_t bits = 8 * scalar_info[working].size;
    load_bytes(builder, place, piece);
    if (is_signed) {
        emit_shift(builder, OP_SHL, working, bits - piece->low_bit - piece->width);
        emit_shift(builder, OP_SHR, working, bits - piece->width);
    } else {
        emit_shift(builder, OP_SHR, working, piece->low_bit);
        if (piece->low_bit + piece->width < 8 * piece->byte_count)
            emit_mask(builder, working, low_mask(piece->width));
    }
    emit_conversion(builder, working, type);
    emit_shift(builder, OP_SHL, type, piece->field_bit);
}

void load_bit_field(Builder *builder, const Place *place) {
    Place held = *place;
    bool is_one_piece = __builtin_popcount(place->bit_field->unit_bytes) == 1;
    if (!is_one_piece)
        hold_place(builder, &held);
    for (Piece piece = {0}; next_piece(place->bit_field, &piece);) {
        load_piece(builder, &held, &piece);
        if (piece.field_bit)
            emit_op(builder, OP_OR, value_scalar(place->type), 0, 0);
    }
    if (held.kind != place->kind)
        release_place(builder, &held);
}

void store_bit_field(Builder *builder, const Place *place) {
    Scalar type = value_scalar(place->type);
    uint32_t value = pop_to_temporary(builder);
    for (Piece piece = {0}; next_piece(place->bit_field, &piece);) {
        Scalar working = working_type(piece.byte_count, false);
        uint128_t mask = low_mask(piece.width) << piece.low_bit;
        uint32_t offset = push_base(builder, place) + piece.byte_offset;
        load_bytes(builder, place, &piece);
        emit_mask(builder, working, ~mask);
        emit_with(builder, OP_GET, value);
        emit_shift(builder, OP_SHR, type, piece.field_bit);
        emit_conversion(builder, type, working);
        emit_shift(builder, OP_SHL, working, piece.low_bit);
        emit_mask(builder, working, mask);
        emit_op(builder, OP_OR, working, 0, 0);
        emit_op(builder, OP_STORE, memory_type(piece.byte_count), offset, 0);
    }
    release_temporary(builder, value);
}
