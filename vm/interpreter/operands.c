// The translator's picture of the operand stack.
#include "vm/interpreter/translator.h"

Operation *add_operation(Translator *translator, OperationKind kind, Operation operation) {
    Arena *arena = &translator->machine->arena;
    operation.handler = translator->handlers[kind];
    VECTOR_PUSH(arena, &translator->code, operation);
    VECTOR_PUSH(arena, &translator->pcs, translator->pc);
    translator->can_redirect = false;
    return &translator->code.items[translator->code.count - 1];
}

SlotOffset stack_top(const Translator *translator) {
    if (translator->pending_count)
        return translator->pending[translator->pending_count - 1].home;
    return translator->stack_base - (SlotOffset)translator->settled->slots * SLOT_BYTES;
}

static void put_operand(Translator *translator, const Operand *operand, SlotOffset to) {
    Operation operation = {.d = to, .a = operand->slot};
    if (operand->form == IS_CONSTANT) {
        operation.constant = operand->constant;
        add_operation(translator, DO_CONSTANT, operation);
    } else if (operand->form == IN_SLOT) {
        if (operand->slot != to)
            add_operation(translator, operand->is_wide ? DO_MOVE_WIDE : DO_MOVE, operation);
    } else if (!operand->scale) {
        operation.constant.i64 = operand->offset;
        add_operation(translator, DO_ADD_64_K, operation);
    } else {
        operation.b = operand->index;
        operation.scale = operand->scale;
        operation.offset = operand->offset;
        Scalar type = operand->index_type;
        add_operation(translator,
                      type == SCALAR_I32   ? DO_INDEX_I32
                      : type == SCALAR_U32 ? DO_INDEX_U32
                                           : DO_INDEX_64,
                      operation);
    }
}

static void send_home(Translator *translator, Operand *operand) {
    put_operand(translator, operand, operand->home);
    *operand = (Operand){.is_wide = operand->is_wide, .home = operand->home, .slot = operand->home};
}

void move_operand(Translator *translator, const Operand *operand, SlotOffset to) {
    if (translator->can_redirect && operand->form == IN_SLOT && operand->slot == operand->home &&
        translator->code.items[translator->code.count - 1].d == operand->home)
        translator->code.items[translator->code.count - 1].d = to;
    else
        put_operand(translator, operand, to);
    translator->can_redirect = false;
}

// These go from the top down: a copy made by `dup` reads the slots that its original will write.
void settle_for_call(Translator *translator, uint32_t count) {
    for (uint32_t i = translator->pending_count; i-- > 0;)
        if (translator->pending_count - i <= count || translator->pending[i].form == IS_ADDRESS)
            send_home(translator, &translator->pending[i]);
}

void settle_stack(Translator *translator) {
    settle_for_call(translator, MAX_PENDING);
}

void settle_users(Translator *translator, SlotOffset local) {
    for (uint32_t i = translator->pending_count; i-- > 0;) {
        Operand *operand = &translator->pending[i];
        if ((operand->form != IS_CONSTANT && operand->slot == local) ||
            (operand->scale && operand->index == local))
            send_home(translator, operand);
    }
}

void push_operand(Translator *translator, Operand operand) {
    operand.home = stack_top(translator) - (operand.is_wide ? 2 : 1) * SLOT_BYTES;
    translator->pending[translator->pending_count++] = operand;
}

void push_result(Translator *translator, OperationKind kind, Operation operation,
                 ValueClass result) {
    operation.d = stack_top(translator) - (SlotOffset)class_slots(result) * SLOT_BYTES;
    add_operation(translator, kind, operation);
    push_operand(translator, (Operand){.is_wide = class_slots(result) == 2, .slot = operation.d});
    translator->can_redirect = true;
}

Operand pop_operand(Translator *translator) {
    if (translator->pending_count)
        return translator->pending[--translator->pending_count];
    Operand operand = {.is_wide = class_slots(translator->settled->top) == 2};
    operand.home = operand.slot = stack_top(translator);
    translator->settled = translator->settled->below;
    return operand;
}

SlotOffset operand_slot(Translator *translator, Operand *operand) {
    if (operand->form != IN_SLOT)
        send_home(translator, operand);
    return operand->slot;
}

static bool is_offset(int64_t value) {
    return value == (int32_t)value;
}

static void make_address(Translator *translator, Operand *pointer) {
    if (pointer->form == IS_CONSTANT && is_offset(pointer->constant.i64)) {
        pointer->slot = HEADER_SLOT(zero);
        pointer->offset = (int32_t)pointer->constant.i64;
    } else if (pointer->form == IS_CONSTANT) {
        send_home(translator, pointer);
    }
    pointer->form = IS_ADDRESS;
}

void offset_address(Translator *translator, Operand *pointer, int64_t bytes) {
    make_address(translator, pointer);
    if (is_offset(bytes) && is_offset(pointer->offset + bytes)) {
        pointer->offset += (int32_t)bytes;
        return;
    }
    SlotOffset base = operand_slot(translator, pointer);
    add_operation(translator, DO_ADD_64_K,
                  (Operation){.d = base, .a = base, .constant.i64 = bytes});
    pointer->form = IS_ADDRESS;
}

// An index cannot stay in its home, which the next push reuses. Each place on the stack has two
// spare slots for it, so that an address can get a second index while it still has the first.
void index_address(Translator *translator, Operand *pointer, Operand *index, Scalar type,
                   uint32_t scale) {
    SlotOffset slot = index->slot;
    if (index->form != IN_SLOT || slot < translator->stack_base) {
        slot = translator->spare_base + 2 * (pointer->home - translator->stack_base);
        if (pointer->scale && pointer->index == slot)
            slot += SLOT_BYTES;
        move_operand(translator, index, slot);
    }
    if (pointer->scale)
        send_home(translator, pointer);
    make_address(translator, pointer);
    pointer->index = slot;
    pointer->index_type = type;
    pointer->scale = scale;
}
