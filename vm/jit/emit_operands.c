// Operands, the pool of constants, the table of sites, and moves.
#include "vm/jit/emitter.h"

Operand pooled(Emitter *emitter, Node *value) {
    if (!value->label) {
        value->label = x86_new_label(&emitter->code) + 1;
        VECTOR_PUSH(&emitter->jit->arena, &emitter->pool, value);
    }
    return at_label(value->label - 1);
}

Operand pooled_lookup(Emitter *emitter, LookupTable *table) {
    if (!table->label) {
        table->label = x86_new_label(&emitter->code) + 1;
        VECTOR_PUSH(&emitter->jit->arena, &emitter->lookups, table);
    }
    return at_label(table->label - 1);
}

// Each constant takes sixteen aligned bytes, so that any instruction can read it.
void emit_pool(Emitter *emitter) {
    x86_padding(&emitter->code, 64);
    FOR_EACH (value, emitter->pool) {
        x86_place_label(&emitter->code, value->label - 1);
        x86_bytes(&emitter->code, value->value, 8);
        x86_bytes(&emitter->code, value->exponent, 8);
    }
    FOR_EACH (table, emitter->lookups) {
        x86_place_label(&emitter->code, table->label - 1);
        for (uint32_t i = 0; i < table->count; i++)
            x86_bytes(&emitter->code, table->entries[i], 8);
    }
}

Operand operand_at(Emitter *emitter, Location location, Node *value) {
    if (is_register(location))
        return in_register(location);
    if (location == SPARE_SLOT)
        return IN_RUNTIME(spare);
    if (location != IN_CONSTANT)
        return in_memory(RSP, location - FIRST_SLOT);
    if (is_integer_type(value->type) && fits_32_bits(value->value))
        return immediate((int32_t)value->value);
    return pooled(emitter, value);
}

Operand input_operand(Emitter *emitter, const Node *node, uint32_t input) {
    return operand_at(emitter, node->locations[input], node->inputs[input]);
}

Operand input_place(Emitter *emitter, const Node *node, uint32_t input) {
    Node *value = node->inputs[input];
    return is_constant(value) ? pooled(emitter, value) : input_operand(emitter, node, input);
}

Operand address_operand(const Node *node) {
    const Location *parts = &node->locations[node->input_count - 2];
    return (Operand){node->op == IR_ADDRESS ? OPERAND_MEMORY : OPERAND_GUEST, node->scale,
                     (int8_t)parts[0], (int8_t)parts[1], (int32_t)node->displacement};
}

Operand right_operand(Emitter *emitter, const Node *node) {
    return node->has_address ? address_operand(node) : input_operand(emitter, node, 1);
}

CodeSite *add_site(Emitter *emitter, const Node *node, SiteKind kind) {
    VECTOR_PUSH(&emitter->jit->arena, &emitter->sites,
                (CodeSite){.offset = emitter->code.size,
                           .frame_bytes = emitter->unit->frame_bytes,
                           .origin = node->origin,
                           .pending = node->pending,
                           .kind = kind});
    return &emitter->sites.items[emitter->sites.count - 1];
}

// Even a safe access has a site: a mistake about that should stop the guest and not the host.
void note_access(Emitter *emitter, const Node *node, Operand operand, SiteKind kind) {
    if (operand.form == OPERAND_GUEST)
        add_site(emitter, node, kind);
}

// The integers' temporary may be holding a value of a cycle of moves, so the floats' is used.
static void move_integer(Emitter *emitter, Operand to, Operand from, const Node *value) {
    Assembler *code = &emitter->code;
    if (to.form == OPERAND_REGISTER && is_constant_of(value, 0) && !emitter->compared) {
        x86_arithmetic(code, X86_XOR, 0, to, to);
    } else if (to.form == OPERAND_REGISTER && is_constant(value)) {
        x86_load_constant(code, to.base, (int64_t)unsigned_value(value));
    } else if (to.form == OPERAND_REGISTER) {
        x86_load(code, WIDE, to.base, from);
    } else if (from.form == OPERAND_REGISTER) {
        x86_emit(code, WIDE | X86_STORE, from.base, to);
    } else if (from.form == OPERAND_IMMEDIATE) {
        x86_with_immediate(code, WIDE | X86_STORE_IMMEDIATE, 0, to, from.value, 4);
    } else {
        x86_emit(code, PREFIX_F2 | X86_LOAD_VECTOR, FLOAT_TEMPORARY, from);
        x86_emit(code, PREFIX_F2 | X86_STORE_VECTOR, FLOAT_TEMPORARY, to);
    }
}

static void move_float(Emitter *emitter, Operand to, Operand from, const Node *value) {
    Assembler *code = &emitter->code;
    Encoding prefix = scalar_prefix(value->type);
    if (to.form == OPERAND_REGISTER && is_constant_of(value, 0)) {
        x86_emit(code, X86_XOR_VECTOR, to.base, to);
    } else if (to.form == OPERAND_REGISTER && from.form == OPERAND_REGISTER) {
        if (to.base != from.base)
            x86_emit(code, X86_MOVE_VECTOR, to.base, from);
    } else if (to.form == OPERAND_REGISTER) {
        x86_emit(code, prefix | X86_LOAD_VECTOR, to.base, from);
    } else if (from.form == OPERAND_REGISTER) {
        x86_emit(code, prefix | X86_STORE_VECTOR, from.base, to);
    } else {
        // A vector's only constant is zero, so its halves are alike.
        Encoding size = value->type == IR_F32 ? 0 : WIDE;
        for (int half = 0; half <= (value->type == IR_V128); half++) {
            x86_load(code, size, TEMPORARY, from);
            x86_emit(code, size | X86_STORE, TEMPORARY, to);
            from.value += from.form == OPERAND_LABEL ? 0 : 8;
            to.value += 8;
        }
    }
}

void emit_move(Emitter *emitter, Operand to, Operand from, Node *value) {
    if (is_integer_type(value->type))
        move_integer(emitter, to, from, value);
    else if (value->type == IR_F80)
        emit_x87_move(emitter, to, from);
    else
        move_float(emitter, to, from, value);
}
