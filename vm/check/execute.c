// The checked engine's loop. Each action has a quick form for the case that nothing is wrong, and
// leaves all the rest to perform_action.
#include "vm/check/calls.h"
#include "vm/check/general.h"
#include "vm/check/shadow.h"
#include "vm/check/unset.h"
#include "vm/evaluate.h"

#define LEFT cell_at(cells, action->left)
#define RIGHT cell_at(cells, action->right)
#define RESULT cell_at(cells, action->result)

#define DISPATCH() goto *handlers[action->kind]
#define NEXT()      \
    do {            \
        action++;   \
        DISPATCH(); \
    } while (0)

#define ENTER_BLOCK(target)                                  \
    do {                                                     \
        action = (target);                                   \
        if (UNLIKELY((machine->fuel -= action->cycles) < 0)) \
            goto out_of_fuel;                                \
        DISPATCH();                                          \
    } while (0)

#define BRANCH(condition)                                                          \
    do {                                                                           \
        if (condition)                                                             \
            ENTER_BLOCK((const Action *)((const char *)action + action->if_true)); \
        ENTER_BLOCK((const Action *)((const char *)action + action->if_false));    \
    } while (0)

// Whole slots are written, because reading more than was just written stalls the processor.
#define GIVE(expression)                                      \
    do {                                                      \
        *RESULT = (Cell){{.u64 = (uint64_t)(expression)}, 0}; \
        NEXT();                                               \
    } while (0)

#define UNLESS(condition, label) \
    if (UNLIKELY(condition))     \
    goto label

// Both forms of an action, with `x` and `y` as the operands of the statements that follow.
#define BOTH_FORMS(name, field, slowly, ...)                                           \
    do_##name : {                                                                      \
        UNLESS(LEFT->unset | RIGHT->unset, slowly);                                    \
        __typeof__((Slot){0}.field) x = LEFT->value.field, y = RIGHT->value.field;     \
        __VA_ARGS__;                                                                   \
    }                                                                                  \
    do_##name##_CONSTANT : {                                                           \
        UNLESS(LEFT->unset, slowly);                                                   \
        __typeof__((Slot){0}.field) x = LEFT->value.field, y = action->constant.field; \
        __VA_ARGS__;                                                                   \
    }

#define BINARY(name, field, is_doubtful, expression) \
    BOTH_FORMS(name, field, do_GENERAL, UNLESS(is_doubtful, do_GENERAL); GIVE(expression))

#define CHECKED(name, field, operation) \
    BOTH_FORMS(name, field, do_GENERAL, UNLESS(operation(x, y, &x), do_GENERAL); GIVE(x))

#define COMPARISON(name, field, is_doubtful, expression)                                \
    BINARY(name, field, is_doubtful, (expression) != action->is_negated)                \
    BOTH_FORMS(name##_BRANCH, field, branch_slowly, UNLESS(is_doubtful, branch_slowly); \
               BRANCH(expression))

#define UNARY(name, field, is_doubtful, expression)        \
    do_##name : {                                          \
        __typeof__((Slot){0}.field) x = LEFT->value.field; \
        UNLESS(LEFT->unset || (is_doubtful), do_GENERAL);  \
        GIVE(expression);                                  \
    }

#define MOVE_POINTER(index)                                          \
    uint64_t moved = LEFT->value.u64 + (index)*action->element_size; \
    UNLESS((moved ^ LEFT->value.u64) >> 32, do_GENERAL);             \
    GIVE(moved)

#define INDEX(name, field)                                                              \
    do_##name : {                                                                       \
        uint64_t index = (uint64_t)RIGHT->value.field;                                  \
        UNLESS((LEFT->unset | RIGHT->unset) || index > action->last_index, do_GENERAL); \
        MOVE_POINTER(index);                                                            \
    }                                                                                   \
    do_##name##_CONSTANT : {                                                            \
        UNLESS(LEFT->unset, do_GENERAL);                                                \
        MOVE_POINTER(action->constant.u64);                                             \
    }

