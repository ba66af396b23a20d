// Emits a unit: its frame, its blocks and the jumps between them.
#include "vm/jit/emitter.h"

enum { FUNCTION_ALIGNMENT = 32, LINE_BYTES = 64, LARGEST_ALIGNED_LOOP = 4 * LINE_BYTES };

static uint32_t label_of(const Emitter *emitter, Block *block) {
    return emitter->first_block_label + final_target(block)->index;
}

static void jump_unless_next(Emitter *emitter, Block *target, const Block *next) {
    if (final_target(target) != next)
        x86_jump(&emitter->code, ALWAYS, label_of(emitter, target));
}

static void emit_branch(Emitter *emitter, const Node *node, const Block *next) {
    Block *if_true = node->block->successors.items[0], *if_false = node->block->successors.items[1];
    Condition condition = emit_comparison(emitter, node);
    if (!is_integer_type(node->operand_type) && (condition | 1) == IF_NOT_EQUAL)
        x86_jump(&emitter->code, IF_PARITY,
                 label_of(emitter, condition == IF_EQUAL ? if_false : if_true));
    bool is_reversed = final_target(if_true) == next ||
                       (final_target(if_false) != next && if_false->frequency > if_true->frequency);
    x86_jump(&emitter->code, condition ^ is_reversed,
             label_of(emitter, is_reversed ? if_false : if_true));
    jump_unless_next(emitter, is_reversed ? if_true : if_false, next);
}

static void emit_switch(Emitter *emitter, const Node *node) {
    Assembler *code = &emitter->code;
    Block **successors = node->block->successors.items;
    const Node *index = node->inputs[0];
    if (is_constant(index)) {
        uint32_t entry = min_u64(index->value, node->table->count - 1);
        jump_unless_next(emitter, successors[node->table->successors[entry]], NULL);
        return;
    }
    x86_emit(code, WIDE | X86_LEA, TEMPORARY, at_label(node->label));
    x86_emit(code, X86_INDIRECT, INDIRECT_JUMP,
             (Operand){OPERAND_MEMORY, 3, TEMPORARY, (int8_t)node->locations[0], 0});
    x86_plain(code, X86_UD2);
}

static void emit_jump_table(Emitter *emitter, const Block *block) {
    Assembler *code = &emitter->code;
    const JumpTable *table = block->last->table;
    x86_padding(code, 8);
    x86_place_label(code, block->last->label);
    for (uint32_t i = 0; i < table->count; i++)
        x86_address_of(code, label_of(emitter, block->successors.items[table->successors[i]]));
}

static void adjust_stack(Emitter *emitter, Arithmetic op) {
    if (emitter->unit->frame_bytes)
        x86_arithmetic(&emitter->code, op, WIDE, in_register(RSP),
                       immediate((int32_t)emitter->unit->frame_bytes));
}

static void emit_return(Emitter *emitter, const Node *node) {
    if (node->input_count)
        emit_move(emitter, in_register(result_register(node->inputs[0]->type)),
                  input_operand(emitter, node, 0), node->inputs[0]);
    adjust_stack(emitter, X86_ADD);
    x86_plain(&emitter->code, X86_RET);
}

static void emit_transfer(Emitter *emitter, Node *node) {
    bool is_local = node->op == IR_GET_SLOT || node->op == IR_SET_SLOT;
    Operand place = is_local ? in_memory(RSP, (int32_t)node->value * LOCAL_SLOT_BYTES)
                             : in_runtime(node->value);
    if (node->type == IR_VOID)
        emit_move(emitter, place, input_operand(emitter, node, 0), node->inputs[0]);
    else if (is_integer_type(node->type)) // no wider than it was written, which would stall
        x86_load(&emitter->code, size_of_type(node->type), node->location, place);
    else
        emit_move(emitter, in_register(node->location), place, node);
}

static void emit_computation(Emitter *emitter, const Node *node) {
    IrType input = node->op == IR_LOAD || node->op == IR_ADDRESS || node->op == IR_COMPARE ||
                           node->op == IR_SELECT
                       ? IR_I64
                       : node->inputs[0]->type;
    IrType result = node->type == IR_VOID ? input : node->type;
    if (input == IR_F80 || result == IR_F80)
        emit_x87_node(emitter, node);
    else if (is_integer_type(input) && is_integer_type(result))
        emit_integer_node(emitter, node);
    else
        emit_float_node(emitter, node);
}

// These leave the flags alone, or say themselves what is in them.
static bool keeps_flags(const Node *node) {
    return node->op == IR_MOVE || node->op == IR_SELECT || node->op == IR_COMPARE ||
           node->op == IR_REFUND || node->op == IR_SPEND || node->op == IR_LOAD ||
           node->op == IR_STORE || node->op == IR_ADDRESS || node->op == IR_EXTEND ||
           node->op == IR_BRANCH;
}

