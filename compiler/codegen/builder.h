// The state of one function while its code is written, and the steps that write it.
#pragma once

#include "compiler/codegen/linker.h"

typedef struct {
    uint32_t pc; // NO_INDEX until it is placed
    bool is_jumped_to;
} JumpTarget;

// What is known of a local Symbol.
typedef struct {
    bool has_storage;
    Storage storage;
    uint32_t index;
    uint32_t block_start; // the pc at which its block began
    uint32_t mark;        // variable-length array: the local that holds the stack's mark
    uint32_t earlier_allocas;
    // The nearest locals, from this one outwards, whose scope cannot be left without any code, and
    // that have a cleanup. Jumps walk these, so that they do not pay for all the others.
    const Symbol *nearest_with_exit, *nearest_with_cleanup;
} LocalInfo;

// Frame objects that are lent out and given back in stack order, each as large as its largest use.
typedef struct {
    VECTOR(uint32_t) objects;
    uint32_t lent;
} ObjectPool;

typedef struct Builder {
    Linker *linker;
    Arena *arena;
    const Symbol *symbol; // NULL in the entry function
    Function function;
    Position position; // given to the instructions that follow
    Position step;     // of a statement whose first instruction is yet to come; else line 0
    // Instructions are dropped while this is false, and symbols are not linked.
    bool is_reachable;
    VECTOR(Scalar) stack;
    VECTOR(JumpTarget) targets; // the tree's labels come first
    LocalInfo *locals;
    VECTOR(uint32_t) free_temporaries[SCALAR_COUNT];
    ObjectPool aggregates, variadic_lists;
    VECTOR(const Symbol *) declared; // in the open blocks
    VECTOR(uint32_t) open_variables;
    uint32_t block_start, alloca_count;
    uint32_t variadic_local;
    // An operand that has been evaluated ahead of its turn, and the local that holds it.
    const Expr *hoisted;
    uint32_t hoisted_local;
} Builder;

// emit.c
Builder start_builder(Linker *linker, uint32_t function_index);
void finish_builder(Builder *builder, uint32_t function_index);
void emit_op(Builder *builder, Opcode op, Scalar type, uint32_t a, int64_t b);
void emit_flagged(Builder *builder, Instruction instruction);
// `call` or `call_indirect`.
void emit_call_instruction(Builder *builder, Opcode op, uint32_t a, uint32_t signature);
void emit_integer(Builder *builder, Scalar type, uint128_t value);
void emit_float(Builder *builder, Scalar type, long double value);
// Stands in for a value that the program never gave. Nothing for SCALAR_VOID.
void emit_missing(Builder *builder, Scalar type);
// `from` is a type of the operand stack. Nothing where the bits stay as they are.
void emit_conversion(Builder *builder, Scalar from, Scalar to);
void emit_add_offset(Builder *builder, int64_t bytes);
uint32_t new_target(Builder *builder);
void place_target(Builder *builder, uint32_t target);
// Makes what follows reachable, for a target that only later code jumps to.
void expect_jump_to(Builder *builder, uint32_t target);
void begin_step(Builder *builder, Position position);
// Gives a step that has no instruction yet a `nop`.
void end_step(Builder *builder);

static inline void emit_plain(Builder *builder, Opcode op) {
    emit_op(builder, op, SCALAR_VOID, 0, 0);
}

static inline void emit_with(Builder *builder, Opcode op, uint32_t a) {
    emit_op(builder, op, SCALAR_VOID, a, 0);
}

static inline uint32_t next_pc(const Builder *builder) {
    return builder->function.code.count;
}

// storage.c
uint32_t add_bytecode_local(Builder *builder, Scalar type);
uint32_t add_object(Builder *builder, uint64_t size, uint32_t alignment);
// Pops the top value into a temporary local, until that is released.
uint32_t pop_to_temporary(Builder *builder);
void release_temporary(Builder *builder, uint32_t local);
uint32_t borrow_object(Builder *builder, ObjectPool *pool, uint64_t size, uint32_t alignment);
const LocalInfo *storage_of(Builder *builder, const Symbol *local);
// Empties the operand stack into locals, for code that control may enter or leave by other ways.
typedef struct {
    uint32_t *locals;
    uint32_t count;
} SpilledStack;
SpilledStack spill_stack(Builder *builder);
// Puts the values back, under the one that is there now, if any.
void restore_stack(Builder *builder, SpilledStack spilled, bool reuses_locals);

