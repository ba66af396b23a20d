// The interpreter's loop: each operation ends by jumping straight to the next one's handler.
// It checks addresses itself, so it needs no signal handler and runs on any host.
#include "vm/engines.h"
#include "vm/evaluate.h"
#include "vm/guest.h"
#include "vm/interpreter/runtime.h"

// Most functions have no more locals than this, and clear them without a loop.
enum { FEW_LOCALS = 4 };

#define SLOT(offset) (*(Slot *)(frame + (offset)))
#define SLOTS(offset) ((Slot *)(frame + (offset)))

#define NEXT()              \
    do {                    \
        op++;               \
        goto * op->handler; \
    } while (0)

#define ENTER_BLOCK(target)                     \
    do {                                        \
        op = (target);                          \
        if (UNLIKELY((fuel -= op->cycles) < 0)) \
            goto out_of_fuel;                   \
        goto * op->handler;                     \
    } while (0)

#define BRANCH_TARGET() ((const Operation *)((const char *)op + op->d))

// Around whatever may fault or charge.
#define CALL_OUT(statement)          \
    do {                             \
        interpreter->operation = op; \
        interpreter->frame = frame;  \
        machine->fuel = fuel;        \
        statement;                   \
        fuel = machine->fuel;        \
    } while (0)

// Whole slots are written, because reading more than was just written stalls the processor.
#define ARITHMETIC(label, field, expression, right)                              \
    label : {                                                                    \
        __typeof__(op->constant.field) x = SLOT(op->a).field, y = (right).field; \
        SLOT(op->d).u64 = (uint64_t)(expression);                                \
        NEXT();                                                                  \
    }
#define FLOATING(label, field, expression, right)                                \
    label : {                                                                    \
        __typeof__(op->constant.field) x = SLOT(op->a).field, y = (right).field; \
        SLOT(op->d).field = WITH_X86_NAN(expression, x, y);                      \
        NEXT();                                                                  \
    }
#define DIVISION(label, field, expression, right)                                \
    label : {                                                                    \
        __typeof__(op->constant.field) x = SLOT(op->a).field, y = (right).field; \
        if (UNLIKELY(y == 0 || y == (__typeof__(y))-1))                          \
            goto careful_division;                                               \
        SLOT(op->d).u64 = (uint64_t)(expression);                                \
        NEXT();                                                                  \
    }
#define BRANCH(label, field, expression, right)                                  \
    label : {                                                                    \
        __typeof__(op->constant.field) x = SLOT(op->a).field, y = (right).field; \
        if (expression)                                                          \
            ENTER_BLOCK(BRANCH_TARGET());                                        \
        ENTER_BLOCK(op + 1);                                                     \
    }
