// Decides which calls are inlined, and which get a copy of the callee that knows their constants.
#include "vm/jit/translator.h"

// Sizes are in instructions.
enum {
    TINY_SIZE = 24,
    SMALL_SIZE = 70,
    HOT_SIZE = 260,
    ONLY_CALL_SIZE = 1200,
    // Of a recursive function, with all the copies of it that it holds.
    UNROLLED_SIZE = 420,
    UNROLLED_CHAIN_SIZE = 240,
    MAX_NESTING = 12,
    MAX_COPIES = 12,
};

uint32_t function_at(const Jit *jit, const Node *pointer) {
    if (!is_constant(pointer) || pointer->type != IR_I64)
        return NO_INDEX;
    uint64_t offset = (uint64_t)pointer->value - FUNCTION_BASE, index = offset / FUNCTION_STRIDE;
    bool is_function =
        offset % FUNCTION_STRIDE == 0 && index < jit->program->module->functions.count;
    return is_function && jit->program->functions[index].is_address_taken ? index : NO_INDEX;
}

uint32_t current_loop_depth(const Translator *translator) {
    const Activation *call = translator->call;
    if (!call->facts)
        return 0;
    return call->loop_depth + call->facts->instructions[translator->at.origin.pc].loop_depth;
}

static uint32_t parameter_count(const Jit *jit, uint32_t function) {
    const Module *module = jit->program->module;
    return function_signature(module, &module->functions.items[function])->parameters.count;
}

static bool passes_function(const Jit *jit, uint32_t function, const Value *arguments) {
    for (uint32_t i = 0; i < parameter_count(jit, function); i++)
        if (function_at(jit, arguments[i].low) != NO_INDEX)
            return true;
    return false;
}

// A constant, or the address of a global or an object.
static bool passes_known_value(const Jit *jit, uint32_t function, const Value *arguments) {
    for (uint32_t i = 0; i < parameter_count(jit, function); i++)
        if (is_constant(arguments[i].low) || arguments[i].low->op == IR_REGION ||
            arguments[i].low->op == IR_OFFSET)
            return true;
    return false;
}

// Each level of a recursion that is inlined saves a call, and copies the body once for each site.
// Beside other sites, a tail call is not where a recursion gets its depth, and is left a call.
static bool should_unroll(const Translator *translator, const FunctionFacts *facts) {
    uint32_t sites = facts->calls_to_itself;
    if (facts->tail_calls < sites) {
        const Activation *caller = translator->call;
        if (caller->facts == facts && facts->instructions[translator->at.origin.pc].is_tail_call)
            return false;
        sites -= facts->tail_calls;
    }
    // A chain of calls outgrows the processor's stack of return addresses, so it gets more levels.
    bool is_chain = sites == 1 && !facts->has_loop && facts->size <= SMALL_SIZE;
    uint64_t size = facts->size, level_size = facts->size;
    bool is_inside = false;
    for (const Activation *call = translator->call; call; call = call->caller) {
        if (call->facts != facts)
            continue;
        is_inside = true;
        level_size *= is_chain ? 1 : max_u64(sites, 2);
        size += level_size;
    }
    return is_inside && size <= (is_chain ? UNROLLED_CHAIN_SIZE : UNROLLED_SIZE);
}

// Then inlining it copies nothing.
static bool is_only_call(const Translator *translator, const FunctionFacts *facts) {
    for (const Activation *call = translator->call; call->caller; call = call->caller)
        if (call->facts->call_sites > 1)
            return false;
    return facts->call_sites == 1;
}

static uint32_t largest_to_inline(const Translator *translator, const FunctionFacts *facts) {
    const Unit *unit = translator->unit;
    bool is_in_loop = current_loop_depth(translator) > 0;
    if (unit->node_count > MAX_UNIT_NODES)
        return TINY_SIZE;
    if (unit->is_adapter)
        return unit->runs_once ? 0 : HOT_SIZE;
    if (translator->jit->facts[unit->function].is_recursive)
        return facts->has_loop ? SMALL_SIZE : HOT_SIZE;
    if (is_only_call(translator, facts))
        return ONLY_CALL_SIZE;
    if (is_in_loop)
        return HOT_SIZE;
    return unit->runs_once ? TINY_SIZE : SMALL_SIZE;
}

