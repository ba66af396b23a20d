// Turns Carp's words into bytecode. As in Carp, `ip` holds the last word fetched, so a jump to n
// goes on at n + 1.
#include "compiler/machines/carp.h"

#include "compiler/machines/front_ends.h"
#include "compiler/machines/stack_machine.h"

enum { CARP_STACK_WORDS = 65536 };

typedef struct {
    uint32_t pc, address;
} Jump;

typedef struct {
    Diagnostics *diagnostics;
    const CarpProgram *program;
    StackMachine machine;
    Builder *builder;
    uint32_t registers[CARP_REGISTER_COUNT];
    uint32_t first_key; // each key has a global for its value, then one that says it is set
    uint32_t *starts;   // the pc for each address, 0 if it has none, and one more for the end
    VECTOR(Jump) jumps; // to an address, or with NO_INDEX to wherever `ip` says
    uint32_t jumper;    // a local
} Generator;

static void plain(Generator *generator, Opcode op) {
    emit(generator->builder, op, SCALAR_VOID, 0, 0);
}

static void push(Generator *generator) {
    emit_call(generator->builder, generator->machine.push);
}

static void pop(Generator *generator) {
    emit_call(generator->builder, generator->machine.pop);
}

static void read_register(Generator *generator, int64_t number) {
    emit_read(generator->builder, generator->registers[number]);
}

static void write_register(Generator *generator, int64_t number) {
    emit_write(generator->builder, generator->registers[number]);
}

static void add_constant(Generator *generator, int64_t value) {
    emit_word(generator->builder, value);
    emit(generator->builder, OP_ADD, SCALAR_U64, 0, 0);
}

static void jump_to(Generator *generator, uint32_t address) {
    VECTOR_PUSH(generator->builder->arena, &generator->jumps,
                (Jump){emit(generator->builder, OP_JUMP, SCALAR_VOID, 0, 0), address});
}

// Setting `ip` jumps, and clearing `run` halts.
static void assign_register(Generator *generator, int64_t number) {
    write_register(generator, number);
    if (number == CARP_IP) {
        jump_to(generator, NO_INDEX);
    } else if (number == CARP_RUN) {
        read_register(generator, CARP_RUN);
        emit(generator->builder, OP_JUMP_IF, SCALAR_I64,
             current_function(generator->builder)->code.count + 2, 0);
        jump_to(generator, generator->program->words.count);
    }
}

static void read_operand(Generator *generator, const CarpWord *operand) {
    Builder *builder = generator->builder;
    if (operand->role == CARP_IS_REGISTER) {
        read_register(generator, operand->value);
    } else if (operand->role == CARP_IS_KEY) {
        uint32_t key = generator->first_key + 2 * (uint32_t)operand->value;
        emit_read(builder, key + 1);
        emit(builder, OP_CONVERT, SCALAR_I32, SCALAR_I64, 0);
        emit_require(builder, FAULT_UNINITIALIZED_READ);
        emit_read(builder, key);
    } else {
        emit_word(builder, operand->value);
    }
}

static void set_ip_and_jump(Generator *generator, const CarpWord *operand, int128_t ip) {
    if (ip < -1 || ip >= generator->program->words.count) {
        report_error(generator->diagnostics, operand->source->position,
                     "this jumps outside the program, whose words are numbered 0 to %u",
                     generator->program->words.count - 1);
        return;
    }
    emit_word(generator->builder, (int64_t)ip);
    write_register(generator, CARP_IP);
    jump_to(generator, (uint32_t)(ip + 1));
}

static void generate_jump(Generator *generator, CarpOpcode op, uint32_t address,
                          const CarpWord *operand) {
    bool is_relative = op == CARP_RJZ || op == CARP_RJNZ || op == CARP_RJMP;
    uint32_t skip = NO_INDEX;
    if (op != CARP_JMP && op != CARP_RJMP) {
        pop(generator);
        skip =
            emit(generator->builder, op == CARP_JZ || op == CARP_RJZ ? OP_JUMP_IF : OP_JUMP_UNLESS,
                 SCALAR_I64, 0, 0);
    }
    set_ip_and_jump(generator, operand, (int128_t)operand->value + (is_relative ? address : 0));
    Function *function = current_function(generator->builder);
    if (skip != NO_INDEX)
        function->code.items[skip].a = function->code.count;
}