#define PAIR(HANDLER, name, ...) \
    HANDLER(do_##name, __VA_ARGS__, SLOT(op->b)) HANDLER(do_##name##_K, __VA_ARGS__, op->constant)
#define ARITHMETIC_PAIR(...) PAIR(ARITHMETIC, __VA_ARGS__)
#define FLOATING_PAIR(...) PAIR(FLOATING, __VA_ARGS__)
#define DIVISION_PAIR(...) PAIR(DIVISION, __VA_ARGS__)
#define COMPARISON_FOUR(name, ...) \
    PAIR(ARITHMETIC, name, __VA_ARGS__) PAIR(BRANCH, BRANCH_##name, __VA_ARGS__)

#define UNARY(name, field, expression)    \
    do_##name : {                         \
        Slot x = SLOT(op->a);             \
        SLOT(op->d).field = (expression); \
        NEXT();                           \
    }

#define BASED_ADDRESS (SLOT(op->a).u32 + (uint32_t)op->offset)
#define INDEXED_ADDRESS (BASED_ADDRESS + SLOT(op->b).u32 * op->scale)
#define IS_VALID(lowest, size)                                                      \
    (LIKELY(address >= (lowest) && address <= machine->memory.heap_end - (size)) || \
     (address >= machine->memory.stack_start && address <= STACK_TOP - (size)))

#define LOAD(label, Type, where, is_static)                       \
    label : {                                                     \
        address = (where);                                        \
        if (!(is_static) && !IS_VALID(STATIC_BASE, sizeof(Type))) \
            goto bad_read;                                        \
        Type value;                                               \
        memcpy(&value, (char *)(base + address), sizeof value);   \
        SLOT(op->d).u64 = (uint64_t)value;                        \
        NEXT();                                                   \
    }
#define STORE(label, Type, where, is_static)                                         \
    label : {                                                                        \
        address = (where);                                                           \
        if (!(is_static) && !IS_VALID(machine->memory.writable_start, sizeof(Type))) \
            goto bad_write;                                                          \
        Type value = (Type)(sizeof value == 8 ? SLOT(op->d).u64 : SLOT(op->d).u32);  \
        memcpy((char *)(base + address), &value, sizeof value);                      \
        NEXT();                                                                      \
    }
#define THREE(HANDLER, name, Type)                             \
    HANDLER(do_##name, Type, BASED_ADDRESS, false)             \
    HANDLER(do_##name##_INDEXED, Type, INDEXED_ADDRESS, false) \
    HANDLER(do_##name##_STATIC, Type, (uint32_t)op->offset, true)
#define LOAD_THREE(...) THREE(LOAD, __VA_ARGS__)
#define STORE_THREE(...) THREE(STORE, __VA_ARGS__)

#define INDEX(name, field)                                                                \
    do_##name : SLOT(op->d).u64 =                                                         \
        SLOT(op->a).u64 + (uint64_t)SLOT(op->b).field * op->scale + (uint64_t)op->offset; \
    NEXT();

static void move_result(Slot *to, const Slot *from, Scalar type) {
    memmove(to, from, class_slots(scalar_class(type)) * sizeof(Slot));
}

static void evaluate_operation(Machine *machine, const Instruction *instruction, const Slot *left,
                               const Slot *right, Slot *result) {
    FaultKind fault = evaluate(instruction->op, instruction->type, left, right, result);
    if (fault != FAULT_NONE)
        machine_trap(machine, fault);
}

// For a divisor of 0 or all ones, where the operation no longer says which division it is.
static void divide_carefully(Machine *machine, const Operation *op, char *frame,
                             const void *const *handlers) {
    int position = 0;
    while (handlers[DO_DIV_I32 + position] != op->handler)
        position++;
    Instruction instruction = {.op = DO_DIV_I32 + position < DO_REM_I32 ? OP_DIV : OP_REM,
                               .type = SCALAR_I32 + position / 2 % 4};
    evaluate_operation(machine, &instruction, SLOTS(op->a),
                       position % 2 ? &op->constant : SLOTS(op->b), SLOTS(op->d));
}

static void note_deeper_stack(Machine *machine, uint32_t stack_bytes) {
    if (machine->sp - machine->stack_floor < stack_bytes)
        machine_trap(machine, FAULT_STACK_OVERFLOW);
    machine->stack_low = min_u64(machine->stack_low, machine->sp - stack_bytes);
}

void interpreter_run(Machine *machine) {
    static const void *const handlers[] = {
#define ONE(name) &&do_##name,
        ALL_OPERATIONS
#undef ONE
    };
    static const Scalar entry_types[] = {SCALAR_I32, SCALAR_PTR, SCALAR_PTR};
    static const Signature entry_signature = {SCALAR_I64, {(Scalar *)entry_types, 3, 3}};
    const Program *program = machine->program;
    const Module *module = program->module;
    Interpreter *interpreter = interpreter_begin(machine);
    const uintptr_t base = machine->memory.base;
    char *frame = interpreter->frame;
    int64_t fuel = machine->fuel;
    uint32_t address;

    // The entry function's caller: its result replaces the arguments, and EXIT follows.
    const Operation outermost[2] = {{0}, {.handler = &&do_EXIT}};
    const Operation *op = outermost;
    Routine *callee = &interpreter->routines[module->entry];
    char *callee_frame =
        (char *)adapt_call(module, &entry_signature, &program->functions[module->entry], SLOTS(0));
    goto call;

    ARITHMETIC_OPERATIONS(ARITHMETIC_PAIR)
    FLOAT_OPERATIONS(FLOATING_PAIR)
    DIVISIONS(DIVISION_PAIR)
    COMPARISONS(COMPARISON_FOUR)
    LOADS(LOAD_THREE)
    STORES(STORE_THREE)
    UNARY_OPERATIONS(UNARY)
    INDEX(INDEX_I32, i32)
    INDEX(INDEX_U32, u32)
    INDEX(INDEX_64, u64)

do_CONSTANT:
    SLOT(op->d) = op->constant;
    NEXT();
do_MOVE_WIDE:
    memmove(SLOTS(op->d), SLOTS(op->a), 2 * sizeof(Slot));
    NEXT();
do_LOAD_WIDE:
    CALL_OUT(memcpy(SLOTS(op->d), guest_read(machine, INDEXED_ADDRESS, 16), 16));
    NEXT();
do_STORE_WIDE:
    CALL_OUT(memcpy(guest_write(machine, INDEXED_ADDRESS, 16), SLOTS(op->d), 16));
    NEXT();
do_COPY:
    CALL_OUT(guest_move(machine, SLOT(op->a).u64, SLOT(op->b).u64, op->instruction->a));
    NEXT();
do_ZERO:
    if (op->instruction->a)
        CALL_OUT(memset(guest_write(machine, SLOT(op->a).u64, op->instruction->a), 0,
                        op->instruction->a));
    NEXT();
do_EVALUATE:
    CALL_OUT(
        evaluate_operation(machine, op->instruction, SLOTS(op->a), SLOTS(op->b), SLOTS(op->d)));
    NEXT();
do_F64_TO_I32:
    if (LIKELY(__builtin_fabs(SLOT(op->a).f64) < INT32_MAX)) {
        SLOT(op->d).i64 = (int32_t)SLOT(op->a).f64;
        NEXT();
    }
do_CONVERT:
    evaluate_convert(op->instruction->a, op->instruction->type, SLOTS(op->a), SLOTS(op->d));
    NEXT();

do_JUMP:
    ENTER_BLOCK(BRANCH_TARGET());
do_CHARGE:
    CALL_OUT(machine_charge(machine, op->constant.u64));
    NEXT();
do_COUNT:
    ++*op->counter;
    NEXT();
do_SWITCH_DENSE : {
    const CaseTable *table = op->cases;
    uint64_t index = ((SLOT(op->a).u64 & table->mask) ^ table->bias) - table->lowest;
    ENTER_BLOCK(index < table->count ? table->targets[index] : table->otherwise);
}
do_SWITCH_SPARSE:
    ENTER_BLOCK(find_case(op->cases, (SLOT(op->a).u64 & op->cases->mask) ^ op->cases->bias));

do_CALL:
    callee = op->routine;
    callee_frame = frame + op->a;
call : {
    if (UNLIKELY(!callee->code))
        CALL_OUT(
            translate(machine, interpreter->routines, callee - interpreter->routines, handlers));
    uint32_t sp = machine->sp - callee->stack_bytes;
    if (UNLIKELY(sp < machine->stack_low || sp < machine->stack_floor))
        CALL_OUT(note_deeper_stack(machine, callee->stack_bytes));
    machine->sp = sp;
    FrameHeader *header = frame_header(callee_frame);
    header->return_to = op + 1;
    header->caller = frame;
    header->zero = 0;
    if (callee->has_objects)
        CALL_OUT(enter_objects(machine, callee->verified, header));
    memset((Slot *)header - FEW_LOCALS, 0, FEW_LOCALS * sizeof(Slot));
    if (callee->local_slots > FEW_LOCALS)
        memset((Slot *)header - callee->local_slots, 0, callee->local_slots * sizeof(Slot));
    frame = callee_frame;
    fuel -= callee->entry_cycles;
    ENTER_BLOCK(callee->code);
}
do_CALL_BUILTIN : {
    Slot result[2] = {0};
    CALL_OUT(call_builtin(machine, op->builtin, SLOTS(op->a), result));
    SLOT(op->d) = result[0];
    if (op->b)
        SLOTS(op->d)[1] = result[1];
    NEXT();
}
do_CALL_INDIRECT : {
    uint32_t index, signature = op->instruction->a;
    CALL_OUT(index = machine_resolve_call(machine, SLOT(op->b).u64));
    const VerifiedFunction *target = &program->functions[index];
    callee = &interpreter->routines[index];
    callee_frame = frame + op->a;
    if (LIKELY(target->signature_id == program->signature_ids[signature] && !target->builtin)) {
        op++;
        goto call;
    }
    frame_header(frame)->callee_result = function_signature(module, target->function)->result;
    callee_frame =
        (char *)adapt_call(module, &module->signatures.items[signature], target, SLOTS(op->a));
    if (!target->builtin)
        goto call;
    Slot result[2] = {0};
    CALL_OUT(call_builtin(machine, target->builtin, (Slot *)callee_frame, result));
    memcpy(SLOTS(op->d), result, sizeof result);
    NEXT();
}
do_ADAPT_RESULT : {
    Scalar wanted = module->signatures.items[op->instruction->a].result;
    adapt_result(frame_header(frame)->callee_result, wanted, SLOTS(op->a));
    move_result(SLOTS(op->d), SLOTS(op->a), wanted);
    NEXT();
}
do_UNWIND:
    if (op->a)
        machine->stack_floor = frame_header(frame)->caller_floor;
    machine_forget_jumps(machine);
    NEXT();
do_RETURN : {
    Slot result = SLOT(op->a);
    machine->sp += (uint32_t)op->b;
    op = frame_header(frame)->return_to;
    frame = frame_header(frame)->caller;
    SLOT(op[-1].d) = result;
    goto * op->handler;
}
do_RETURN_WIDE : {
    uint128_t result = slots_get_u128(SLOTS(op->a));
    machine->sp += (uint32_t)op->b;
    op = frame_header(frame)->return_to;
    frame = frame_header(frame)->caller;
    slots_set_u128(SLOTS(op[-1].d), result);
    goto * op->handler;
}

do_ALLOCA:
    CALL_OUT(SLOT(op->d).u64 = machine_alloca(machine, SLOT(op->a).u64, op->instruction->a));
    NEXT();
do_MARK:
    SLOT(op->d).u64 = machine->stack_floor;
    NEXT();
do_RELEASE:
    machine_release(machine, SLOT(op->a).u64, frame_header(frame)->own_floor);
    NEXT();
do_SETJMP : {
    JumpPoint *point;
    CALL_OUT(point = machine_setjmp(machine, SLOT(op->a).u64, interpreter_site(machine, op)));
    point->engine_state[0] = (uintptr_t)op;
    point->engine_state[1] = (uintptr_t)frame;
    SLOT(op->d).u64 = 0;
    ENTER_BLOCK(op + 1);
}
do_LONGJMP : {
    uint32_t value = SLOT(op->b).u32;
    const JumpPoint *point;
    CALL_OUT(point = machine_longjmp(machine, SLOT(op->a).u64));
    op = (const Operation *)point->engine_state[0];
    frame = (char *)point->engine_state[1];
    SLOT(op->d).u64 = value ? value : 1;
    ENTER_BLOCK(op + 1);
}
do_TRAP:
    CALL_OUT(machine_trap(machine, op->instruction->a));
do_EXIT:
    CALL_OUT(machine_finish(machine, SLOTS(0)));

out_of_fuel:
    CALL_OUT(machine_refuel(machine));
    goto * op->handler;
careful_division:
    CALL_OUT(divide_carefully(machine, op, frame, handlers));
    NEXT();
bad_read:
    CALL_OUT(machine_fault_access(machine, address, false));
bad_write:
    CALL_OUT(machine_fault_access(machine, address, true));
}
