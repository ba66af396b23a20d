// Keeps a global that a loop or a recursion updates in a variable, so that no update waits for the
// last one's store to come back from memory. The stores all stay.
#include "vm/jit/aliases.h"

enum { MAX_PER_SPAN = 4, LARGEST_SPAN_BLOCKS = 400 };

// The blocks of a loop, or all those of a recursive unit that has none.
typedef struct {
    const Loop *loop;
    uint32_t first, end;
} Span;

static bool is_fixed_scalar(const Node *node) {
    return (node->op == IR_LOAD || node->op == IR_STORE) && node->is_safe &&
           is_constant(node->inputs[0]) && access_bytes(node) <= sizeof(uint64_t);
}

static bool is_same_scalar(const Node *node, const Node *model) {
    return is_fixed_scalar(node) && is_same_place(node, model) &&
           access_bytes(node) == access_bytes(model);
}

// Anything else that may write it is followed by a fresh load, so that has to be rare.
static bool is_worth_keeping(const Unit *unit, Span span, const Node *model) {
    float saved = 0, added = 0;
    spend_work(unit->jit, span.end - span.first);
    for (uint32_t i = span.first; i < span.end; i++) {
        const Block *block = unit->blocks.items[i];
        FOR_EACH_NODE (node, block) {
            if (is_same_scalar(node, model))
                saved += node->op == IR_LOAD ? block->frequency : 0;
            else if (has_trait(node, IS_CALL) || may_overwrite(unit->jit, node, model))
                added += block->frequency;
        }
    }
    if (!span.loop)
        return saved > added;
    return saved > 4 * added && 8 * saved > span.loop->header->frequency;
}

static void load_into(Unit *unit, Node *before, const Node *model, uint32_t variable) {
    Cursor at = cursor_before(unit, before);
    Node *load = add_node(&at, IR_LOAD, type_of_scalar(model->detail), model->inputs[0], NULL);
    load->detail = model->detail;
    load->displacement = model->displacement;
    load->region = model->region;
    load->is_safe = true;
    set_variable(&at, variable, load);
}

static void keep_in_variable(Unit *unit, Span span, const Node *model) {
    uint32_t variable = new_variable(unit, type_of_scalar(model->detail));
    for (uint32_t i = span.first; i < span.end; i++) {
        FOR_EACH_NODE (node, unit->blocks.items[i]) {
            Cursor at = cursor_before(unit, node);
            if (!is_same_scalar(node, model)) {
                if (may_overwrite(unit->jit, node, model))
                    load_into(unit, node->next, model, variable);
            } else if (node->op == IR_STORE) {
                set_variable(&at, variable, as_loaded(&at, node->inputs[1], model->detail));
            } else {
                replace_node(node, as_loaded(&at, get_variable(&at, variable), node->detail));
            }
        }
    }
    Node *start =
        span.loop ? span.loop->header->dominator->last : first_after_phis(unit->blocks.items[0]);
    load_into(unit, start, model, variable);
}

static void promote_in_span(Unit *unit, Span span) {
    const Node *tried[2 * MAX_PER_SPAN];
    uint32_t tried_count = 0, kept = 0;
    if (span.end - span.first > LARGEST_SPAN_BLOCKS)
        return;
    for (uint32_t i = span.first; i < span.end; i++) {
        const Block *block = unit->blocks.items[i];
        for (const Node *node = block->first; node && block->loop == span.loop; node = node->next) {
            bool is_new = node->op == IR_STORE && is_fixed_scalar(node);
            for (uint32_t j = 0; is_new && j < tried_count; j++)
                is_new = !is_same_place(node, tried[j]);
            if (is_new && tried_count < COUNT_OF(tried))
                tried[tried_count++] = node;
        }
    }
    for (uint32_t i = 0; i < tried_count && kept < MAX_PER_SPAN; i++) {
        if (is_worth_keeping(unit, span, tried[i])) {
            keep_in_variable(unit, span, tried[i]);
            kept++;
        }
    }
}

bool promote_globals(Unit *unit) {
    if (unit->loops.count)
        add_preheaders(unit);
    else if (unit->jit->facts[unit->function].is_recursive && !unit->uses_setjmp)
        promote_in_span(unit, (Span){NULL, 0, unit->blocks.count});
    for (uint32_t i = unit->loops.count; i-- > 0;) {
        const Loop *loop = unit->loops.items[i];
        promote_in_span(unit, (Span){loop, loop->header->index, loop->end});
    }
    return unit->variables.count > 0;
}
