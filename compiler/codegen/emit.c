// Appends instructions, follows their effect on the operand stack, and resolves jumps.
#include "compiler/codegen/builder.h"

enum { FIRST_CODE_CAPACITY = 64 };

Builder start_builder(Linker *linker, uint32_t function_index) {
    Builder builder = {.linker = linker,
                       .arena = linker->arena,
                       .function = linker->module->functions.items[function_index],
                       .is_reachable = true};
    builder.function.code.items = linker->spare_code;
    builder.function.positions.items = linker->spare_positions;
    builder.function.code.capacity = linker->spare_count;
    return builder;
}

static void resolve_jumps(Builder *builder) {
    const JumpTarget *targets = builder->targets.items;
    Function *function = &builder->function;
    for (uint32_t pc = 0; pc < function->code.count; pc++) {
        Instruction *instruction = &function->code.items[pc];
        if (opcode_info[instruction->op].operands == OPERANDS_TARGET)
            instruction->a = targets[instruction->a].pc;
    }
    for (uint32_t i = 0; i < function->switches.count; i++) {
        SwitchTable *table = &function->switches.items[i];
        table->default_target = targets[table->default_target].pc;
        for (uint32_t k = 0; k < table->cases.count; k++)
            table->cases.items[k].target = targets[table->cases.items[k].target].pc;
    }
}

void finish_builder(Builder *builder, uint32_t function_index) {
    resolve_jumps(builder);
    Linker *linker = builder->linker;
    Function *function = &builder->function;
    uint32_t count = function->code.count;
    linker->spare_code = function->code.items + count;
    linker->spare_positions = function->positions.items + count;
    linker->spare_count = function->code.capacity - count;
    linker->instruction_count += count;
    function->code.capacity = function->positions.count = function->positions.capacity = count;
    linker->module->functions.items[function_index] = *function;
}

static void grow_code(Builder *builder) {
    Function *function = &builder->function;
    uint32_t count = function->code.count;
    uint32_t capacity = 2 * count + FIRST_CODE_CAPACITY + builder->linker->instruction_count / 2;
    Instruction *code = ARENA_ARRAY(builder->arena, Instruction, capacity);
    Position *positions = ARENA_ARRAY(builder->arena, Position, capacity);
    if (count) {
        memcpy(code, function->code.items, count * sizeof *code);
        memcpy(positions, function->positions.items, count * sizeof *positions);
    }
    function->code.items = code;
    function->positions.items = positions;
    function->code.capacity = capacity;
}

static void append(Builder *builder, Instruction instruction, Position position) {
    Function *function = &builder->function;
    if (function->code.count == function->code.capacity)
        grow_code(builder);
    function->positions.items[function->code.count] =
        position_is_built_in(position) ? (Position){0} : position;
    function->code.items[function->code.count++] = instruction;
}

void begin_step(Builder *builder, Position position) {
    end_step(builder);
    builder->position = position;
    if (builder->is_reachable && !builder->function.is_library)
        builder->step = position;
}

void end_step(Builder *builder) {
    if (builder->step.line)
        append(builder, (Instruction){.op = OP_NOP, .flags = FLAG_STEP}, builder->step);
    builder->step.line = 0;
}

static void append_if_reachable(Builder *builder, Instruction instruction) {
    if (!builder->is_reachable)
        return;
    if (builder->step.line == builder->position.line && builder->step.line &&
        builder->step.file == builder->position.file) {
        instruction.flags |= FLAG_STEP;
        builder->step.line = 0;
    }
    end_step(builder);
    append(builder, instruction, builder->position);
    if (opcode_info[instruction.op].operands == OPERANDS_TARGET)
        builder->targets.items[instruction.a].is_jumped_to = true;
    builder->is_reachable = opcode_falls_through(instruction.op);
}

static void push_type(Builder *builder, Scalar type) {
    if (type != SCALAR_VOID)
        VECTOR_PUSH(builder->arena, &builder->stack, type < SCALAR_I32 ? SCALAR_I32 : type);
}