static void emit_node(Emitter *emitter, Node *node, const Block *next) {
    if (!keeps_flags(node))
        emitter->compared = NULL;
    switch (node->op) {
    case IR_PHI:
    case IR_PARAMETER:
        break;
    case IR_MOVE:
        emit_move(emitter, operand_at(emitter, node->location, node),
                  input_operand(emitter, node, 0), node->inputs[0]);
        break;
    case IR_GET_SLOT:
    case IR_SET_SLOT:
    case IR_PUT:
    case IR_TAKE:
        emit_transfer(emitter, node);
        break;
    case IR_HOST_LOAD ... IR_CALL_HOST:
    case IR_SPEND:
    case IR_TEST_FUEL:
        emit_runtime_node(emitter, node);
        break;
    case IR_JUMP:
        jump_unless_next(emitter, node->block->successors.items[0], next);
        break;
    case IR_BRANCH:
        emit_branch(emitter, node, next);
        break;
    case IR_SWITCH:
        emit_switch(emitter, node);
        break;
    case IR_RETURN:
        emit_return(emitter, node);
        break;
    case IR_STOP:
        x86_plain(&emitter->code, X86_UD2);
        break;
    default:
        emit_computation(emitter, node);
    }
}

static void emit_blocks(Emitter *emitter, const BlockList *order, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++) {
        x86_place_label(&emitter->code, emitter->first_block_label + order->items[i]->index);
        Block *path[LONGEST_DISPATCH_PATH + 1] = {order->items[i]};
        const Block *next = i + 1 < order->count ? order->items[i + 1] : NULL;
        uint32_t length = 1 + find_way_to_dispatch(path[0], next, path + 1);
        for (uint32_t step = 0; step < length; step++) {
            emitter->compared = NULL;
            FOR_EACH_NODE (node, path[step])
                emit_node(emitter, node, step + 1 < length ? path[step + 1] : next);
        }
    }
}

// The processor fetches a line at a time, so a short loop is emitted again if it would span
// fewer of them from the start of the next.
static void emit_inner_loop(Emitter *emitter, const BlockList *order, uint32_t first,
                            uint32_t end) {
    Assembler *code = &emitter->code;
    uint32_t start = code->size, fixups = code->fixups.count;
    uint32_t sites = emitter->sites.count, stubs = emitter->stubs.count;
    emit_blocks(emitter, order, first, end);
    uint32_t bytes = code->size - start;
    if (bytes > LARGEST_ALIGNED_LOOP ||
        align_up(start % LINE_BYTES + bytes, LINE_BYTES) == align_up(bytes, LINE_BYTES))
        return;
    code->size = start;
    code->fixups.count = fixups;
    emitter->sites.count = sites;
    emitter->stubs.count = stubs;
    for (uint32_t i = first; i < end; i++)
        code->labels.items[emitter->first_block_label + order->items[i]->index] = NO_INDEX;
    x86_padding(code, LINE_BYTES);
    emit_blocks(emitter, order, first, end);
}

void emit_unit(Emitter *emitter, Unit *unit) {
    Assembler *code = &emitter->code;
    BlockList order = lay_out_blocks(unit);
    emitter->unit = unit;
    emitter->first_block_label = code->labels.count;
    for (uint32_t i = 0; i < unit->blocks.count; i++)
        x86_new_label(code);
    FOR_EACH (block, order)
        if (block->last->op == IR_SWITCH)
            block->last->label = x86_new_label(code);
    x86_padding(code, FUNCTION_ALIGNMENT);
    x86_place_label(code, unit->label);
    if (unit->is_adapter) {
        uint32_t signature = emitter->jit->program->functions[unit->function].signature_id;
        x86_arithmetic(code, X86_CMP, 0, in_register(CALLER_SIGNATURE),
                       immediate((int32_t)signature));
        x86_jump(code, IF_NOT_EQUAL, emitter->adapt_call);
    }
    adjust_stack(emitter, X86_SUB);
    for (uint32_t first = 0, end = 0; first < order.count; first = end) {
        const Loop *loop = order.items[first]->loop;
        while (end < order.count && order.items[end]->loop == loop)
            end++;
        bool has_header = is_loop_header(order.items[first]) ||
                          (end > first + 1 && is_loop_header(order.items[first + 1]));
        if (has_header && !loop->has_inner_loop)
            emit_inner_loop(emitter, &order, first, end);
        else
            emit_blocks(emitter, &order, first, end);
    }
    emit_stubs(emitter);
    FOR_EACH (block, order)
        if (block->last->op == IR_SWITCH)
            emit_jump_table(emitter, block);
    unit->code_end = code->size;
    unit->is_emitted = true;
}
