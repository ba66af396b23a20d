// Declarations, and what has to happen when their scopes end: cleanups, giving back the stack of
// variable-length arrays, and the notes that checked mode and the tracer need.
#include "compiler/codegen/builder.h"

static LocalInfo *info_of(const Builder *builder, const Symbol *local) {
    return &builder->locals[local->index];
}

static bool ends_with_block(const Builder *builder, const Symbol *local) {
    return !lives_in_local(local) && !local->array_pointer && !local->is_captured &&
           !builder->function.is_library;
}

// A local's `outer` was declared before it, and so has its links already.
void prepare_scopes(Builder *builder) {
    const FunctionBody *body = builder->symbol->body;
    builder->locals = ARENA_ARRAY(builder->arena, LocalInfo, body->locals.count);
    for (uint32_t i = 0; i < body->locals.count; i++) {
        const Symbol *local = body->locals.items[i];
        LocalInfo *info = &builder->locals[i];
        if (local->outer) {
            info->nearest_with_exit = info_of(builder, local->outer)->nearest_with_exit;
            info->nearest_with_cleanup = info_of(builder, local->outer)->nearest_with_cleanup;
        }
        if (local->cleanup)
            info->nearest_with_cleanup = local;
        if (local->cleanup || local->array_pointer || ends_with_block(builder, local))
            info->nearest_with_exit = local;
        info->mark = NO_INDEX;
    }
}

void add_variable(Builder *builder, const Symbol *symbol, Storage storage, uint32_t index) {
    if (!symbol->name || builder->function.is_library)
        return;
    Variable variable = {.name = symbol->name,
                         .type = debug_type_of(builder->linker, builder, symbol->type),
                         .storage = storage,
                         .index = index,
                         .declared = symbol->position,
                         .scope_start = symbol->is_parameter ? 0 : next_pc(builder),
                         .is_parameter = symbol->is_parameter};
    VECTOR_PUSH(builder->arena, &builder->open_variables, builder->function.variables.count);
    VECTOR_PUSH(builder->arena, &builder->function.variables, variable);
}

static void declare_variable_array(Builder *builder, const Symbol *array) {
    LocalInfo *info = info_of(builder, array);
    info->mark = add_bytecode_local(builder, SCALAR_PTR);
    info->earlier_allocas = builder->alloca_count;
    emit_plain(builder, OP_MARK);
    emit_with(builder, OP_SET, info->mark);

    Expr variable = {.kind = EXPR_VARIABLE, .position = array->position};
    const LocalInfo *pointer = storage_of(builder, array->array_pointer);
    if (pointer->storage == STORAGE_OBJECT)
        emit_with(builder, OP_OBJECT, pointer->index);
    variable.symbol = array->type->size_variable;
    variable.type = variable.symbol->type;
    emit_value(builder, &variable);
    emit_with(builder, OP_ALLOCA,
              clamp_alignment(max_u64(array->alignment, _Alignof(max_align_t))));
    if (pointer->storage == STORAGE_OBJECT) {
        emit_op(builder, OP_STORE, SCALAR_PTR, 0, 0);
    } else {
        emit_with(builder, OP_SET, pointer->index);
        add_variable(builder, array, STORAGE_INDIRECT, pointer->index);
    }
}

void emit_declaration(Builder *builder, const Stmt *declaration) {
    const Symbol *symbol = declaration->variable;
    if (symbol->kind != SYMBOL_LOCAL) {
        if (symbol->kind == SYMBOL_STATIC && symbol->is_defined)
            add_variable(builder, symbol, STORAGE_GLOBAL,
                         link_symbol(builder->linker, symbol, symbol->position)->index);
        return;
    }
    VECTOR_PUSH(builder->arena, &builder->declared, symbol);
    info_of(builder, symbol)->block_start = builder->block_start;
    builder->position = declaration->position;
    if (symbol->array_pointer) {
        declare_variable_array(builder, symbol);
    } else {
        const LocalInfo *info = storage_of(builder, symbol);
        if (!declaration->expression && info->storage == STORAGE_LOCAL)
            emit_with(builder, OP_UNSET, info->index);
        add_variable(builder, symbol, info->storage, info->index);
    }
    if (declaration->expression) {
        if (!declaration->is_hidden)
            begin_step(builder, declaration->position);
        emit_effect(builder, declaration->expression);
    }
}

static void emit_cleanup(Builder *builder, const Symbol *local) {
    Position position = builder->position;
    emit_effect(builder, local->cleanup);
    builder->position = position;
}

static void leave_local(Builder *builder, const Symbol *local, bool ends_object) {
    const LocalInfo *info = info_of(builder, local);
    if (local->cleanup)
        emit_cleanup(builder, local);
    // What `alloca` has taken since has to last until the function returns.
    if (info->mark != NO_INDEX && info->earlier_allocas == builder->alloca_count) {
        emit_with(builder, OP_GET, info->mark);
        emit_plain(builder, OP_RELEASE);
    } else if (ends_object && ends_with_block(builder, local)) {
        emit_with(builder, OP_END, storage_of(builder, local)->index);
    }
}

Scope enter_scope(Builder *builder) {
    Scope outer = {builder->declared.count, builder->open_variables.count, builder->block_start};
    builder->block_start = next_pc(builder);
    return outer;
}

void leave_scope(Builder *builder, Scope scope, bool is_outermost) {
    while (builder->declared.count > scope.declared_count) {
        const Symbol *local = builder->declared.items[--builder->declared.count];
        if (!is_outermost)
            leave_local(builder, local, true);
    }
    while (builder->open_variables.count > scope.open_variable_count) {
        uint32_t index = builder->open_variables.items[--builder->open_variables.count];
        builder->function.variables.items[index].scope_end = next_pc(builder);
    }
    builder->block_start = scope.block_start;
}

void leave_scopes_for_goto(Builder *builder, const Stmt *jump) {
    uint32_t kept_depth = jump->kept ? jump->kept->scope_depth : 0;
    uint32_t target_pc = builder->targets.items[jump->label->index].pc;
    for (const Symbol *local = jump->live; local && builder->is_reachable; local = local->outer) {
        local = info_of(builder, local)->nearest_with_exit;
        if (!local || (jump->kept && local->scope_depth <= kept_depth))
            break;
        // Jumping back above a declaration in the same block does not end the object's life.
        bool stays_in_block =
            target_pc != NO_INDEX && target_pc >= info_of(builder, local)->block_start;
        leave_local(builder, local, !stays_in_block);
    }
}

bool has_cleanups(const Builder *builder, const Symbol *live) {
    return live && info_of(builder, live)->nearest_with_cleanup;
}

void emit_cleanups(Builder *builder, const Symbol *live) {
    for (; has_cleanups(builder, live) && builder->is_reachable; live = live->outer) {
        live = info_of(builder, live)->nearest_with_cleanup;
        emit_cleanup(builder, live);
    }
}