#define LOAD(name, Type)                                                   \
    do_##name : {                                                          \
        uint64_t pointer = LEFT->value.u64 + action->offset;               \
        UNLESS(LEFT->unset || !is_ready(records, pointer, sizeof(Type)) || \
                   shadow_get(shadow, (uint32_t)pointer, sizeof(Type)),    \
               do_GENERAL);                                                \
        Type value;                                                        \
        memcpy(&value, (char *)(base + (uint32_t)pointer), sizeof value);  \
        GIVE(value);                                                       \
    }

#define STORE(name, Type)                                                                        \
    BOTH_FORMS(name, u64, do_GENERAL, x += action->offset;                                       \
               UNLESS(!is_ready(records, x, sizeof(Type)) ||                                     \
                          (uint32_t)x < machine->memory.writable_start,                          \
                      do_GENERAL);                                                               \
               Type value = (Type)y; memcpy((char *)(base + (uint32_t)x), &value, sizeof value); \
               shadow_put(shadow, (uint32_t)x, sizeof value, 0); NEXT())

static inline uint64_t bits_of_f32(float value) {
    return (Slot){.f32 = value}.u32;
}

static inline uint64_t bits_of_f64(double value) {
    return (Slot){.f64 = value}.u64;
}

static inline uint128_t cells_u128(const Cell *cells) {
    return (uint128_t)cells[1].value.u64 << 64 | cells[0].value.u64;
}

static uint64_t case_value(Scalar type, Slot value) {
    return type == SCALAR_I32 ? (uint64_t)value.i32 : type == SCALAR_U32 ? value.u32 : value.u64;
}

static const Action *find_case(const Frame *frame, uint64_t key) {
    const Instruction *instruction = frame_instruction(frame);
    const Routine *routine = frame->routine;
    const SwitchTable *table = &routine->function->switches.items[instruction->a];
    uint64_t sign = scalar_info[instruction->type].is_signed ? 1ULL << 63 : 0;
    key ^= sign;
    uint32_t low = 0, high = table->cases.count, target = table->default_target;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        const SwitchCase *range = &table->cases.items[middle];
        if (key < ((uint64_t)range->low ^ sign)) {
            high = middle;
        } else if (key > ((uint64_t)range->high ^ sign)) {
            low = middle + 1;
        } else {
            target = range->target;
            break;
        }
    }
    return &routine->actions[routine->block_actions[target]];
}

static void pass_unset_argument(Checker *checker, Cell *to, const Cell *from) {
    require_assigned(checker, from);
    copy_cell(checker, to, from);
}