static void generate_call(Generator *generator, CarpOpcode op, const CarpWord *operands) {
    if (generator->program->counts_arguments) {
        emit_word(generator->builder, op == CARP_CALL_COUNTED ? operands[1].value : 0);
        push(generator);
    }
    read_register(generator, CARP_FP);
    push(generator);
    read_register(generator, CARP_IP);
    push(generator);
    read_register(generator, CARP_SP);
    write_register(generator, CARP_FP);
    if (operands->role == CARP_IS_KEY) {
        read_operand(generator, operands);
        add_constant(generator, -1);
        assign_register(generator, CARP_IP);
    } else {
        set_ip_and_jump(generator, operands, (int128_t)operands->value - 1);
    }
}

// The earlier generation drops the arguments, and leaves the result on the stack.
static void generate_return(Generator *generator, CarpOpcode op, const CarpWord *operand) {
    bool counts_arguments = generator->program->counts_arguments;
    if (op == CARP_RET_VALUE)
        read_operand(generator, operand);
    else if (counts_arguments)
        pop(generator);
    read_register(generator, CARP_FP);
    write_register(generator, CARP_SP);
    pop(generator);
    write_register(generator, CARP_IP);
    pop(generator);
    write_register(generator, CARP_FP);
    if (counts_arguments) {
        pop(generator);
        read_register(generator, CARP_SP);
        plain(generator, OP_SWAP);
        emit(generator->builder, OP_SUB, SCALAR_U64, 0, 0);
        write_register(generator, CARP_SP);
    }
    if (op == CARP_RET_VALUE || counts_arguments) {
        plain(generator, OP_DUP);
        write_register(generator, CARP_AX);
        push(generator);
    }
    jump_to(generator, NO_INDEX);
}

static void address_frame_word(Generator *generator, int64_t distance) {
    read_register(generator, CARP_FP);
    add_constant(generator, distance);
    emit_call(generator->builder, generator->machine.word_at);
}

static void change_top(Generator *generator, CarpOpcode op) {
    if (op == CARP_NOT || op == CARP_NOT_REGISTER)
        emit(generator->builder, OP_NOT, SCALAR_I64, 0, 0);
    else
        add_constant(generator, op == CARP_INC || op == CARP_INCR ? 1 : -1);
}

