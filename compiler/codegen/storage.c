// Gives locals and frame objects to variables and temporaries.
#include "compiler/codegen/builder.h"

uint32_t add_bytecode_local(Builder *builder, Scalar type) {
    VECTOR_PUSH(builder->arena, &builder->function.locals, type);
    return builder->function.locals.count - 1;
}

// One too large for 32 bits is too large for any stack, and overflows it just the same.
uint32_t add_object(Builder *builder, uint64_t size, uint32_t alignment) {
    VECTOR_PUSH(builder->arena, &builder->function.objects,
                (FrameObject){min_u64(size, UINT32_MAX), clamp_alignment(alignment)});
    return builder->function.objects.count - 1;
}

static Scalar top_type(const Builder *builder) {
    return builder->stack.items[builder->stack.count - 1];
}

uint32_t pop_to_temporary(Builder *builder) {
    Scalar type = top_type(builder);
    uint32_t *free_count = &builder->free_temporaries[type].count;
    uint32_t local = *free_count ? builder->free_temporaries[type].items[--*free_count]
                                 : add_bytecode_local(builder, type);
    emit_with(builder, OP_SET, local);
    return local;
}

void release_temporary(Builder *builder, uint32_t local) {
    VECTOR_PUSH(builder->arena, &builder->free_temporaries[builder->function.locals.items[local]],
                local);
}

uint32_t borrow_object(Builder *builder, ObjectPool *pool, uint64_t size, uint32_t alignment) {
    if (pool->lent == pool->objects.count)
        VECTOR_PUSH(builder->arena, &pool->objects, add_object(builder, size, alignment));
    uint32_t index = pool->objects.items[pool->lent++];
    FrameObject *object = &builder->function.objects.items[index];
    object->size = max_u64(object->size, min_u64(size, UINT32_MAX));
    object->alignment = max_u64(object->alignment, clamp_alignment(alignment));
    return index;
}

const LocalInfo *storage_of(Builder *builder, const Symbol *local) {
    LocalInfo *info = &builder->locals[local->index];
    if (info->has_storage)
        return info;
    info->has_storage = true;
    if (lives_in_local(local)) {
        info->storage = STORAGE_LOCAL;
        info->index = add_bytecode_local(builder, value_scalar(local->type));
    } else {
        info->storage = STORAGE_OBJECT;
        info->index = add_object(builder, type_size(local->type),
                                 max_u64(local->alignment, type_alignment(local->type)));
    }
    return info;
}

SpilledStack spill_stack(Builder *builder) {
    SpilledStack spilled = {NULL, builder->stack.count};
    if (spilled.count)
        spilled.locals = ARENA_ARRAY(builder->arena, uint32_t, spilled.count);
    for (uint32_t i = spilled.count; i-- > 0;)
        spilled.locals[i] = pop_to_temporary(builder);
    return spilled;
}

void restore_stack(Builder *builder, SpilledStack spilled, bool reuses_locals) {
    bool has_result = builder->stack.count;
    for (uint32_t i = 0; i < spilled.count; i++) {
        emit_with(builder, OP_GET, spilled.locals[i]);
        if (has_result)
            emit_plain(builder, OP_SWAP);
        if (reuses_locals)
            release_temporary(builder, spilled.locals[i]);
    }
}
