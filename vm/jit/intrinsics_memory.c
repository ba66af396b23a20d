// Library functions whose usual work is done in line: small copies and fills, and characters to
// and from the buffers of the standard streams. Each does what its builtin in vm/libc/ does.
#include "vm/jit/translator.h"
#include "vm/libc/stream_handles.h"

enum { LARGEST_INLINE_BYTES = 128 };

static bool is_named(const Builtin *builtin, const char *name) {
    const Builtin *named = builtin_find(name);
    return named && named->function == builtin->function;
}

static Node *host_address(Translator *translator, const void *address) {
    return constant(translator->jit, IR_I64, (intptr_t)address);
}

// `address` must never depend on a value of the guest's.
static Node *access_host(Translator *translator, Scalar scalar, Node *address, Node *stored) {
    Node *node = add_node(&translator->at, stored ? IR_HOST_STORE : IR_HOST_LOAD,
                          stored ? IR_VOID : type_of_scalar(scalar), address, stored);
    node->access = scalar;
    return node;
}

static Node *read_host_word(Translator *translator, const void *address) {
    return access_host(translator, SCALAR_I64, host_address(translator, address), NULL);
}

// `handle` is NULL for the stream that `stdin` or `stdout` names, and `byte` is for reading.
static Value transfer_character(Translator *translator, const Builtin *builtin,
                                const Value *arguments, Node *byte, Node *handle) {
    Cursor *at = &translator->at;
    Streams *streams = &translator->jit->machine->libc->streams;
    uint32_t slot = byte ? STREAM_OUT : STREAM_IN, count = (byte != NULL) + (handle != NULL);
    Stream *stream = &streams->standard[slot];
    const void *next = byte ? (void *)&stream->put : (void *)&stream->get;
    // Nothing may be written once the cycles have run out.
    if (byte)
        add_node(at, IR_TEST_FUEL, IR_VOID, NULL, NULL);
    if (!handle)
        handle = read_host_word(translator, streams->variables[slot]);
    Choice choice = begin_choice(translator, SCALAR_I32);
    require_for_quick_way(translator, &choice,
                          make_compare_with(at, IF_EQUAL, handle, (int64_t)stream_handle(slot)));
    Node *place = read_host_word(translator, next);
    Node *end =
        read_host_word(translator, byte ? (void *)&stream->put_end : (void *)&stream->get_end);
    require_for_quick_way(translator, &choice, make_compare(at, IF_NOT_EQUAL, place, end));
    Node *loaded = access_host(translator, SCALAR_U8, place, byte);
    access_host(translator, SCALAR_I64, host_address(translator, next),
                make_with(at, IR_ADD, place, 1));
    end_quick_way(translator, &choice,
                  (Value){byte ? make_extend(at, IR_I32, SCALAR_U8, byte) : loaded, NULL});
    return end_rare_way(translator, &choice,
                        call_host(translator, builtin, arguments, count, SCALAR_I32));
}

static bool translate_character(Translator *translator, const Builtin *builtin,
                                const Value *arguments, Value *result) {
    if (is_named(builtin, "getchar"))
        *result = transfer_character(translator, builtin, arguments, NULL, NULL);
    else if (is_named(builtin, "fgetc"))
        *result = transfer_character(translator, builtin, arguments, NULL, arguments[0].low);
    else if (is_named(builtin, "putchar"))
        *result = transfer_character(translator, builtin, arguments, arguments[0].low, NULL);
    else if (is_named(builtin, "fputc"))
        *result =
            transfer_character(translator, builtin, arguments, arguments[0].low, arguments[1].low);
    return result->low != NULL;
}

static bool translate_bulk(Translator *translator, const Builtin *builtin, const Value *arguments,
                           Value *result) {
    bool is_fill = is_named(builtin, "memset");
    if (!is_fill && !is_named(builtin, "memcpy") && !is_named(builtin, "memmove"))
        return false;
    const Node *size = arguments[2].low;
    if (!is_constant(size) || (uint64_t)size->value > LARGEST_INLINE_BYTES ||
        (is_fill && !is_constant_of(arguments[1].low, 0)))
        return false;
    // A fill checks its target before it charges.
    int64_t cycles = (int64_t)bulk_cycles(size->value);
    charge(translator, is_fill ? 0 : cycles);
    add_block_access(translator, arguments[0].low, is_fill ? NULL : arguments[1].low, size->value);
    charge(translator, is_fill ? cycles : 0);
    *result = arguments[0];
    return true;
}

// As a node of its own, it can leave a loop such as `for (i = 0; i < strlen(s); i++)`.
static Value measure_string(Translator *translator, Node *address) {
    Cursor *at = &translator->at;
    Node *length = add_node(at, IR_MEASURE, IR_I64, address, NULL);
    Node *cycles = make_with(at, IR_DIV_UNSIGNED, length, BYTES_SEARCHED_PER_CYCLE);
    add_node(at, IR_REFUND, IR_VOID, make_unary(at, IR_NEG, IR_I64, cycles), NULL);
    return (Value){length, NULL};
}

static bool translate_comparison(Translator *translator, const Builtin *builtin,
                                 const Value *arguments, Value *result) {
    static const char *const names[] = {[COMPARES_STRINGS] = "strcmp",
                                        [COMPARES_PREFIXES] = "strncmp",
                                        [COMPARES_MEMORY] = "memcmp"};
    bool is_hot = !translator->unit->runs_once || current_loop_depth(translator) > 0;
    if (!is_hot || !translator->jit->features.bmi || translator->unit->node_count > MAX_UNIT_NODES)
        return false;
    for (Comparison kind = 0; kind < COUNT_OF(names); kind++)
        if (is_named(builtin, names[kind]))
            *result = compare_in_line(translator, builtin, arguments, kind);
    return result->low != NULL;
}

bool translate_memory_intrinsic(Translator *translator, const Builtin *builtin,
                                const Value *arguments, Value *result) {
    if (strcmp(builtin->name, "strlen") == 0 && is_named(builtin, "strlen")) {
        *result = measure_string(translator, arguments[0].low);
        return true;
    }
    if (strstr(builtin->name, "cmp"))
        return translate_comparison(translator, builtin, arguments, result);
    if (strstr(builtin->name, "getc") || strstr(builtin->name, "putc"))
        return translate_character(translator, builtin, arguments, result);
    return strstr(builtin->name, "mem") && translate_bulk(translator, builtin, arguments, result);
}
