// Prints the intermediate form after a pass, and the finished code, for RunOptions.dump.
#include "base/buffer.h"
#include "vm/jit/emitter.h"

#include <ctype.h>
#include <inttypes.h>

static bool wants_dump(const Jit *jit, const char *pass) {
    const RunOptions *options = &jit->machine->options;
    if (!options->dump || !options->dump_passes)
        return false;
    for (const char *name = options->dump_passes; *name; name += *name == ',') {
        size_t length = strcspn(name, ",");
        if (strcmp(name, "all") == 0 || (length == strlen(pass) && memcmp(name, pass, length) == 0))
            return true;
        name += length;
    }
    return false;
}

static void deliver(const Jit *jit, Buffer *text) {
    jit->machine->options.dump(jit->machine->options.context, buffer_bytes(text));
    buffer_free(text);
}

static const char *name_of(const Unit *unit) {
    return unit->jit->program->module->functions.items[unit->function].name;
}

static void append_location(Buffer *text, Location location) {
    static const char *const names[] = {"rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi"};
    if (location >= FIRST_SLOT)
        buffer_format(text, "@[%d]", location - FIRST_SLOT);
    else if (location == SPARE_SLOT)
        buffer_append_text(text, "@spare");
    else if (location >= XMM0)
        buffer_format(text, "@%s%d", location >= ST0 ? "st" : "xmm", location & 15);
    else if (location >= R8)
        buffer_format(text, "@r%d", location);
    else if (location >= 0)
        buffer_format(text, "@%s", names[location]);
}

static void append_inputs(Buffer *text, const Node *node, bool is_allocated) {
    for (uint32_t i = 0; i < node->input_count; i++) {
        const Node *input = is_allocated ? node->inputs[i] : resolved(node->inputs[i]);
        if (!input)
            buffer_append_text(text, " -");
        else if (is_constant(input))
            buffer_format(text, " %" PRId64, input->value);
        else
            buffer_format(text, " v%u", input->id);
        if (is_allocated && node->op != IR_PHI && node->locations)
            append_location(text, node->locations[i]);
    }
}

static void append_details(Buffer *text, const Node *node) {
    static const char *const conditions[] = {"", "", "b", "ae", "e", "ne", "be", "a",
                                             "", "", "",  "",   "l", "ge", "le", "g"};
    if (node->op == IR_COMPARE ||
        ((node->op == IR_SELECT || node->op == IR_BRANCH) && node->detail))
        buffer_format(text, " if=%s", conditions[node->detail]);
    if (node->op == IR_LOAD || node->op == IR_STORE || node->op == IR_EXTEND)
        buffer_format(text, " as=%s", scalar_info[node->detail].suffix);
    if (node->op == IR_LOAD || node->op == IR_STORE || node->has_address)
        buffer_format(text, " scale=%d displacement=%#x", 1 << node->scale, node->displacement);
    if (node->op == IR_CALL)
        buffer_format(text, " %s", name_of(node->callee));
    else if (node->op == IR_CALL_HOST)
        buffer_format(text, " %s", node->builtin->name);
    else if (node->value && node->op != IR_SWITCH && node->op != IR_LOOKUP && node->op != IR_PHI &&
             node->op != IR_COUNT)
        buffer_format(text, " value=%" PRId64, node->value);
    if (may_fault(node))
        buffer_append_text(text, " may_fault");
}

static void append_node(Buffer *text, const Node *node, bool is_allocated) {
    static const char *const types[] = {"", ".i32", ".i64", ".f32", ".f64", ".f80", ".v128"};
    static const char *const names[] = {
#define X(name, traits) #name,
        IR_OPS(X)
#undef X
    };
    buffer_append_text(text, "    ");
    if (node->type != IR_VOID) {
        buffer_format(text, "v%u", node->op == IR_MOVE ? node->inputs[0]->id : node->id);
        append_location(text, node->location);
        buffer_append_text(text, " = ");
    }
    for (const char *letter = names[node->op]; *letter; letter++)
        buffer_append_byte(text, (char)tolower(*letter));
    buffer_append_text(text, types[node->type]);
    append_inputs(text, node, is_allocated);
    append_details(text, node);
}

void dump_unit(const Unit *unit, const char *pass) {
    if (!wants_dump(unit->jit, pass))
        return;
    Buffer text = {0};
    buffer_format(&text, "%s%s after %s:\n", unit->is_adapter ? "adapter of " : "", name_of(unit),
                  pass);
    FOR_EACH (block, unit->blocks) {
        if (!block->first)
            continue;
        buffer_format(&text, "  b%u: frequency=%g", block->index, block->frequency);
        FOR_EACH (predecessor, block->predecessors)
            buffer_format(&text, " <b%u", predecessor->index);
        FOR_EACH_NODE (node, block) {
            buffer_append_byte(&text, '\n');
            append_node(&text, node, unit->clobbers != 0);
        }
        FOR_EACH (successor, block->successors)
            buffer_format(&text, " >b%u", successor->index);
        buffer_append_byte(&text, '\n');
    }
    deliver(unit->jit, &text);
}

// One line for each unit: its name, its address and its bytes in hex, for a disassembler.
void dump_code(const Emitter *emitter, const Runtime *runtime) {
    const Jit *jit = emitter->jit;
    if (!wants_dump(jit, "code"))
        return;
    Buffer text = {0};
    FOR_EACH (unit, jit->units) {
        uint32_t start = emitter->code.labels.items[unit->label];
        buffer_format(&text, "%s %p ", name_of(unit), (const void *)(runtime->code + start));
        for (uint32_t offset = start; offset < unit->code_end; offset++)
            buffer_format(&text, "%02x", runtime->code[offset]);
        buffer_append_byte(&text, '\n');
    }
    deliver(jit, &text);
}
