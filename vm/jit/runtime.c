// The host's side of running compiled code: what its helpers and thunks call.
#include "vm/jit/runtime.h"

#include "vm/evaluate.h"
#include "vm/guest.h"

void note_stack_limit(Runtime *runtime) {
    runtime->stack_limit = max_u64(runtime->machine->stack_low, runtime->machine->stack_floor);
}

static Site exit_instruction(const Runtime *runtime) {
    Site site = {0};
    list_compiled_calls(runtime->machine, &site, 1);
    return site;
}

static void trap(Machine *machine, const Slot *arguments, Slot *result) {
    (void)result;
    machine_trap(machine, arguments[0].u32);
}

static void evaluate_wide(Machine *machine, const Slot *arguments, Slot *result) {
    FaultKind fault =
        evaluate(arguments[0].u32, arguments[1].u32, &arguments[2], &arguments[4], result);
    if (fault != FAULT_NONE)
        machine_trap(machine, fault);
}

static void convert(Machine *machine, const Slot *arguments, Slot *result) {
    (void)machine;
    evaluate_convert(arguments[0].u32, arguments[1].u32, &arguments[2], result);
}

static void copy(Machine *machine, const Slot *arguments, Slot *result) {
    (void)result;
    guest_move(machine, arguments[0].u64, arguments[1].u64, arguments[2].u64);
}

static void zero(Machine *machine, const Slot *arguments, Slot *result) {
    (void)result;
    memset(guest_write(machine, arguments[0].u64, arguments[1].u64), 0, arguments[1].u64);
}

static void fill(Machine *machine, const Slot *arguments, Slot *result) {
    (void)result;
    uint64_t pattern = arguments[1].u64, size = arguments[2].u64, at = 0;
    char *bytes = guest_write(machine, arguments[0].u64, size);
    if (pattern == (pattern << 8 | pattern >> 56)) {
        memset(bytes, (uint8_t)pattern, size);
        return;
    }
    const uint64_t patterns[] = {pattern, pattern, pattern, pattern};
    for (; at + sizeof patterns <= size; at += sizeof patterns)
        memcpy(bytes + at, patterns, sizeof patterns);
    memcpy(bytes + at, patterns, size - at);
}

// As strlen, but compiled code does the charging.
static void measure(Machine *machine, const Slot *arguments, Slot *result) {
    size_t length = guest_short_length(machine, arguments[0].u64);
    if (length == SHORT_BYTES) {
        Bytes readable = guest_peek(machine, arguments[0].u64);
        length = readable.size ? strnlen(readable.data, readable.size) : 0;
        guest_read(machine, arguments[0].u64, length + 1);
    }
    result->u64 = length;
}

static void take_stack(Machine *machine, const Slot *arguments, Slot *result) {
    machine->sp = arguments[0].u32;
    result->u64 = machine_alloca(machine, arguments[1].u64, arguments[2].u32);
    note_stack_limit(machine->engine_state);
}

static void mark(Machine *machine, const Slot *arguments, Slot *result) {
    (void)arguments;
    result->u64 = machine->stack_floor;
}

static void release(Machine *machine, const Slot *arguments, Slot *result) {
    (void)result;
    machine_release(machine, arguments[0].u64, arguments[1].u32);
    note_stack_limit(machine->engine_state);
}

static void leave(Machine *machine, const Slot *arguments, Slot *result) {
    (void)result;
    machine->sp = arguments[0].u32;
    machine->stack_floor = arguments[1].u32;
    machine_forget_jumps(machine);
    note_stack_limit(machine->engine_state);
}

static void set_jump(Machine *machine, const Slot *arguments, Slot *result) {
    const Runtime *runtime = machine->engine_state;
    machine->sp = arguments[0].u32;
    JumpPoint *point = machine_setjmp(machine, arguments[1].u64, exit_instruction(runtime));
    point->engine_state[0] = runtime->exit_rsp;
    point->engine_state[1] = (uintptr_t)runtime->code + exit_site(runtime)->offset;
    result->u64 = 0;
}

// The code after the setjmp goes on as if its own helper had returned again.
static void long_jump(Machine *machine, const Slot *arguments, Slot *result) {
    Runtime *runtime = machine->engine_state;
    const JumpPoint *point = machine_longjmp(machine, arguments[0].u64);
    result->u64 = arguments[1].u32 ? arguments[1].u32 : 1;
    note_stack_limit(runtime);
    runtime->resume(point->engine_state[0], point->engine_state[1]);
}

static void call_profiled(Machine *machine, const Slot *arguments, Slot *result) {
    const Runtime *runtime = machine->engine_state;
    const Builtin *builtin = (const Builtin *)runtime->transfer[TRANSFER_SLOTS - 1].u64;
    Site site = exit_instruction(runtime);
    uint64_t before = machine_cycles(machine);
    machine->builtin = builtin;
    machine_charge(machine, builtin->cycles);
    builtin->function(machine, arguments, result);
    uint32_t address = machine->program->functions[site.function].first_address + site.pc;
    machine->profile->builtin_cycles[address] += machine_cycles(machine) - before;
}

