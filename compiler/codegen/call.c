// Writes calls. Arguments are evaluated from right to left, as gcc does, and a direct call is
// adapted to what the callee really takes, which an old-style declaration may not have said.
#include "compiler/codegen/builder.h"

enum { VARIADIC_ALIGNMENT = 8 };

static const Symbol *direct_callee(const Expr *call) {
    const Expr *callee = call->callee;
    if (callee->kind != EXPR_ADDRESS || callee->operand->kind != EXPR_VARIABLE)
        return NULL;
    return callee->operand->symbol->kind == SYMBOL_FUNCTION ? callee->operand->symbol : NULL;
}

// As in f(i++, i). C leaves that undefined, but textbooks print what gcc makes of it.
static bool changes_another_argument(const Expr *call) {
    enum { MOST_COMPARED = 16 };
    for (uint32_t i = 0; i < call->argument_count && call->argument_count <= MOST_COMPARED; i++) {
        const Expr *argument = call->arguments[i];
        if (argument->kind != EXPR_ASSIGN && argument->kind != EXPR_UPDATE)
            continue;
        const Symbol *changed = late_variable(argument->left);
        for (uint32_t k = i + 1; changed && k < call->argument_count; k++)
            if (late_variable(call->arguments[k]) == changed)
                return true;
    }
    return false;
}

Call prepare_call(Builder *builder, const Expr *expr, bool all_arguments) {
    Call call = {.expr = expr, .callee_local = NO_INDEX};
    bool has_effects = all_arguments || expr->callee->has_side_effects;
    for (uint32_t i = 0; i < expr->argument_count; i++)
        has_effects |= expr->arguments[i]->has_side_effects;
    if (has_effects && !direct_callee(expr)) {
        emit_value(builder, expr->callee);
        call.callee_local = pop_to_temporary(builder);
    }
    if (!all_arguments && !(has_effects && changes_another_argument(expr)))
        return call;
    call.argument_locals = ARENA_ARRAY(builder->arena, uint32_t, expr->argument_count);
    for (uint32_t i = expr->argument_count; i-- > 0;) {
        const Expr *argument = expr->arguments[i];
        const Symbol *late = late_variable(argument);
        (late ? emit_effect : emit_value)(builder, argument);
        call.argument_locals[i] =
            late ? storage_of(builder, late)->index : pop_to_temporary(builder);
    }
    return call;
}

static void push_argument(Builder *builder, const Call *call, uint32_t index) {
    const Expr *argument = call->expr->arguments[index];
    if (!call->argument_locals) {
        emit_value(builder, argument);
        return;
    }
    builder->position = argument->position;
    emit_with(builder, OP_GET, call->argument_locals[index]);
    if (!late_variable(argument))
        release_temporary(builder, call->argument_locals[index]);
}

static VariadicHeader header_for(const Type *type) {
    if (type_is_aggregate(type))
        return (VariadicHeader){VARIADIC_AGGREGATE, min_u64(type_size(type), UINT32_MAX)};
    return (VariadicHeader){value_scalar(type), scalar_info[value_scalar(type)].size};
}

static uint64_t entry_size(const Type *type) {
    return sizeof(VariadicHeader) + align_up(header_for(type).size, VARIADIC_ALIGNMENT);
}

static void store_header(Builder *builder, uint32_t list, uint64_t offset, VariadicHeader header) {
    emit_op(builder, OP_OBJECT, SCALAR_VOID, list, (int64_t)offset);
    emit_integer(builder, SCALAR_U64, (uint64_t)header.size << 32 | header.type);
    emit_op(builder, OP_STORE, SCALAR_U64, 0, 0);
}

static void store_variadic(Builder *builder, const Call *call, uint32_t index, uint32_t list,
                           uint64_t offset) {
    const Expr *argument = call->expr->arguments[index];
    VariadicHeader header = header_for(argument->type);
    builder->position = call->expr->position;
    store_header(builder, list, offset, header);
    emit_op(builder, OP_OBJECT, SCALAR_VOID, list, (int64_t)(offset + sizeof header));
    push_argument(builder, call, index);
    if (header.type == VARIADIC_AGGREGATE) {
        emit_with(builder, OP_COPY, header.size);
    } else if (scalar_class(header.type) == CLASS_I32) {
        emit_conversion(builder, SCALAR_U32, SCALAR_U64);
        emit_op(builder, OP_STORE, SCALAR_U64, 0, 0);
    } else {
        emit_op(builder, OP_STORE, header.type, 0, 0);
    }
}

// The arguments from `first` on, laid out as vm/module.h describes.
static void push_variadic_list(Builder *builder, const Call *call, uint32_t first) {
    const Expr *expr = call->expr;
    uint64_t offset = 0;
    for (uint32_t i = first; i < expr->argument_count; i++)
        offset += entry_size(expr->arguments[i]->type);
    uint32_t list = borrow_object(builder, &builder->variadic_lists,
                                  offset + sizeof(VariadicHeader), VARIADIC_ALIGNMENT);
    builder->position = expr->position;
    store_header(builder, list, offset, (VariadicHeader){0});
    for (uint32_t i = expr->argument_count; i-- > first;) {
        offset -= entry_size(expr->arguments[i]->type);
        store_variadic(builder, call, i, list, offset);
    }
    emit_with(builder, OP_OBJECT, list);
}

void emit_adaptation(Builder *builder, Scalar from, Scalar to) {
    if (scalar_class(from) == scalar_class(to))
        return;
    if (from != SCALAR_VOID && to != SCALAR_VOID && !scalar_is_float(from) &&
        !scalar_is_float(to)) {
        emit_conversion(builder, from == SCALAR_I32 ? SCALAR_U32 : from, to);
        return;
    }
    if (from != SCALAR_VOID)
        emit_plain(builder, OP_DROP);
    emit_missing(builder, to);
}

