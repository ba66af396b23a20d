// The x86-64 instruction format: prefixes, opcode, ModRM, SIB, displacement and immediate.
#include "vm/jit/x86.h"

#include "vm/jit/runtime.h"

enum { MAX_CODE_BYTES = 256 * MIB, FIRST_CAPACITY = 16 * KIB };
enum { NO_DISPLACEMENT = 0x00, SHORT_DISPLACEMENT = 0x40, LONG_DISPLACEMENT = 0x80, DIRECT = 0xc0 };
enum { SIB_FOLLOWS = 4, NO_INDEX_REGISTER = 4, NO_BASE_REGISTER = 5, RIP_RELATIVE = 5 };

static void grow(Assembler *code) {
    if (code->capacity >= MAX_CODE_BYTES)
        give_up(code->jit);
    code->capacity = code->capacity ? 2 * code->capacity : FIRST_CAPACITY;
    uint8_t *larger = arena_alloc(&code->jit->arena, code->capacity);
    if (code->size)
        memcpy(larger, code->code, code->size);
    code->code = larger;
}

void x86_bytes(Assembler *code, uint64_t value, unsigned count) {
    if (UNLIKELY(code->capacity - code->size < sizeof value))
        grow(code);
    memcpy(code->code + code->size, &value, sizeof value);
    code->size += count;
}

static void emit_byte(Assembler *code, unsigned value) {
    x86_bytes(code, value, 1);
}

static bool fits_byte(int64_t value) {
    return value == (int8_t)value;
}

static void add_fixup(Assembler *code, uint32_t label, unsigned bytes_after) {
    VECTOR_PUSH(&code->jit->arena, &code->fixups,
                (Fixup){code->size, label, code->size + 4 + bytes_after});
    x86_bytes(code, 0, 4);
}

static void emit_memory_operand(Assembler *code, unsigned field, Operand operand) {
    unsigned index = operand.index == NOWHERE ? NO_INDEX_REGISTER : operand.index & 7;
    unsigned scaled = (operand.index == NOWHERE ? 0 : operand.scale << 6) | index << 3;
    if (operand.base == NOWHERE) {
        emit_byte(code, field | SIB_FOLLOWS);
        emit_byte(code, scaled | NO_BASE_REGISTER);
        x86_bytes(code, (uint32_t)operand.value, 4);
        return;
    }
    unsigned base = operand.base & 7;
    unsigned mode = operand.value == 0 && base != NO_BASE_REGISTER ? NO_DISPLACEMENT
                    : fits_byte(operand.value)                     ? SHORT_DISPLACEMENT
                                                                   : LONG_DISPLACEMENT;
    bool has_sib = operand.index != NOWHERE || base == SIB_FOLLOWS;
    emit_byte(code, mode | field | (has_sib ? SIB_FOLLOWS : base));
    if (has_sib)
        emit_byte(code, scaled | base);
    x86_bytes(code, (uint32_t)operand.value,
              mode == LONG_DISPLACEMENT ? 4 : mode != NO_DISPLACEMENT);
}

static void emit_operand(Assembler *code, int reg, Operand operand, unsigned bytes_after) {
    unsigned field = (reg & 7) << 3;
    if (operand.form == OPERAND_REGISTER) {
        emit_byte(code, DIRECT | field | (operand.base & 7));
    } else if (operand.form == OPERAND_LABEL) {
        emit_byte(code, field | RIP_RELATIVE);
        add_fixup(code, operand.value, bytes_after);
    } else if (operand.form == OPERAND_RUNTIME) {
        emit_byte(code, field | RIP_RELATIVE);
        x86_bytes(code, operand.value - RUNTIME_BYTES - (code->size + 4 + bytes_after), 4);
    } else {
        emit_memory_operand(code, field, operand);
    }
}

// The R, X and B bits of a REX prefix.
static unsigned extension_bits(int field, Operand operand) {
    bool is_address = operand.form == OPERAND_MEMORY || operand.form == OPERAND_GUEST;
    bool has_base = operand.form == OPERAND_REGISTER || (is_address && operand.base != NOWHERE);
    return (field & 8) >> 1 |
           (is_address && operand.index != NOWHERE ? (operand.index & 8) >> 2 : 0) |
           (has_base ? (operand.base & 8) >> 3 : 0);
}

// Every access to guest memory gets its prefixes here, and so cannot leave the window.
static void emit_address_prefixes(Assembler *code, Operand operand) {
    enum { SEGMENT_GS = 0x65, ADDRESS_32 = 0x67 };
    if (operand.form != OPERAND_GUEST)
        return;
    if (code->jit->machine->memory.base)
        emit_byte(code, SEGMENT_GS);
    emit_byte(code, ADDRESS_32);
}

static void emit_opcode(Assembler *code, Encoding encoding, unsigned rex) {
    if (encoding & PREFIX_66)
        emit_byte(code, 0x66);
    if (encoding & (PREFIX_F2 | PREFIX_F3))
        emit_byte(code, encoding & PREFIX_F2 ? 0xf2 : 0xf3);
    if (rex || encoding & WIDE)
        emit_byte(code, 0x40 | rex | (encoding & WIDE ? 8 : 0));
    for (int shift = encoding & 0xff0000 ? 16 : encoding & 0xff00 ? 8 : 0; shift >= 0; shift -= 8)
        emit_byte(code, encoding >> shift & 0xff);
}

void x86_plain(Assembler *code, Encoding encoding) {
    emit_opcode(code, encoding, 0);
}