static void generate_operation(Generator *generator, CarpOpcode op, uint32_t address,
                               const CarpWord *operands) {
    static const Opcode binary[CARP_OPCODE_COUNT] = {
        [CARP_ADD] = OP_ADD, [CARP_SUB] = OP_SUB, [CARP_MUL] = OP_MUL, [CARP_MOD] = OP_REM,
        [CARP_SHR] = OP_SHR, [CARP_SHL] = OP_SHL, [CARP_XOR] = OP_XOR, [CARP_OR] = OP_OR,
        [CARP_AND] = OP_AND, [CARP_CMP] = OP_SUB, [CARP_LT] = OP_LT,   [CARP_GT] = OP_GT};
    Builder *builder = generator->builder;
    switch (op) {
    case CARP_NOP:
        break;
    case CARP_HALT:
    case CARP_HALT_PLAINLY:
        emit_word(builder, op == CARP_HALT ? operands[0].value : 0);
        plain(generator, OP_RETURN);
        break;
    case CARP_LOADR:
    case CARP_LOAD_REGISTER:
    case CARP_MOV:
        read_operand(generator, &operands[1]);
        assign_register(generator, operands[0].value);
        break;
    case CARP_LOAD:
    case CARP_GLOAD:
        address_frame_word(generator, operands[0].value);
        emit(builder, OP_LOAD, SCALAR_I64, 0, 0);
        push(generator);
        break;
    case CARP_STORE:
        address_frame_word(generator, operands[0].value);
        emit_word(builder, operands[1].value);
        emit(builder, OP_STORE, SCALAR_I64, 0, 0);
        break;
    case CARP_NOT:
    case CARP_INC:
    case CARP_DEC:
        pop(generator);
        change_top(generator, op);
        push(generator);
        break;
    case CARP_NOT_REGISTER:
    case CARP_INCR:
    case CARP_DECR:
        read_operand(generator, operands);
        change_top(generator, op);
        assign_register(generator, operands[0].value);
        break;
    case CARP_PUSH:
    case CARP_PUSHR:
        read_operand(generator, operands);
        push(generator);
        break;
    case CARP_POP:
    case CARP_POP_GARBAGE:
        pop(generator);
        assign_register(generator, op == CARP_POP ? operands[0].value : CARP_GBG);
        break;
    case CARP_MOD_OPERANDS:
        read_operand(generator, &operands[0]);
        read_operand(generator, &operands[1]);
        emit(builder, OP_REM, SCALAR_I64, 0, 0);
        write_register(generator, CARP_RX);
        break;
    case CARP_JZ:
    case CARP_RJZ:
    case CARP_JNZ:
    case CARP_RJNZ:
    case CARP_JMP:
    case CARP_RJMP:
        generate_jump(generator, op, address, operands);
        break;
    case CARP_CALL:
    case CARP_CALL_COUNTED:
        generate_call(generator, op, operands);
        break;
    case CARP_RET:
    case CARP_RET_VALUE:
        generate_return(generator, op, operands);
        break;
    case CARP_PREG:
        read_operand(generator, operands);
        emit_call(builder, generator->machine.print);
        break;
    case CARP_PTOP:
        emit_print_top(&generator->machine);
        break;
    case CARP_DBS:
        emit_word(builder, operands[1].value);
        emit_write(builder, generator->first_key + 2 * (uint32_t)operands[0].value);
        emit_word(builder, 1);
        emit_write(builder, generator->first_key + 2 * (uint32_t)operands[0].value + 1);
        break;
    case CARP_DBG:
        read_operand(generator, operands);
        assign_register(generator, operands[1].value);
        break;
    default:
        emit_binary(&generator->machine, binary[op]);
    }
}

// Returns the address of the next instruction.
static uint32_t generate_instruction(Generator *generator, uint32_t address) {
    Builder *builder = generator->builder;
    const CarpWord *word = &generator->program->words.items[address];
    uint32_t last = address + strlen(carp_forms[word->value].operands);
    generator->starts[address] = current_function(builder)->code.count;
    builder->position = word->source->position;
    builder->flags = word->role == CARP_IS_LABEL ? 0 : FLAG_STEP;
    emit_word(builder, last);
    write_register(generator, CARP_IP);
    generate_operation(generator, word->value, address, word + 1);
    return last + 1;
}

// Carp runs whatever word a jump lands on. An operand that reads as an instruction with none of its
// own does here too; anything else would be garbage there.
static void generate_stray_target(Generator *generator, Jump jump) {
    Position from = current_function(generator->builder)->positions.items[jump.pc];
    const CarpWord *word = &generator->program->words.items[jump.address];
    const char *operand = describe_word(generator->builder->arena, word->source);
    if (word->value < 0 || word->value > CARP_PTOP || *carp_forms[word->value].operands) {
        report_error(
            generator->diagnostics, from,
            "this goes on at word %u, which is the operand %s on line %u and not an instruction",
            jump.address, operand, word->source->position.line);
        return;
    }
    report_warning(generator->diagnostics, from,
                   "this goes on at word %u, which is the operand %s on line %u; it runs as '%s'",
                   jump.address, operand, word->source->position.line,
                   carp_forms[word->value].mnemonic);
    jump_to(generator, generate_instruction(generator, jump.address));
}

static uint32_t generate_dispatch(Generator *generator) {
    Builder *builder = generator->builder;
    Function *function = current_function(builder);
    uint32_t start = function->code.count;
    SwitchTable table = {0};
    for (uint32_t address = 0; address <= generator->program->words.count; address++)
        if (generator->starts[address])
            VECTOR_PUSH(builder->arena, &table.cases,
                        (SwitchCase){(int64_t)address - 1, (int64_t)address - 1,
                                     generator->starts[address]});
    read_register(generator, CARP_IP);
    table.default_target = emit(builder, OP_SWITCH, SCALAR_I64, 0, 0) + 1;
    VECTOR_PUSH(builder->arena, &function->switches, table);
    return start;
}