// How a call passes its arguments.
typedef struct {
    uint32_t function; // NO_INDEX for an indirect call
    uint32_t signature_index;
    Signature signature;
    bool has_result_pointer, is_variadic;
} Convention;

static uint32_t fixed_count(const Convention *convention) {
    return convention->signature.parameters.count - convention->has_result_pointer -
           convention->is_variadic;
}

static Convention convention_with(const Builder *builder, uint32_t function, uint32_t signature,
                                  bool has_result_pointer, bool is_variadic) {
    return (Convention){function, signature, builder->linker->module->signatures.items[signature],
                        has_result_pointer, is_variadic};
}

static Convention callee_convention(const Builder *builder, const Link *link) {
    uint32_t signature = builder->linker->module->functions.items[link->index].signature;
    if (link->builtin)
        return convention_with(builder, link->index, signature, false,
                               strchr(link->builtin->signature, '.') != NULL);
    const Type *type = link->definition->type;
    return convention_with(builder, link->index, signature, type_is_aggregate(type->target),
                           type->is_variadic);
}

// Integers and floating numbers travel in separate registers, so mixing them up is left to the
// engines, which sort that out for an indirect call.
static bool can_adapt(const Convention *callee, const Expr *call) {
    if (callee->has_result_pointer != type_is_aggregate(call->type))
        return false;
    for (uint32_t i = 0; i < fixed_count(callee) && i < call->argument_count; i++) {
        Scalar given = value_scalar(call->arguments[i]->type);
        Scalar wanted = callee->signature.parameters.items[i + callee->has_result_pointer];
        if (given != wanted && (scalar_is_float(given) || scalar_is_float(wanted)))
            return false;
    }
    return true;
}

static Convention choose_convention(Builder *builder, const Expr *call) {
    const Symbol *callee = direct_callee(call);
    if (callee && builder->is_reachable) {
        const Link *link = link_symbol(builder->linker, callee, call->callee->position);
        if (link->index != NO_INDEX) {
            Convention convention = callee_convention(builder, link);
            if (can_adapt(&convention, call))
                return convention;
        }
    }
    const Type *type = call->function_type;
    return convention_with(builder, NO_INDEX, signature_of(builder->linker, type, call->position),
                           type_is_aggregate(type->target), type->is_variadic);
}

static void push_arguments(Builder *builder, const Call *call, const Convention *convention) {
    const Expr *expr = call->expr;
    uint32_t fixed = fixed_count(convention);
    if (convention->is_variadic)
        push_variadic_list(builder, call, fixed);
    uint32_t count = convention->is_variadic ? fixed : max_u64(fixed, expr->argument_count);
    const Scalar *parameters = convention->signature.parameters.items;
    for (uint32_t i = count; i-- > 0;) {
        bool is_given = i < expr->argument_count;
        if (is_given)
            push_argument(builder, call, i);
        emit_adaptation(builder, is_given ? value_scalar(expr->arguments[i]->type) : SCALAR_VOID,
                        i < fixed ? parameters[i + convention->has_result_pointer] : SCALAR_VOID);
    }
}

static void push_callee(Builder *builder, const Call *call) {
    if (call->callee_local == NO_INDEX) {
        emit_value(builder, call->expr->callee);
    } else {
        emit_with(builder, OP_GET, call->callee_local);
        release_temporary(builder, call->callee_local);
    }
}

void finish_call(Builder *builder, const Call *call, const Place *result) {
    const Expr *expr = call->expr;
    Convention convention = choose_convention(builder, expr);
    Place temporary = {.kind = PLACE_OBJECT, .position = expr->position};
    if (convention.has_result_pointer && !result)
        temporary.index = borrow_object(builder, &builder->aggregates, type_size(expr->type),
                                        type_alignment(expr->type));
    uint32_t lists_lent = builder->variadic_lists.lent;
    push_arguments(builder, call, &convention);
    if (convention.has_result_pointer)
        push_address(builder, result ? result : &temporary);
    bool is_direct = convention.function != NO_INDEX;
    if (!is_direct)
        push_callee(builder, call);
    builder->position = expr->position;
    emit_call_instruction(builder, is_direct ? OP_CALL : OP_CALL_INDIRECT,
                          is_direct ? convention.function : convention.signature_index,
                          convention.signature_index);
    builder->variadic_lists.lent = lists_lent;
    if (!convention.has_result_pointer)
        emit_adaptation(builder, convention.signature.result, value_scalar(expr->type));
    else if (!result)
        push_address(builder, &temporary);
}

void emit_whole_call(Builder *builder, const Expr *expr, const Place *result) {
    Call call = prepare_call(builder, expr, false);
    finish_call(builder, &call, result);
}

void emit_va_arg(Builder *builder, const Expr *expr) {
    uint32_t next = link_library_function(builder->linker, "__cloche_va_arg")->index;
    if (next == NO_INDEX) {
        emit_missing(builder, value_scalar(expr->type));
        return;
    }
    VariadicHeader header = header_for(expr->type);
    builder->position = expr->position;
    emit_integer(builder, SCALAR_U32, header.size);
    emit_integer(builder, SCALAR_U32, header.type);
    emit_value(builder, expr->operand);
    builder->position = expr->position;
    emit_call_instruction(builder, OP_CALL, next,
                          builder->linker->module->functions.items[next].signature);
    if (header.type != VARIADIC_AGGREGATE)
        emit_op(builder, OP_LOAD, type_scalar(expr->type), 0, 0);
}