void x86_with_immediate(Assembler *code, Encoding encoding, int field, Operand operand,
                        int32_t value, unsigned bytes) {
    unsigned rex = extension_bits(field, operand);
    // Without REX, the numbers of sil and dil mean dh and bh.
    if ((encoding & BYTE_FIELD && field >= RSP) ||
        (encoding & BYTE_OPERAND && operand.form == OPERAND_REGISTER && operand.base >= RSP))
        rex |= 0x40;
    emit_address_prefixes(code, operand);
    emit_opcode(code, encoding, rex);
    emit_operand(code, field, operand, bytes);
    x86_bytes(code, (uint32_t)value, bytes);
}

void x86_emit(Assembler *code, Encoding encoding, int field, Operand operand) {
    x86_with_immediate(code, encoding, field, operand, 0, 0);
}

void x86_vex(Assembler *code, Encoding encoding, int field, Location extra, Operand operand) {
    enum { THREE_BYTE_VEX = 0xc4, MAP_0F38 = 2 };
    unsigned prefix = encoding & PREFIX_66   ? 1
                      : encoding & PREFIX_F3 ? 2
                      : encoding & PREFIX_F2 ? 3
                                             : 0;
    emit_address_prefixes(code, operand);
    emit_byte(code, THREE_BYTE_VEX);
    emit_byte(code, (~extension_bits(field, operand) & 7) << 5 | MAP_0F38);
    emit_byte(code, (encoding & WIDE ? 0x80 : 0) | (~extra & 15) << 3 | prefix);
    emit_byte(code, encoding & 0xff);
    emit_operand(code, field, operand, 0);
}

void x86_arithmetic(Assembler *code, Arithmetic op, Encoding size, Operand target, Operand source) {
    bool is_byte = size & BYTE_OPERAND;
    if (source.form == OPERAND_IMMEDIATE) {
        unsigned bytes = is_byte || fits_byte(source.value) ? 1 : size & PREFIX_66 ? 2 : 4;
        Encoding opcode = is_byte ? 0x80 : bytes == 1 ? 0x83 : 0x81;
        x86_with_immediate(code, size | opcode, op, target, source.value, bytes);
    } else if (target.form == OPERAND_REGISTER) {
        x86_emit(code, size | (op << 3 | 3), target.base, source);
    } else {
        x86_emit(code, size | (is_byte ? BYTE_FIELD | op << 3 : op << 3 | 1), source.base, target);
    }
}

static void emit_with_register(Assembler *code, Encoding encoding, Location reg) {
    emit_opcode(code, encoding + (reg & 7), reg >> 3);
}

void x86_load_constant(Assembler *code, Location reg, int64_t value) {
    enum { LOAD_IMMEDIATE = 0xb8 };
    if (value < 0 && fits_32_bits(value)) {
        x86_with_immediate(code, WIDE | X86_STORE_IMMEDIATE, 0, in_register(reg), (int32_t)value,
                           4);
        return;
    }
    bool is_wide = value != (uint32_t)value;
    emit_with_register(code, (is_wide ? WIDE : 0) | LOAD_IMMEDIATE, reg);
    x86_bytes(code, value, is_wide ? 8 : 4);
}

void x86_load(Assembler *code, Encoding size, Location reg, Operand source) {
    if (source.form == OPERAND_IMMEDIATE)
        x86_load_constant(code, reg, size & WIDE ? source.value : (int64_t)(uint32_t)source.value);
    else if (!is_in(source, reg))
        x86_emit(code, size | X86_LOAD, reg, source);
}

uint32_t x86_new_label(Assembler *code) {
    VECTOR_PUSH(&code->jit->arena, &code->labels, NO_INDEX);
    return code->labels.count - 1;
}

void x86_place_label(Assembler *code, uint32_t label) {
    code->labels.items[label] = code->size;
}

void x86_jump(Assembler *code, unsigned condition, uint32_t label) {
    uint32_t target = code->labels.items[label];
    int64_t distance = (int64_t)target - (code->size + 2);
    if (target != NO_INDEX && fits_byte(distance)) {
        emit_byte(code, condition == ALWAYS ? 0xeb : 0x70 + condition);
        emit_byte(code, (uint8_t)distance);
        return;
    }
    x86_plain(code, condition == ALWAYS ? 0xe9 : 0x0f80 + condition);
    add_fixup(code, label, 0);
}

void x86_call(Assembler *code, uint32_t label) {
    emit_byte(code, 0xe8);
    add_fixup(code, label, 0);
}

void x86_address_of(Assembler *code, uint32_t label) {
    VECTOR_PUSH(&code->jit->arena, &code->fixups, (Fixup){code->size, label, 0});
    x86_bytes(code, 0, 8);
}

void x86_padding(Assembler *code, uint32_t alignment) {
    // The recommended no-ops of each length, with their first byte lowest.
    static const uint64_t no_ops[] = {0,        0x90,       0x9066,   0x001f0f, 0x00401f0f,
                                      0x441f0f, 0x441f0f66, 0x801f0f, 0x841f0f};
    while (code->size % alignment) {
        unsigned length = min_u64(alignment - code->size % alignment, COUNT_OF(no_ops) - 1);
        x86_bytes(code, no_ops[length], length);
    }
}

void x86_resolve_labels(Assembler *code, uintptr_t address) {
    for (uint32_t i = 0; i < code->fixups.count; i++) {
        Fixup fixup = code->fixups.items[i];
        uint64_t target = code->labels.items[fixup.label];
        uint64_t value = fixup.origin ? target - fixup.origin : target + address;
        memcpy(code->code + fixup.offset, &value, fixup.origin ? 4 : 8);
    }
}