bool should_inline(Translator *translator, uint32_t function, const Value *arguments) {
    Jit *jit = translator->jit;
    const VerifiedFunction *callee = &jit->program->functions[function];
    const FunctionFacts *facts = &jit->facts[function];
    int64_t growth = callee->function->code.count + callee->function->locals.count +
                     callee->function->objects.count;
    if (callee->uses_setjmp || callee->uses_alloca || callee->large_bytes ||
        translator->call->nesting >= MAX_NESTING || growth > jit->growth_left)
        return false;
    bool should = facts->is_recursive ? should_unroll(translator, facts)
                                      : facts->size <= largest_to_inline(translator, facts);
    // The call of a long loop costs next to nothing, and smaller units compile sooner.
    if (facts->has_loop && facts->size > SMALL_SIZE && !facts->is_recursive &&
        (!current_loop_depth(translator) || facts->size > HOT_SIZE) &&
        !passes_known_value(jit, function, arguments))
        should = false;
    // A copy is as good, and other calls with the same function can share it.
    if (facts->has_loop && passes_function(jit, function, arguments))
        should = false;
    jit->growth_left -= should ? growth : 0;
    return should;
}

bool should_inline_base_case(Translator *translator, uint32_t function) {
    Jit *jit = translator->jit;
    const Unit *unit = translator->unit;
    const Function *callee = jit->program->functions[function].function;
    uint32_t size = jit->facts[function].base_case_size;
    int64_t growth = size + callee->locals.count;
    if (!size || unit->is_adapter || !jit->facts[unit->function].is_recursive ||
        unit->node_count > MAX_UNIT_NODES || growth > jit->growth_left)
        return false;
    jit->growth_left -= growth;
    return true;
}

static Unit *new_unit(Jit *jit, uint32_t function) {
    Unit *unit = ARENA_NEW(&jit->arena, Unit);
    unit->jit = jit;
    unit->function = function;
    VECTOR_PUSH(&jit->arena, &jit->units, unit);
    return unit;
}

Unit *adapter_of(Jit *jit, uint32_t function) {
    if (!jit->adapters[function]) {
        jit->adapters[function] = new_unit(jit, function);
        jit->adapters[function]->is_adapter = true;
        if (function == jit->program->module->entry && !jit->facts[function].call_sites)
            jit->adapters[function]->known_sp = jit->machine->sp;
        jit->adapters[function]->runs_once = function == jit->program->module->entry;
    }
    return jit->adapters[function];
}

// A function pointer is worth knowing, with the sizes that come with it, and so is a modulus.
// In a recursion, only what stays the same from call to call is.
static Node **constants_worth_knowing(const Translator *translator, uint32_t function,
                                      const Value *arguments) {
    Jit *jit = translator->jit;
    const Unit *caller = translator->unit;
    const FunctionFacts *facts = &jit->facts[function];
    uint32_t count = parameter_count(jit, function);
    bool has_function = passes_function(jit, function, arguments);
    bool is_recursion = caller->function == function && !caller->is_adapter;
    Node **known = NULL;
    for (uint32_t i = 0; i < count && (has_function || facts->divides_by_variable); i++) {
        Node *argument = arguments[i].low;
        if (!is_constant(argument) || arguments[i].high || !is_integer_type(argument->type) ||
            facts->is_local_set[i] || argument->value < (has_function ? 1 : 1000))
            continue;
        if (is_recursion &&
            !(caller->constant_arguments && caller->constant_arguments[i] == argument))
            continue;
        if (!known)
            known = ARENA_ARRAY(&jit->arena, Node *, count);
        known[i] = argument;
    }
    return known;
}

static Unit *find_copy(const FunctionFacts *facts, Node *const *known, uint32_t count,
                       uint32_t sp) {
    for (Unit *copy = facts->copies; copy; copy = copy->next_copy) {
        if (copy->known_sp == sp &&
            (!known || !copy->constant_arguments
                 ? known == copy->constant_arguments
                 : memcmp(known, copy->constant_arguments, count * sizeof(Node *)) == 0))
            return copy;
    }
    return NULL;
}

Unit *unit_for_call(Translator *translator, uint32_t function, const Value *arguments,
                    uint32_t depth) {
    Jit *jit = translator->jit;
    FunctionFacts *facts = &jit->facts[function];
    Node **known = constants_worth_knowing(translator, function, arguments);
    uint32_t count = parameter_count(jit, function), sp = translator->unit->known_sp;
    // With its frame at a fixed address, a function has one more register.
    bool has_one_depth = facts->call_sites <= 1 && !facts->is_recursive && !facts->copies;
    sp = sp && has_one_depth ? sp - depth : 0;
    Unit *unit = find_copy(facts, known, count, sp);
    if (!unit && known && (facts->copy_count >= MAX_COPIES || facts->size > jit->growth_left)) {
        known = NULL;
        unit = find_copy(facts, NULL, count, sp);
    }
    if (unit)
        return unit;
    unit = new_unit(jit, function);
    unit->constant_arguments = known;
    unit->known_sp = sp;
    unit->runs_once = sp && translator->unit->runs_once && !current_loop_depth(translator);
    unit->next_copy = facts->copies;
    facts->copies = unit;
    jit->growth_left -= facts->copy_count++ ? facts->size : 0;
    return unit;
}