// One dispatch serves all computed jumps. Each leaves its number in `jumper`, so that a bad `ip`
// can be reported at the line that set it.
static void link_computed_jumps(Generator *generator) {
    Builder *builder = generator->builder;
    Function *function = current_function(builder);
    uint32_t dispatch = generate_dispatch(generator);
    emit(builder, OP_GET, SCALAR_VOID, generator->jumper, 0);
    SwitchTable blame = {.default_target = emit(builder, OP_SWITCH, SCALAR_U32, 1, 0) + 1};
    emit(builder, OP_TRAP, SCALAR_VOID, FAULT_BAD_CALL, 0);
    for (uint32_t i = 0; i < generator->jumps.count; i++) {
        Jump jump = generator->jumps.items[i];
        if (jump.address != NO_INDEX)
            continue;
        builder->position = function->positions.items[jump.pc];
        uint32_t stub = emit(builder, OP_CONST, SCALAR_U32, 0, i);
        function->code.items[jump.pc].a = stub;
        emit(builder, OP_SET, SCALAR_VOID, generator->jumper, 0);
        emit(builder, OP_JUMP, SCALAR_VOID, dispatch, 0);
        VECTOR_PUSH(builder->arena, &blame.cases,
                    (SwitchCase){i, i, emit(builder, OP_TRAP, SCALAR_VOID, FAULT_BAD_CALL, 0)});
    }
    VECTOR_PUSH(builder->arena, &function->switches, blame);
}

static void link_jumps(Generator *generator) {
    for (uint32_t i = 0;
         i < generator->jumps.count && !diagnostics_are_full(generator->diagnostics); i++) {
        Jump jump = generator->jumps.items[i];
        if (jump.address == NO_INDEX)
            continue;
        if (!generator->starts[jump.address])
            generate_stray_target(generator, jump);
        current_function(generator->builder)->code.items[jump.pc].a =
            generator->starts[jump.address];
    }
    generator->builder->position = (Position){0};
    link_computed_jumps(generator);
}

static void declare_state(Generator *generator) {
    Builder *builder = generator->builder;
    for (int i = 0; i < CARP_REGISTER_COUNT; i++)
        generator->registers[i] =
            i == CARP_SP ? generator->machine.sp : add_register(builder, carp_register_names[i]);
    generator->first_key = builder->module->globals.count;
    for (uint32_t i = 0; i < generator->program->keys.count; i++) {
        add_register(builder,
                     arena_format(builder->arena, "data[%s]", generator->program->keys.items[i]));
        add_global(builder, "", sizeof(int64_t), sizeof(int64_t));
    }
    generator->jumper = add_local(builder, SCALAR_U32);
}

Module *compile_carp(Diagnostics *diagnostics, const InputFile *file,
                     const CompileOptions *options) {
    (void)options;
    CarpProgram program = {0};
    if (!parse_carp(diagnostics, file, &program))
        return NULL;
    Generator generator = {.diagnostics = diagnostics,
                           .program = &program,
                           .machine = start_stack_machine(diagnostics, CARP_STACK_WORDS)};
    generator.builder = &generator.machine.builder;
    generator.starts = ARENA_ARRAY(diagnostics->arena, uint32_t, program.words.count + 1);
    declare_state(&generator);
    emit_word(generator.builder, 1);
    write_register(&generator, CARP_RUN);
    jump_to(&generator, program.main_address);
    for (uint32_t address = 0; address < program.words.count;)
        address = generate_instruction(&generator, address);
    generator.starts[program.words.count] = current_function(generator.builder)->code.count;
    read_register(&generator, CARP_EXT);
    plain(&generator, OP_RETURN);
    link_jumps(&generator);
    return diagnostics->error_count ? NULL : finish_stack_machine(&generator.machine);
}
