// Translates calls and returns, and starts each unit. registers.h describes the convention.
#include "vm/jit/translator.h"

// Keeps an inlined frame's distance from sp within a displacement.
#define MAX_STACK_DEPTH_BYTES (GIB + MAX_STACK_BYTES)

static void put_node(Translator *translator, uint32_t slot, Node *node) {
    add_node(&translator->at, IR_PUT, IR_VOID, node, NULL)->value = transfer_offset(slot);
}

static Node *take_node(Translator *translator, uint32_t slot, IrType type) {
    Node *node = add_node(&translator->at, IR_TAKE, type, NULL, NULL);
    node->value = transfer_offset(slot);
    return node;
}

static uint32_t slots_of(Value value) {
    return value.high || value.low->type == IR_F80 ? 2 : 1;
}

static Value take_result(Translator *translator, Scalar type) {
    if (type == SCALAR_VOID)
        return (Value){0};
    Node *low = take_node(translator, 0, type_of_scalar(type));
    return (Value){low, scalar_class(type) == CLASS_I128 ? take_node(translator, 1, IR_I64) : NULL};
}

static void put_arguments(Translator *translator, const Value *arguments, uint32_t count) {
    for (uint32_t i = 0, slot = 0; i < count; slot += slots_of(arguments[i++])) {
        put_node(translator, slot, arguments[i].low);
        if (arguments[i].high)
            put_node(translator, slot + 1, arguments[i].high);
    }
}

Value call_host(Translator *translator, const Builtin *builtin, const Value *arguments,
                uint32_t count, Scalar result) {
    put_arguments(translator, arguments, count);
    add_node(&translator->at, IR_CALL_HOST, IR_VOID, NULL, NULL)->builtin = builtin;
    return take_result(translator, result);
}

Node *call_helper(Translator *translator, Helper helper, Scalar result, Node *first, Node *second,
                  Node *third) {
    Value arguments[] = {{first, NULL}, {second, NULL}, {third, NULL}};
    uint32_t count = !first ? 0 : !second ? 1 : !third ? 2 : 3;
    return call_host(translator, &jit_helpers[helper], arguments, count, result).low;
}

static Value call_builtin(Translator *translator, const Builtin *builtin,
                          const Signature *signature, const Value *arguments) {
    Value result = {0};
    if (translator->jit->machine->profile) {
        put_node(translator, TRANSFER_SLOTS - 1,
                 constant(translator->jit, IR_I64, (intptr_t)builtin));
        builtin = &jit_helpers[HELPER_PROFILED_CALL];
    }
    charge(translator, builtin->cycles);
    if (translate_intrinsic(translator, builtin, arguments, &result))
        return result;
    return call_host(translator, builtin, arguments, signature->parameters.count,
                     signature->result);
}

// `pointer` is NULL in a direct call.
static Node *add_guest_call(Translator *translator, const Signature *signature, uint32_t depth,
                            const Value *arguments, Node *pointer) {
    Node *inputs[INTEGER_ARGUMENTS + FLOAT_ARGUMENTS + 1];
    uint32_t count = 0;
    ArgumentCounts used = {0};
    next_argument(&used, IR_I64);
    inputs[count++] = translator->sp;
    for (uint32_t i = 0, slot = 0; i < signature->parameters.count;
         slot += slots_of(arguments[i++])) {
        Node *halves[] = {arguments[i].low, arguments[i].high};
        for (uint32_t half = 0; half <= (halves[1] != NULL); half++) {
            if (next_argument(&used, halves[half]->type) == NOWHERE)
                put_node(translator, slot + half, halves[half]);
            else
                inputs[count++] = halves[half];
        }
    }
    if (pointer)
        inputs[count++] = pointer;
    IrType type = signature->result == SCALAR_F80 ? IR_VOID : type_of_scalar(signature->result);
    Node *call = new_node(translator->unit, pointer ? IR_CALL_INDIRECT : IR_CALL, type, count);
    memcpy(call->inputs, inputs, count * sizeof(Node *));
    call->origin = translator->at.origin;
    call->displacement = depth;
    insert_node(translator->at.block, NULL, call);
    return call;
}

static Value result_of_call(Translator *translator, Node *call, Scalar type) {
    if (call->type == IR_VOID)
        return take_result(translator, type);
    return (Value){call,
                   scalar_class(type) == CLASS_I128 ? take_node(translator, 1, IR_I64) : NULL};
}

static uint32_t new_frame(Jit *jit, uint32_t function, Origin caller) {
    VECTOR_PUSH(&jit->arena, &jit->frames, (InlineFrame){function, caller});
    return jit->frames.count - 1;
}

static void leave_inlined(Translator *translator, const Activation *call, Value result) {
    if (result.low)
        write_variables(translator, call->result_variable, result);
    end_with_jump(translator->unit, translator->at.block, call->exit);
}

static Value call_unit(Translator *translator, uint32_t function, const Signature *signature,
                       const Value *arguments, uint32_t depth) {
    Unit *unit = unit_for_call(translator, function, arguments, depth);
    Node *call = add_guest_call(translator, signature, depth, arguments, NULL);
    call->callee = unit;
    return result_of_call(translator, call, signature->result);
}

