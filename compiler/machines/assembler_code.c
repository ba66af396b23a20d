// Assembles one instruction, reading the operands that the opcode table gives it.
#include "base/text.h"
#include "compiler/machines/assembler.h"

#include <stdlib.h>

static const char *list_types(Arena *arena, uint32_t types) {
    const char *list = "";
    for (Scalar type = SCALAR_I8; type < SCALAR_COUNT; type++)
        if (types >> type & 1)
            list = arena_format(arena, "%s%s.%s", list, *list ? " " : "", scalar_info[type].suffix);
    return list;
}

static Instruction expect_mnemonic(Assembler *assembler) {
    Arena *arena = assembler->builder.arena;
    const Word *word = expect_name(assembler, "an instruction");
    const char *dot = strchrnul(word->text.data, '.');
    Suggestion suggestion = {.wanted = {word->text.data, dot - word->text.data}};
    Opcode op = 0;
    while (op < OPCODE_COUNT && !bytes_equal(suggestion.wanted, opcode_info[op].mnemonic))
        op++;
    if (op == OPCODE_COUNT) {
        for (op = 0; op < OPCODE_COUNT; op++)
            suggest(&suggestion, opcode_info[op].mnemonic);
        reject(assembler, word, "unknown instruction %s%s", describe_word(arena, word),
               suggestion_text(arena, &suggestion));
    }
    const OpcodeInfo *info = &opcode_info[op];
    Scalar type = *dot ? scalar_named(dot + 1) : SCALAR_VOID;
    if (!(info->types >> type & 1)) {
        if (info->types == TYPES_NONE)
            reject(assembler, word, "'%s' takes no type", info->mnemonic);
        reject(assembler, word, "'%s' needs one of these types: %s", info->mnemonic,
               list_types(arena, info->types));
    }
    return (Instruction){.op = op, .type = type};
}

static uint32_t expect_label(Assembler *assembler) {
    VECTOR_PUSH(assembler->builder.arena, &assembler->label_uses,
                expect_name(assembler, "a label"));
    return assembler->label_uses.count - 1;
}

static int compare_signed_cases(const void *left, const void *right) {
    int64_t a = ((const SwitchCase *)left)->low, b = ((const SwitchCase *)right)->low;
    return (a > b) - (a < b);
}

static int compare_unsigned_cases(const void *left, const void *right) {
    uint64_t a = ((const SwitchCase *)left)->low, b = ((const SwitchCase *)right)->low;
    return (a > b) - (a < b);
}

// `1: one, 2 to 5: few, default: many`
static uint32_t expect_cases(Assembler *assembler, Scalar type) {
    Arena *arena = assembler->builder.arena;
    SwitchTable table = {0};
    while (!accept_word(assembler, "default")) {
        Slot low[2], high[2];
        if (assembler->word->kind != WORD_NUMBER)
            reject_unexpected(assembler, "a case or 'default'");
        expect_value(assembler, type, low);
        high[0] = low[0];
        if (accept_word(assembler, "to"))
            expect_value(assembler, type, high);
        expect_mark(assembler, ":");
        VECTOR_PUSH(arena, &table.cases,
                    (SwitchCase){low->i64, high->i64, expect_label(assembler)});
        accept_word(assembler, ",");
    }
    expect_mark(assembler, ":");
    table.default_target = expect_label(assembler);
    if (table.cases.count)
        qsort(table.cases.items, table.cases.count, sizeof(SwitchCase),
              scalar_info[type].is_signed ? compare_signed_cases : compare_unsigned_cases);
    Function *function = current_function(&assembler->builder);
    VECTOR_PUSH(arena, &function->switches, table);
    return function->switches.count - 1;
}

static uint32_t expect_fault(Assembler *assembler) {
    for (FaultKind kind = 0; kind < FAULT_KIND_COUNT; kind++)
        if (fault_status(kind) == STATUS_RUNTIME_ERROR &&
            accept_word(assembler, fault_kind_name(kind)))
            return kind;
    reject_unexpected(assembler, "a kind of fault, such as abort");
}

static uint32_t expect_reference(Assembler *assembler, NameKind kind) {
    if (kind == NAME_GLOBAL && assembler->word->kind == WORD_STRING)
        return add_string(&assembler->builder, assembler->word++->text);
    return resolve_name(assembler, kind, expect_name(assembler, "a name"));
}

static uint32_t expect_first_operand(Assembler *assembler, Instruction *instruction) {
    switch (opcode_info[instruction->op].operands) {
    case OPERANDS_NONE:
        break;
    case OPERANDS_CONSTANT: {
        Slot value[2];
        expect_value(assembler, instruction->type, value);
        instruction->b = value[0].i64;
        return instruction->type == SCALAR_F80 ? value[1].u32 : 0;
    }
    case OPERANDS_LOCAL:
        return expect_reference(assembler, NAME_LOCAL);
    case OPERANDS_OBJECT:
    case OPERANDS_OBJECT_OFFSET:
        return expect_reference(assembler, NAME_OBJECT);
    case OPERANDS_GLOBAL_OFFSET:
        return expect_reference(assembler, NAME_GLOBAL);
    case OPERANDS_FUNCTION:
        return expect_reference(assembler, NAME_FUNCTION);
    case OPERANDS_SIGNATURE: {
        Signature signature = expect_signature(assembler, NULL);
        return module_add_signature(assembler->builder.module, signature.result,
                                    signature.parameters.items, signature.parameters.count);
    }
    case OPERANDS_OFFSET:
        return (uint32_t)accept_offset(assembler);
    case OPERANDS_SIZE:
    case OPERANDS_ALIGNMENT:
    case OPERANDS_ELEMENTS:
        return expect_integer(assembler, 0, UINT32_MAX);
    case OPERANDS_SOURCE_TYPE:
        return expect_type(assembler, TYPES_NUMBER);
    case OPERANDS_TARGET:
        return expect_label(assembler);
    case OPERANDS_TABLE:
        return expect_cases(assembler, instruction->type);
    case OPERANDS_FAULT:
        return expect_fault(assembler);
    }
    return 0;
}

static void assemble_variadic_list(Assembler *assembler) {
    VECTOR(Scalar) types = {0};
    while (assembler->word->kind != WORD_LINE_END) {
        if (types.count)
            expect_mark(assembler, ",");
        VECTOR_PUSH(assembler->builder.arena, &types, expect_type(assembler, TYPES_NUMBER));
    }
    emit_variadic_list(&assembler->builder, types.items, types.count);
}

void assemble_instruction(Assembler *assembler) {
    Builder *builder = &assembler->builder;
    builder->flags = FLAG_STEP;
    if (accept_word(assembler, "varargs")) {
        assemble_variadic_list(assembler);
        return;
    }
    Instruction instruction = expect_mnemonic(assembler);
    OperandKind kind = opcode_info[instruction.op].operands;
    instruction.a = expect_first_operand(assembler, &instruction);
    if (kind == OPERANDS_GLOBAL_OFFSET || kind == OPERANDS_OBJECT_OFFSET)
        instruction.b = accept_offset(assembler);
    if (kind == OPERANDS_ELEMENTS && accept_word(assembler, ","))
        instruction.b = expect_integer(assembler, INT64_MIN, INT64_MAX);
    while (accept_word(assembler, "!")) {
        if (accept_word(assembler, "unset"))
            builder->flags |= FLAG_UNSET;
        else if (accept_word(assembler, "wraps"))
            builder->flags |= FLAG_WRAPS;
        else
            reject_unexpected(assembler, "'unset' or 'wraps'");
    }
    emit(builder, instruction.op, instruction.type, instruction.a, instruction.b);
}