static void follow_stack(Builder *builder, const Instruction *instruction) {
    const OpcodeInfo *info = &opcode_info[instruction->op];
    Scalar any[2] = {SCALAR_VOID, SCALAR_VOID};
    uint32_t popped = 0;
    while (info->pops[popped])
        popped++;
    if (instruction->op == OP_RETURN)
        popped = builder->stack.count;
    builder->stack.count -= popped;
    for (uint32_t i = 0; i < popped && i < 2; i++)
        any[i] = builder->stack.items[builder->stack.count + i];
    for (const char *letter = info->pushes; *letter; letter++) {
        if (*letter == 'T')
            push_type(builder, instruction->type);
        else if (*letter == 'L')
            push_type(builder, builder->function.locals.items[instruction->a]);
        else if (*letter == 'i' || *letter == 'p')
            push_type(builder, *letter == 'i' ? SCALAR_I32 : SCALAR_PTR);
        else
            push_type(builder, any[*letter == 'y']);
    }
}

void emit_flagged(Builder *builder, Instruction instruction) {
    follow_stack(builder, &instruction);
    append_if_reachable(builder, instruction);
}

void emit_op(Builder *builder, Opcode op, Scalar type, uint32_t a, int64_t b) {
    emit_flagged(builder, (Instruction){.op = op, .type = type, .a = a, .b = b});
}

void emit_call_instruction(Builder *builder, Opcode op, uint32_t a, uint32_t signature) {
    const Signature *called = &builder->linker->module->signatures.items[signature];
    builder->stack.count -=
        min_u64(builder->stack.count, called->parameters.count + (op == OP_CALL_INDIRECT));
    push_type(builder, called->result);
    append_if_reachable(builder, (Instruction){.op = op, .a = a});
}

void emit_integer(Builder *builder, Scalar type, uint128_t value) {
    int64_t low = (int64_t)value;
    if (type == SCALAR_I32 || type == SCALAR_U32)
        low = type == SCALAR_I32 ? (int64_t)(int32_t)value : (int64_t)(uint32_t)value;
    uint128_t extended = type == SCALAR_I128 ? (uint128_t)(int128_t)low : (uint64_t)low;
    if (scalar_class(type) != CLASS_I128 || extended == value) {
        emit_op(builder, OP_CONST, type, 0, low);
        return;
    }
    emit_op(builder, OP_CONST, SCALAR_U128, 0, (int64_t)(value >> 64));
    emit_op(builder, OP_CONST, SCALAR_I32, 0, 64);
    emit_op(builder, OP_SHL, SCALAR_U128, 0, 0);
    emit_op(builder, OP_CONST, SCALAR_U128, 0, low);
    emit_op(builder, OP_OR, SCALAR_U128, 0, 0);
}

void emit_float(Builder *builder, Scalar type, long double value) {
    Slot bits[2] = {{.u64 = 0}, {.u64 = 0}};
    if (type == SCALAR_F32)
        bits[0].f32 = (float)value;
    else if (type == SCALAR_F64)
        bits[0].f64 = (double)value;
    else
        f80_set(bits, value);
    emit_op(builder, OP_CONST, type, bits[1].u32, type == SCALAR_F32 ? bits[0].u32 : bits[0].i64);
}

void emit_missing(Builder *builder, Scalar type) {
    if (type != SCALAR_VOID)
        emit_flagged(builder, (Instruction){.op = OP_CONST, .type = type, .flags = FLAG_UNSET});
}

void emit_conversion(Builder *builder, Scalar from, Scalar to) {
    // Checked mode watches pointers turn into integers and back.
    bool keeps_bits = scalar_class(from) == scalar_class(to) && to >= SCALAR_I32 &&
                      (from == SCALAR_PTR) == (to == SCALAR_PTR);
    if (!keeps_bits)
        emit_op(builder, OP_CONVERT, to, from, 0);
}

void emit_add_offset(Builder *builder, int64_t bytes) {
    if (!bytes)
        return;
    Scalar type = bytes == (int32_t)bytes ? SCALAR_I32 : SCALAR_I64;
    emit_op(builder, OP_CONST, type, 0, bytes);
    emit_op(builder, OP_INDEX, type, 1, 0);
}

uint32_t new_target(Builder *builder) {
    VECTOR_PUSH(builder->arena, &builder->targets, (JumpTarget){.pc = NO_INDEX});
    return builder->targets.count - 1;
}

void expect_jump_to(Builder *builder, uint32_t target) {
    builder->targets.items[target].is_jumped_to = true;
}

void place_target(Builder *builder, uint32_t target) {
    if (builder->targets.items[target].is_jumped_to) {
        end_step(builder);
        // Profiles count calls by entries to the first block, so no jump may lead there.
        if (next_pc(builder) == 0)
            append(builder, (Instruction){.op = OP_NOP}, builder->function.declared);
        builder->is_reachable = true;
    }
    builder->targets.items[target].pc = next_pc(builder);
}