static Value call_function(Translator *translator, uint32_t function, const Value *arguments) {
    Jit *jit = translator->jit;
    Activation *caller = translator->call;
    const VerifiedFunction *callee = &jit->program->functions[function];
    const Signature *signature = function_signature(jit->program->module, callee->function);
    if (callee->builtin)
        return call_builtin(translator, callee->builtin, signature, arguments);
    uint64_t depth = (uint64_t)caller->stack_depth + callee->stack_bytes;
    if (depth > MAX_STACK_DEPTH_BYTES)
        give_up(jit);
    add_node(&translator->at, IR_CHECK_STACK, IR_VOID, translator->sp, NULL)->value =
        (int64_t)depth;
    bool is_whole = should_inline(translator, function, arguments);
    if (!is_whole && !should_inline_base_case(translator, function))
        return call_unit(translator, function, signature, arguments, depth);
    Activation inlined = {.caller = caller,
                          .verified = callee,
                          .facts = &jit->facts[function],
                          .frame = new_frame(jit, function, translator->at.origin),
                          .nesting = caller->nesting + 1,
                          .loop_depth = current_loop_depth(translator),
                          .stack_depth = depth,
                          .exit = new_block(translator->unit),
                          .full_call = is_whole ? NULL : new_block(translator->unit)};
    Value result = translate_body(translator, &inlined, arguments);
    if (inlined.full_call) {
        translator->at.block = inlined.full_call;
        leave_inlined(translator, &inlined,
                      call_unit(translator, function, signature, arguments, depth));
        translator->at.block = inlined.exit;
    }
    return result;
}

static bool never_returns(const Builtin *builtin) {
    static const char *const names[] = {"exit", "_Exit", "_exit", "abort", "__assert_fail"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(builtin->name, names[i]) == 0)
            return builtin == builtin_find(names[i]);
    return false;
}

void translate_call(Translator *translator, const Instruction *instruction) {
    Jit *jit = translator->jit;
    const Program *program = jit->program;
    Node *pointer = instruction->op == OP_CALL_INDIRECT ? pop_node(translator) : NULL;
    uint32_t function = pointer ? function_at(jit, pointer) : instruction->a;
    uint32_t signature_index =
        pointer ? instruction->a : program->functions[function].function->signature;
    const Signature *signature = &program->module->signatures.items[signature_index];
    Value *arguments = SCRATCH(translator->unit, Value, signature->parameters.count), result;
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        arguments[i] = pop(translator);
    uint32_t signature_id = program->signature_ids[signature_index];
    if (function != NO_INDEX && program->functions[function].signature_id == signature_id) {
        const Builtin *builtin = program->functions[function].builtin;
        result = call_function(translator, function, arguments);
        if (builtin && never_returns(builtin))
            add_node(&translator->at, IR_STOP, IR_VOID, NULL, NULL);
    } else {
        Node *call = add_guest_call(translator, signature, translator->call->stack_depth, arguments,
                                    pointer);
        call->value = signature_id;
        result = result_of_call(translator, call, signature->result);
        jit->calls_indirectly = true;
    }
    if (result.low)
        push(translator, result);
}

void translate_return(Translator *translator, Value result) {
    const Activation *call = translator->call;
    if (call->exit) {
        leave_inlined(translator, call, result);
        return;
    }
    if (result.high)
        put_node(translator, 1, result.high);
    if (result.low && result.low->type == IR_F80) {
        put_node(translator, 0, result.low);
        result.low = NULL;
    }
    add_node(&translator->at, IR_RETURN, IR_VOID, result.low, NULL);
}

// Those in registers go first in the block, so that nothing can overwrite one.
static Node *receive(Translator *translator, ArgumentCounts *used, uint32_t slot, IrType type) {
    Location reg = next_argument(used, type);
    if (reg == NOWHERE)
        return take_node(translator, slot, type);
    Cursor at = translator->at;
    at.before = at.block->first;
    Node *parameter = add_node(&at, IR_PARAMETER, type, NULL, NULL);
    parameter->value = reg;
    return parameter;
}

static Value *receive_parameters(Translator *translator, const Signature *signature) {
    const Unit *unit = translator->unit;
    Value *parameters = SCRATCH(unit, Value, signature->parameters.count);
    ArgumentCounts used = {0};
    translator->sp = receive(translator, &used, 0, IR_I64);
    for (uint32_t i = 0, slot = 0; i < signature->parameters.count;
         slot += slots_of(parameters[i++])) {
        Scalar type = signature->parameters.items[i];
        parameters[i].low = receive(translator, &used, slot, type_of_scalar(type));
        if (scalar_class(type) == CLASS_I128)
            parameters[i].high = receive(translator, &used, slot + 1, IR_I64);
        if (unit->constant_arguments && unit->constant_arguments[i])
            parameters[i].low = unit->constant_arguments[i];
    }
    return parameters;
}

void translate_unit(Unit *unit) {
    Jit *jit = unit->jit;
    const VerifiedFunction *verified = &jit->program->functions[unit->function];
    Translator translator = {
        .at = {.unit = unit, .block = new_block(unit)}, .jit = jit, .unit = unit};
    const Value *parameters = receive_parameters(
        &translator, function_signature(jit->program->module, verified->function));
    if (unit->known_sp)
        translator.sp = constant(jit, IR_I64, unit->known_sp);
    Activation call = {.frame = new_frame(jit, unit->is_adapter ? NO_INDEX : unit->function,
                                          (Origin){NO_INDEX, 0})};
    if (unit->is_adapter) {
        translator.call = &call;
        translator.at.origin = (Origin){call.frame, NO_INDEX};
        translate_return(&translator, call_function(&translator, unit->function, parameters));
        return;
    }
    unit->uses_setjmp = verified->uses_setjmp;
    unit->uses_alloca = verified->uses_alloca;
    call.verified = verified;
    call.facts = &jit->facts[unit->function];
    translate_body(&translator, &call, parameters);
}