static inline bool lives_in_local(const Symbol *symbol) {
    return symbol->kind == SYMBOL_LOCAL && !symbol->is_address_taken &&
           !type_is_aggregate(symbol->type);
}

// place.c
typedef enum {
    PLACE_LOCAL,    // the local `index` itself
    PLACE_OBJECT,   // `offset` bytes into the frame object `index`
    PLACE_GLOBAL,   // likewise, a global
    PLACE_ON_STACK, // `offset` bytes from the address on top of the operand stack
    PLACE_HELD,     // `offset` bytes from the address in the temporary `index`
} PlaceKind;

typedef struct {
    PlaceKind kind;
    uint32_t index;
    int64_t offset;
    const Type *type;
    const Member *bit_field;
    Position position;
} Place;

// Evaluates an lvalue, or any aggregate.
Place find_place(Builder *builder, const Expr *expr);
// Takes the address off the operand stack, so that the place can be used many times.
void hold_place(Builder *builder, Place *place);
void release_place(Builder *builder, const Place *place);
// Has the place's address on the stack, short of the offset that it returns.
uint32_t push_base(Builder *builder, const Place *place);
void push_address(Builder *builder, const Place *place);
void load_place(Builder *builder, const Place *place);

static inline bool is_lvalue(const Expr *expr) {
    return expr->kind <= EXPR_MEMBER;
}

// bit_field.c. A store pops its value, and its place is not on the stack.
void load_bit_field(Builder *builder, const Place *place);
void store_bit_field(Builder *builder, const Place *place);

// expression.c
void emit_value(Builder *builder, const Expr *expr);
void emit_effect(Builder *builder, const Expr *expr);
// Jumps if the condition's truth is `sense`, and otherwise goes on.
void emit_branch(Builder *builder, const Expr *condition, bool sense, uint32_t target);
// The variable that gcc reads only when the operand is used, as for `x` and `++x`; else NULL.
const Symbol *late_variable(const Expr *expr);

// assignment.c
void emit_assignment(Builder *builder, const Expr *expr, bool wants_value);
void emit_update(Builder *builder, const Expr *expr, bool wants_value);
// Writes an aggregate value to the place, which is not on the stack.
void store_aggregate(Builder *builder, const Place *place, const Expr *value);

// call.c
typedef struct {
    const Expr *expr;
    uint32_t callee_local;     // NO_INDEX if the callee is yet to be evaluated
    uint32_t *argument_locals; // NULL, or likewise for each argument
} Call;

// Evaluates what has to come early; with `all_arguments`, that is everything but the call itself.
Call prepare_call(Builder *builder, const Expr *expr, bool all_arguments);
// An aggregate result goes to `result`, or without one to a temporary whose address is pushed.
void finish_call(Builder *builder, const Call *call, const Place *result);
void emit_whole_call(Builder *builder, const Expr *expr, const Place *result);
void emit_va_arg(Builder *builder, const Expr *expr);
// Changes the top value as passing it through a register of another type would.
void emit_adaptation(Builder *builder, Scalar from, Scalar to);

// scope.c
void prepare_scopes(Builder *builder);
typedef struct {
    uint32_t declared_count, open_variable_count, block_start;
} Scope;
Scope enter_scope(Builder *builder);
void leave_scope(Builder *builder, Scope scope, bool is_outermost);
void add_variable(Builder *builder, const Symbol *symbol, Storage storage, uint32_t index);
void emit_declaration(Builder *builder, const Stmt *declaration);
void leave_scopes_for_goto(Builder *builder, const Stmt *jump);
bool has_cleanups(const Builder *builder, const Symbol *live);
void emit_cleanups(Builder *builder, const Symbol *live);

// statement.c
void emit_statement(Builder *builder, const Stmt *stmt);
void emit_statement_expression(Builder *builder, const Expr *expr, bool wants_value);

// function.c
void emit_return(Builder *builder, const Stmt *stmt);