#define HELPER(function, flags) \
    { #function, "", function, 0, flags, NULL }

const Builtin jit_helpers[HELPER_COUNT] = {
    [HELPER_TRAP] = HELPER(trap, BUILTIN_READS_ONLY),
    [HELPER_EVALUATE] = HELPER(evaluate_wide, BUILTIN_READS_ONLY),
    [HELPER_CONVERT] = HELPER(convert, BUILTIN_ARITHMETIC),
    [HELPER_COPY] = HELPER(copy, 0),
    [HELPER_ZERO] = HELPER(zero, 0),
    [HELPER_COPY_ROUNDS] = HELPER(copy, 0),
    [HELPER_FILL_ROUNDS] = HELPER(fill, 0),
    [HELPER_MEASURE] = HELPER(measure, BUILTIN_READS_ONLY),
    [HELPER_ALLOCA] = HELPER(take_stack, BUILTIN_READS_ONLY),
    [HELPER_MARK] = HELPER(mark, BUILTIN_ARITHMETIC),
    [HELPER_RELEASE] = HELPER(release, BUILTIN_ARITHMETIC),
    [HELPER_LEAVE] = HELPER(leave, BUILTIN_ARITHMETIC),
    [HELPER_SETJMP] = HELPER(set_jump, 0),
    [HELPER_LONGJMP] = HELPER(long_jump, 0),
    [HELPER_PROFILED_CALL] = HELPER(call_profiled, 0),
};

int64_t runtime_refuel(Runtime *runtime, int64_t fuel) {
    runtime->machine->fuel = fuel;
    machine_refuel(runtime->machine);
    return runtime->machine->fuel;
}

void runtime_overflow(Runtime *runtime, int64_t fuel) {
    runtime->machine->fuel = fuel - exit_site(runtime)->pending;
    machine_trap(runtime->machine, FAULT_STACK_OVERFLOW);
}

static void exchange(Slot *in_register, Slot *in_transfer, bool is_loading) {
    *(is_loading ? in_register : in_transfer) = *(is_loading ? in_transfer : in_register);
}

static void exchange_arguments(Runtime *runtime, const Signature *signature, bool is_loading) {
    ArgumentCounts used = {0};
    next_argument(&used, IR_I64);
    Slot *slot = runtime->transfer;
    for (uint32_t i = 0; i < signature->parameters.count; i++) {
        Scalar type = signature->parameters.items[i];
        for (uint32_t half = 0; half < class_slots(scalar_class(type)); half++, slot++) {
            Location reg = next_argument(&used, type_of_scalar(type));
            if (reg != NOWHERE)
                exchange(&runtime->registers[reg], slot, is_loading);
        }
    }
}

static void exchange_result(Runtime *runtime, Scalar type, bool is_loading) {
    if (type != SCALAR_VOID && type != SCALAR_F80)
        exchange(&runtime->registers[result_register(type_of_scalar(type))], runtime->transfer,
                 is_loading);
}

static const Signature *signature_of(const Runtime *runtime, uint32_t function) {
    const Module *module = runtime->machine->program->module;
    return function_signature(module, &module->functions.items[function]);
}

void prepare_arguments(Runtime *runtime, uint32_t function, const Signature *caller,
                       const Slot *arguments) {
    const Signature *callee = signature_of(runtime, function);
    adapt_arguments(caller, arguments, callee, runtime->transfer);
    exchange_arguments(runtime, callee, true);
    runtime->registers[CALLER_SIGNATURE].u64 =
        runtime->machine->program->functions[function].signature_id;
}

uintptr_t runtime_adapt_call(Runtime *runtime, ResultTypes *results) {
    const Module *module = runtime->machine->program->module;
    uint32_t function =
        machine_resolve_call(runtime->machine, runtime->registers[CALLED_POINTER].u64);
    Site site = exit_instruction(runtime);
    const Signature *caller =
        &module->signatures.items[module->functions.items[site.function].code.items[site.pc].a];
    Slot arguments[2 * MAX_PARAMETERS];
    exchange_arguments(runtime, caller, false);
    memcpy(arguments, runtime->transfer, 2 * sizeof(Slot) * caller->parameters.count);
    *results = (ResultTypes){signature_of(runtime, function)->result, caller->result};
    prepare_arguments(runtime, function, caller, arguments);
    return runtime->adapters[function];
}

void runtime_adapt_result(Runtime *runtime, const ResultTypes *results) {
    exchange_result(runtime, results->given, false);
    adapt_result(results->given, results->wanted, runtime->transfer);
    exchange_result(runtime, results->wanted, true);
}

void runtime_finish(Runtime *runtime) {
    Machine *machine = runtime->machine;
    runtime->exit_rsp = 0;
    exchange_result(runtime, signature_of(runtime, machine->program->module->entry)->result, false);
    machine_finish(machine, runtime->transfer);
}