void execute_actions(Checker *checker) {
    static const void *const handlers[ACTION_COUNT] = {
#define X(name) &&do_##name,
        SINGLE_ACTIONS(X)
#undef X
#define X(name) &&do_##name, &&do_##name##_CONSTANT,
            PAIRED_ACTIONS(X)
#undef X
#define X(name) \
    &&do_##name, &&do_##name##_CONSTANT, &&do_##name##_BRANCH, &&do_##name##_BRANCH_CONSTANT,
                COMPARISON_ACTIONS(X)
#undef X
    };
    Machine *machine = checker->machine;
    const uintptr_t base = machine->memory.base;
    Object *const records = checker->objects.records;
    uint8_t *const shadow = checker->shadow;
    Frame *frame = checker->frame;
    Cell *cells = frame->cells;
    const Action *action = frame->action;
    uint32_t function;
    DISPATCH();

    // clang-format off
    BINARY(ADD, u64, false, x + y)
    BINARY(SUB, u64, false, x - y)
    BINARY(MUL, u64, false, x * y)
    BOTH_FORMS(AND, u64, mask_unset_bits, GIVE(x & y))
    BOTH_FORMS(OR, u64, mask_unset_bits, GIVE(x | y))
    BINARY(XOR, u64, false, x ^ y)
    CHECKED(ADD_S32, i32, __builtin_add_overflow)
    CHECKED(SUB_S32, i32, __builtin_sub_overflow)
    CHECKED(MUL_S32, i32, __builtin_mul_overflow)
    CHECKED(ADD_S64, i64, __builtin_add_overflow)
    CHECKED(SUB_S64, i64, __builtin_sub_overflow)
    CHECKED(MUL_S64, i64, __builtin_mul_overflow)
    BINARY(DIV_I32, i32, y == 0 || y == -1, x / y)
    BINARY(DIV_U32, u32, y == 0, x / y)
    BINARY(DIV_I64, i64, y == 0 || y == -1, x / y)
    BINARY(DIV_U64, u64, y == 0, x / y)
    BINARY(REM_I32, i32, y == 0 || y == -1, x % y)
    BINARY(REM_U32, u32, y == 0, x % y)
    BINARY(REM_I64, i64, y == 0 || y == -1, x % y)
    BINARY(REM_U64, u64, y == 0, x % y)
    BINARY(SHL_S32, u32, y > 31 || (uint64_t)x << y >> 32, x << y)
    BINARY(SHL_U32, u32, y > 31, x << y)
    BINARY(SHL_S64, u64, (uint32_t)y > 63 || x << (y & 63) >> (y & 63) != x, x << (y & 63))
    BINARY(SHL_U64, u64, (uint32_t)y > 63, x << (y & 63))
    BINARY(SHR_I32, i32, (uint32_t)y > 31, x >> y)
    BINARY(SHR_U32, u32, y > 31, x >> y)
    BINARY(SHR_I64, i64, (uint32_t)y > 63, x >> (y & 63))
    BINARY(SHR_U64, u64, (uint32_t)y > 63, x >> (y & 63))
    BINARY(ADD_F32, f32, false, bits_of_f32(WITH_X86_NAN(x + y, x, y)))
    BINARY(SUB_F32, f32, false, bits_of_f32(WITH_X86_NAN(x - y, x, y)))
    BINARY(MUL_F32, f32, false, bits_of_f32(WITH_X86_NAN(x * y, x, y)))
    BINARY(DIV_F32, f32, false, bits_of_f32(WITH_X86_NAN(x / y, x, y)))
    BINARY(ADD_F64, f64, false, bits_of_f64(WITH_X86_NAN(x + y, x, y)))
    BINARY(SUB_F64, f64, false, bits_of_f64(WITH_X86_NAN(x - y, x, y)))
    BINARY(MUL_F64, f64, false, bits_of_f64(WITH_X86_NAN(x * y, x, y)))
    BINARY(DIV_F64, f64, false, bits_of_f64(WITH_X86_NAN(x / y, x, y)))
    BINARY(SUB_PTR, u64, (x ^ y) >> 32, x - y)
    BINARY(GT_F32, f32, false, x > y)
    BINARY(GE_F32, f32, false, x >= y)
    BINARY(GT_F64, f64, false, x > y)
    BINARY(GE_F64, f64, false, x >= y)

    COMPARISON(EQ_32, u32, false, x == y)
    COMPARISON(LT_I32, i32, false, x < y)
    COMPARISON(LE_I32, i32, false, x <= y)
    COMPARISON(LT_U32, u32, false, x < y)
    COMPARISON(LE_U32, u32, false, x <= y)
    COMPARISON(EQ_64, u64, false, x == y)
    COMPARISON(LT_I64, i64, false, x < y)
    COMPARISON(LE_I64, i64, false, x <= y)
    COMPARISON(LT_U64, u64, false, x < y)
    COMPARISON(LE_U64, u64, false, x <= y)
    COMPARISON(EQ_PTR, u64, (uint32_t)x == (uint32_t)y && x != y, x == y)
    COMPARISON(LT_PTR, u64, (x ^ y) >> 32, x < y)
    COMPARISON(LE_PTR, u64, (x ^ y) >> 32, x <= y)
    COMPARISON(EQ_F32, f32, false, x == y)
    COMPARISON(LT_F32, f32, false, x < y)
    COMPARISON(LE_F32, f32, false, x <= y)
    COMPARISON(EQ_F64, f64, false, x == y)
    COMPARISON(LT_F64, f64, false, x < y)
    COMPARISON(LE_F64, f64, false, x <= y)

    UNARY(MOVE, u64, false, x)
    UNARY(NOT, u64, false, ~x)
    UNARY(NEG_S32, i32, x == INT32_MIN, -x)
    UNARY(NEG_F64, f64, false, bits_of_f64(-x))
    UNARY(FROM_I8, u32, false, (int8_t)x)
    UNARY(FROM_U8, u32, false, (uint8_t)x)
    UNARY(FROM_I16, u32, false, (int16_t)x)
    UNARY(FROM_U16, u32, false, (uint16_t)x)
    UNARY(FROM_I32, i32, false, x)
    UNARY(FROM_U32, u32, false, x)
    UNARY(FROM_64, u64, false, x)
    UNARY(FROM_POINTER, u64, false, pointer_to_integer(checker, x))
    UNARY(I32_TO_F64, i32, false, bits_of_f64(x))
    UNARY(I64_TO_F64, i64, false, bits_of_f64(x))
    UNARY(F32_TO_F64, f32, false, bits_of_f64(x))
    UNARY(I32_TO_F32, i32, false, bits_of_f32(x))
    UNARY(F64_TO_F32, f64, false, bits_of_f32(x))
    UNARY(F64_TO_I32, f64, !(__builtin_fabs(x) < INT32_MAX), (int32_t)x)

    INDEX(INDEX_I32, i32)
    INDEX(INDEX_U32, u32)
    INDEX(INDEX_64, u64)
    LOAD(LOAD_I8, int8_t)
    LOAD(LOAD_U8, uint8_t)
    LOAD(LOAD_I16, int16_t)
    LOAD(LOAD_U16, uint16_t)
    LOAD(LOAD_32, uint32_t)
    LOAD(LOAD_64, uint64_t)
    STORE(STORE_8, uint8_t)
    STORE(STORE_16, uint16_t)
    STORE(STORE_32, uint32_t)
    STORE(STORE_64, uint64_t)
    // clang-format on

do_GENERAL:
    frame->action = action;
    perform_action(checker);
    NEXT();
mask_unset_bits:
    frame->action = action;
    perform_mask(checker, cells, action);
    NEXT();
branch_slowly:
    frame->action = action;
    BRANCH(perform_action(checker));

do_CONSTANT:
    GIVE(action->constant.u64);
do_UNSET:
    *RESULT = NEVER_ASSIGNED_CELL;
    NEXT();
do_OBJECT:
    UNLESS(!LEFT->value.u64, do_GENERAL);
    GIVE(displace_pointer(LEFT->value.u64, action->offset));
do_NARROW:
    UNLESS(LEFT->unset, do_GENERAL);
    frame->action = action;
    GIVE(narrow_pointer(checker, LEFT->value.u64, action->size));
do_TO_POINTER:
    UNLESS(LEFT->unset, do_GENERAL);
    frame->action = action;
    GIVE(integer_to_pointer(checker, LEFT->value.u64));
do_COPY : {
    uint64_t to = LEFT->value.u64, from = RIGHT->value.u64;
    uint32_t size = action->size;
    UNLESS((LEFT->unset | RIGHT->unset) || size > SHADOW_WORD_BITS ||
               !is_ready(records, to, size) || !is_ready(records, from, size) ||
               (uint32_t)to < machine->memory.writable_start,
           do_GENERAL);
    shadow_put(shadow, (uint32_t)to, size, shadow_get(shadow, (uint32_t)from, size));
    memmove((char *)(base + (uint32_t)to), (char *)(base + (uint32_t)from), size);
    NEXT();
}
do_I64_TO_128:
do_U64_TO_128:
    UNLESS(LEFT->unset, do_GENERAL);
    RESULT[1] = (Cell){{.i64 = action->kind == ACTION_I64_TO_128 ? LEFT->value.i64 >> 63 : 0}, 0};
    GIVE(LEFT->value.u64);
do_MUL_128 : {
    UNLESS(LEFT[0].unset | LEFT[1].unset | RIGHT[0].unset | RIGHT[1].unset, do_GENERAL);
    uint128_t product = cells_u128(LEFT) * cells_u128(RIGHT);
    RESULT[1] = (Cell){{.u64 = product >> 64}, 0};
    GIVE(product);
}
do_END:
    if (LEFT->value.u64) {
        frame->action = action;
        object_end(checker, &records[pointer_index(LEFT->value.u64)],
                   frame_instruction_address(frame));
        LEFT->value.u64 = 0;
    }
    NEXT();

do_JUMP:
    BRANCH(true);
do_BRANCH_32:
    UNLESS((uint32_t)LEFT->unset, do_GENERAL);
    BRANCH(LEFT->value.u32);
do_BRANCH_64:
    UNLESS(LEFT->unset, do_GENERAL);
    BRANCH(LEFT->value.u64);
do_SWITCH : {
    UNLESS(LEFT->unset, do_GENERAL);
    uint64_t key = case_value(action->type, LEFT->value);
    if (key - action->cases->lowest < action->cases->count)
        ENTER_BLOCK(&frame->routine->actions[action->cases->actions[key - action->cases->lowest]]);
    frame->action = action;
    ENTER_BLOCK(find_case(frame, key));
}
do_BLOCK:
    frame->action = action;
    if (machine->profile)
        machine->profile->block_entries[frame_instruction_address(frame)]++;
    machine_charge(machine, action->constant.u64);
    NEXT();
out_of_fuel:
    frame->action = action;
    machine_refuel(machine);
    DISPATCH();

do_COUNT_LINE_STEP:
    checker->line_steps++;
    NEXT();
do_STEP:
    checker->line_steps += action->line_steps;
    if (LIKELY(checker->steps++ != checker->pause_at_step))
        NEXT();
    frame->action = action;
    return;

do_CALL_INDIRECT : {
    frame->action = action;
    Frame *entered = call_through_pointer(checker, &function);
    if (!entered)
        goto call;
    if (entered == frame)
        NEXT();
    frame = entered;
    cells = frame->cells;
    ENTER_BLOCK(frame->action);
}
do_CALL:
    frame->action = action;
    function = action->callee;
call : {
    const Routine *callee = &checker->routines[function];
    Cell *parameters = cell_at(cells, action->callee_cells);
    if (UNLIKELY(!frame_is_prepared(checker, callee, parameters)))
        prepare_frame(checker, function, parameters);
    for (uint32_t i = 0; i < callee->parameter_cells; i++) {
        const Cell *argument = cell_at(cells, action->arguments[i]);
        parameters[i] = (Cell){argument->value, 0};
        if (UNLIKELY(argument->unset))
            pass_unset_argument(checker, &parameters[i], argument);
    }
    frame = push_frame(checker, frame + 1, callee, parameters);
    cells = parameters;
    ENTER_BLOCK(callee->actions);
}
do_CALL_BUILTIN:
    frame->action = action;
    call_builtin_directly(checker);
    NEXT();

do_RETURN : {
    UNLESS(LEFT->unset || frame->returns_slowly, leave_slowly);
    uint64_t result = LEFT->value.u64;
    checker->frame = --frame;
    machine->sp = frame->sp;
    cells = frame->cells;
    action = frame->action;
    GIVE(result);
}
do_RETURN_VOID:
    UNLESS(frame->returns_slowly, leave_slowly);
    checker->frame--;
    machine->sp = checker->frame->sp;
    goto resume;
leave_slowly:
    frame->action = action;
    return_slowly(checker);
    goto resume;
do_LONGJMP:
    frame->action = action;
    long_jump(checker);
resume:
    frame = checker->frame;
    cells = frame->cells;
    action = frame->action;
    NEXT();
}
