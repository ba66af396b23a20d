// Translates a `switch` into a binary search whose leaves are comparisons or jump tables.
#include "vm/jit/translator.h"

enum { LEAST_TABLE_CASES = 5, LEAST_LOOKUP_CASES = 3, ENTRIES_PER_CASE = 8 };

typedef struct {
    Translator *translator;
    const SwitchTable *table;
    Node *key;
    bool is_signed;
    uint32_t least_table_cases;
    uint32_t *successor_of_pc; // plus one, in the jump table being built
} Search;

// Goes on where the key is within the bounds, and returns the block where it is not.
static Block *test_bounds(const Search *search, int64_t low, int64_t high, Node **offset) {
    Cursor *at = &search->translator->at;
    *offset = make_with(at, IR_SUB, search->key, low);
    Node *is_within = low == high ? make_compare_with(at, IF_EQUAL, search->key, low)
                                  : make_compare_with(at, IF_BELOW_EQUAL, *offset,
                                                      (int64_t)((uint64_t)high - (uint64_t)low));
    return branch_on(search->translator, is_within);
}

static uint32_t successor_for(const Search *search, Block *from, uint32_t pc) {
    Translator *translator = search->translator;
    if (!search->successor_of_pc[pc]) {
        translator->at.block = new_block(translator->unit);
        add_edge(translator->unit, from, translator->at.block);
        jump_to(translator, pc);
        search->successor_of_pc[pc] = from->successors.count;
    }
    return search->successor_of_pc[pc] - 1;
}

static void dispatch_by_table(const Search *search, const SwitchCase *cases, uint32_t count) {
    Translator *translator = search->translator;
    Cursor *at = &translator->at;
    uint64_t low = cases[0].low, entries = (uint64_t)cases[count - 1].high - low + 1;
    uint32_t otherwise = search->table->default_target;
    Node *index;
    Block *outside = test_bounds(search, cases[0].low, cases[count - 1].high, &index);
    outside->is_cold = true;
    if (index->type == IR_I32)
        index = make_extend(at, IR_I64, SCALAR_U32, index);
    JumpTable *table = arena_alloc(&translator->jit->arena, sizeof *table + 4 * entries);
    table->count = entries;
    Block *from = at->block;
    add_node(at, IR_SWITCH, IR_VOID, index, NULL)->table = table;
    for (uint32_t entry = 0, next = 0; entry < entries; entry++) {
        next += entry > (uint64_t)cases[next].high - low;
        bool is_case = entry >= (uint64_t)cases[next].low - low;
        table->successors[entry] =
            successor_for(search, from, is_case ? cases[next].target : otherwise);
    }
    for (uint32_t i = 0; i < count; i++)
        search->successor_of_pc[cases[i].target] = 0;
    search->successor_of_pc[otherwise] = 0;
    at->block = outside;
}

static void search_cases(const Search *search, const SwitchCase *cases, uint32_t count) {
    Translator *translator = search->translator;
    Cursor *at = &translator->at;
    if (count < search->least_table_cases) {
        for (uint32_t i = 0; i < count; i++) {
            Node *offset;
            Block *next = test_bounds(search, cases[i].low, cases[i].high, &offset);
            jump_to(translator, cases[i].target);
            at->block = next;
        }
    } else if ((uint64_t)cases[count - 1].high - (uint64_t)cases[0].low <
               (uint64_t)ENTRIES_PER_CASE * count) {
        dispatch_by_table(search, cases, count);
    } else {
        uint32_t half = count / 2;
        Condition less = search->is_signed ? IF_LESS : IF_BELOW;
        Block *upper =
            branch_on(translator, make_compare_with(at, less, search->key, cases[half].low));
        search_cases(search, cases, half);
        at->block = upper;
        search_cases(search, cases + half, count - half);
        return;
    }
    jump_to(translator, search->table->default_target);
}

// Then convert_switch may do without the table's jump, which is dearer than a few comparisons.
static bool seems_to_choose_constants(const Function *function, const SwitchTable *table) {
    for (uint32_t i = 0; i < table->cases.count; i++) {
        const Instruction *first = &function->code.items[table->cases.items[i].target];
        if (first->op != OP_CONST || (first[1].op != OP_RETURN && first[1].op != OP_SET))
            return false;
    }
    return true;
}

void translate_switch(Translator *translator, const Instruction *instruction) {
    Activation *call = translator->call;
    const Function *function = call->verified->function;
    const SwitchTable *table = &function->switches.items[instruction->a];
    if (!call->switch_scratch)
        call->switch_scratch = SCRATCH(translator->unit, uint32_t, function->code.count);
    Search search = {translator,
                     table,
                     pop_node(translator),
                     scalar_info[instruction->type].is_signed,
                     seems_to_choose_constants(function, table) ? LEAST_LOOKUP_CASES
                                                                : LEAST_TABLE_CASES,
                     call->switch_scratch};
    search_cases(&search, table->cases.items, table->cases.count);
}
