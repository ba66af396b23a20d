// Writes a function: its parameters, its body and its ways out.
#include "compiler/codegen/builder.h"

// Where the function's result is an aggregate, this parameter says where to put it.
enum { RESULT_POINTER_LOCAL = 0 };

static const Type *result_type(const Builder *builder) {
    return builder->symbol->type->target;
}

static void receive_parameter(Builder *builder, const Symbol *parameter, uint32_t local) {
    if (lives_in_local(parameter)) {
        LocalInfo *info = &builder->locals[parameter->index];
        info->has_storage = true;
        info->storage = STORAGE_LOCAL;
        info->index = local;
        return;
    }
    emit_with(builder, OP_OBJECT, storage_of(builder, parameter)->index);
    emit_with(builder, OP_GET, local);
    if (type_is_aggregate(parameter->type))
        emit_with(builder, OP_COPY, min_u64(type_size(parameter->type), UINT32_MAX));
    else
        emit_op(builder, OP_STORE, type_scalar(parameter->type), 0, 0);
}

static void receive_parameters(Builder *builder) {
    const FunctionBody *body = builder->symbol->body;
    uint32_t first = type_is_aggregate(result_type(builder));
    if (first)
        add_bytecode_local(builder, SCALAR_PTR);
    for (uint32_t i = 0; i < body->parameter_count; i++)
        add_bytecode_local(builder, value_scalar(body->locals.items[i]->type));
    if (builder->symbol->type->is_variadic)
        builder->variadic_local = add_bytecode_local(builder, SCALAR_PTR);
    for (uint32_t i = 0; i < body->parameter_count; i++)
        receive_parameter(builder, body->locals.items[i], first + i);
    for (uint32_t i = 0; i < body->parameter_count; i++) {
        const LocalInfo *info = storage_of(builder, body->locals.items[i]);
        add_variable(builder, body->locals.items[i], info->storage, info->index);
    }
}

// C17 5.1.2.2.3 lets `main` end without a value.
static void push_default_result(Builder *builder) {
    const Symbol *symbol = builder->symbol;
    if (type_is_aggregate(result_type(builder)))
        return;
    Scalar type = value_scalar(result_type(builder));
    if (type != SCALAR_VOID && symbol->linkage == LINKAGE_EXTERNAL &&
        strcmp(symbol->link_name, "main") == 0)
        emit_op(builder, OP_CONST, type, 0, 0);
    else
        emit_missing(builder, type);
}

// Callers may pass the place of a variable that a cleanup still reads, so it is written last.
static void return_aggregate(Builder *builder, const Stmt *stmt) {
    const Type *type = result_type(builder);
    Place result = {.kind = PLACE_HELD,
                    .index = RESULT_POINTER_LOCAL,
                    .type = type,
                    .position = stmt->position};
    if (!has_cleanups(builder, stmt->live)) {
        store_aggregate(builder, &result, stmt->expression);
        return;
    }
    Place copy = result;
    copy.kind = PLACE_OBJECT;
    copy.index =
        borrow_object(builder, &builder->aggregates, type_size(type), type_alignment(type));
    store_aggregate(builder, &copy, stmt->expression);
    emit_cleanups(builder, stmt->live);
    push_address(builder, &result);
    push_address(builder, &copy);
    emit_with(builder, OP_COPY, min_u64(type_size(type), UINT32_MAX));
}

void emit_return(Builder *builder, const Stmt *stmt) {
    if (stmt->expression && type_is_aggregate(result_type(builder))) {
        return_aggregate(builder, stmt);
    } else {
        if (stmt->expression)
            emit_value(builder, stmt->expression);
        else
            push_default_result(builder);
        builder->position = stmt->position;
        emit_cleanups(builder, stmt->live);
    }
    builder->position = stmt->position;
    emit_plain(builder, OP_RETURN);
}

void write_function(Linker *linker, const Link *link) {
    const FunctionBody *body = link->definition->body;
    Builder builder = start_builder(linker, link->index);
    builder.symbol = link->definition;
    builder.position = builder.function.declared;
    builder.function.has_result_type = !builder.function.is_library;
    if (builder.function.has_result_type)
        builder.function.result_type = debug_type_of(linker, NULL, result_type(&builder));
    prepare_scopes(&builder);
    for (uint32_t i = 0; i < body->label_count; i++)
        new_target(&builder);

    Scope scope = enter_scope(&builder);
    receive_parameters(&builder);
    for (const Stmt *stmt = body->block->first; stmt; stmt = stmt->next)
        emit_statement(&builder, stmt);
    begin_step(&builder, body->block->end);
    if (builder.declared.count)
        emit_cleanups(&builder, builder.declared.items[builder.declared.count - 1]);
    push_default_result(&builder);
    emit_plain(&builder, OP_RETURN);
    leave_scope(&builder, scope, true);
    finish_builder(&builder, link->index);
}
