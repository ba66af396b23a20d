// strcmp, strncmp and memcmp, where their first eight bytes decide. The results and cycles are
// those of vm/libc/search.c, which is called for the rest.
#include "vm/jit/translator.h"

enum { WORD_BYTES = 8, SMALL_PAGE_BYTES = 4 * KIB };

// A read that stays in one page faults only if its first byte does, as the builtin's would.
static void require_one_page(Translator *translator, Choice *choice, Node *pointer, Node *bytes) {
    Cursor *at = &translator->at;
    Node *offset = make_with(at, IR_AND, make_truncate(at, pointer), SMALL_PAGE_BYTES - 1);
    Node *last = make_binary(at, IR_SUB, integer(at, IR_I32, SMALL_PAGE_BYTES), bytes);
    require_for_quick_way(translator, choice, make_compare(at, IF_BELOW_EQUAL, offset, last));
}

static Node *add_word_load(Cursor *at, Node *pointer) {
    Node *load = add_node(at, IR_LOAD, IR_I64, pointer, NULL);
    load->detail = SCALAR_I64;
    return load;
}

static Node *zero_byte_marks(Cursor *at, Node *word) {
    const uint64_t ones = 0x0101010101010101;
    Node *borrows = make_binary(at, IR_AND, make_with(at, IR_SUB, word, (int64_t)ones),
                                make_unary(at, IR_NOT, IR_I64, word));
    return make_with(at, IR_AND, borrows, (int64_t)(ones << 7));
}

// The lowest `size` bytes of a word, or all eight. `size` is an i32 and at least 1.
static Node *byte_mask(Cursor *at, Node *size) {
    Node *unused_bytes = make_select(at, make_compare_with(at, IF_BELOW, size, WORD_BYTES),
                                     make_binary(at, IR_SUB, integer(at, IR_I32, WORD_BYTES), size),
                                     integer(at, IR_I32, 0));
    return make_binary(at, IR_SHR, integer(at, IR_I64, -1), make_with(at, IR_SHL, unused_bytes, 3));
}

static Node *byte_at(Cursor *at, Node *word, Node *bit) {
    return make_extend(at, IR_I32, SCALAR_U8,
                       make_truncate(at, make_binary(at, IR_SHR, word, bit)));
}

static void charge_variably(Cursor *at, Node *cycles) {
    Node *wide = make_extend(at, IR_I64, SCALAR_U32, cycles);
    add_node(at, IR_REFUND, IR_VOID, make_unary(at, IR_NEG, IR_I64, wide), NULL);
}

static Node *cycles_for(Cursor *at, Node *size, bool is_string) {
    return is_string ? make_with(at, IR_SHR, size, 1)
                     : make_with(at, IR_SHL, make_with(at, IR_SHR, size, 3), 1);
}

Value compare_in_line(Translator *translator, const Builtin *builtin, const Value *arguments,
                      Comparison kind) {
    Cursor *at = &translator->at;
    bool is_string = kind != COMPARES_MEMORY;
    Choice choice = begin_choice(translator, SCALAR_I32);
    Node *size = NULL, *read_bytes = integer(at, IR_I32, WORD_BYTES);
    if (kind != COMPARES_STRINGS) {
        Node *less_one = make_with(at, IR_SUB, arguments[2].low, 1);
        require_for_quick_way(translator, &choice,
                              make_compare_with(at, IF_BELOW, less_one, SMALL_PAGE_BYTES / 4));
        size = make_truncate(at, arguments[2].low);
    }
    // memcmp faults unless all of both ranges can be read.
    if (!is_string)
        read_bytes =
            make_select(at, make_compare(at, IF_BELOW, size, read_bytes), read_bytes, size);
    for (int i = 0; i < 2; i++)
        require_one_page(translator, &choice, arguments[i].low, read_bytes);
    Node *a = add_word_load(at, arguments[0].low), *b = add_word_load(at, arguments[1].low);
    Node *stops = make_binary(at, IR_XOR, a, b);
    if (is_string)
        stops = make_binary(at, IR_OR, stops, zero_byte_marks(at, a));
    if (size)
        stops = make_binary(at, IR_AND, stops, byte_mask(at, size));

    Block *undecided = branch_on(translator, make_compare_with(at, IF_NOT_EQUAL, stops, 0));
    Node *zeros = make_truncate(at, make_unary(at, IR_TRAILING_ZEROS, IR_I64, stops));
    Node *bit = make_with(at, IR_AND, zeros, 8 * (WORD_BYTES - 1));
    if (is_string)
        charge_variably(at, make_with(at, IR_SHR, zeros, 4));
    Node *difference = make_binary(at, IR_SUB, byte_at(at, a, bit), byte_at(at, b, bit));
    end_quick_way(translator, &choice, (Value){difference, NULL});

    at->block = undecided;
    undecided->is_cold = true;
    if (size) {
        require_for_quick_way(translator, &choice,
                              make_compare_with(at, IF_BELOW_EQUAL, size, WORD_BYTES));
        charge_variably(at, cycles_for(at, size, is_string));
        end_quick_way(translator, &choice, (Value){integer(at, IR_I32, 0), NULL});
    } else {
        end_with_jump(translator->unit, undecided, choice.rare);
        at->block = choice.rare;
    }
    return end_rare_way(translator, &choice,
                        call_host(translator, builtin, arguments, size ? 3 : 2, SCALAR_I32));
}
