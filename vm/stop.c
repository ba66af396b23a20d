// The ways a run stops: exit, faults, limits; and the slices of fuel between them.
#include "vm/machine.h"
#include "vm/profile.h"

#include <inttypes.h>
#include <signal.h>

// A few milliseconds of compiled code, so that the time limit is met promptly.
#define SLICE_CYCLES 20000000ULL
// Room for library frames between the user's.
enum { SITES_SEARCHED = 4 * MAX_BACKTRACE };

static int native_signal(FaultKind kind) {
    switch (kind) {
    case FAULT_DIVISION_BY_ZERO:
    case FAULT_SIGNED_OVERFLOW:
        return SIGFPE;
    case FAULT_ABORT:
    case FAULT_DOUBLE_FREE:
    case FAULT_INVALID_FREE:
        return SIGABRT;
    default:
        return fault_status(kind) == STATUS_RUNTIME_ERROR ? SIGSEGV : 0;
    }
}

static void record_backtrace(Machine *machine) {
    const Module *module = machine->program->module;
    Fault *fault = &machine->result.fault;
    Site sites[SITES_SEARCHED];
    uint32_t count = machine->backtrace ? machine->backtrace(machine, sites, SITES_SEARCHED) : 0;
    for (uint32_t i = 0; i < count && fault->backtrace.count < MAX_BACKTRACE; i++) {
        const Function *function = &module->functions.items[sites[i].function];
        if (function->is_library || function->is_import)
            continue;
        Position position = function->positions.items[sites[i].pc];
        if (!position.line)
            position = function->declared;
        const char *file = position.line ? module->files.items[position.file].name : "";
        VECTOR_PUSH(&machine->arena, &fault->backtrace,
                    (BacktraceEntry){function->name, file, position.line, position.column});
    }
}

static _Noreturn void stop(Machine *machine, Status status, Fault fault) {
    uint64_t limit = machine->options.limits.cycles;
    if (machine_cycles(machine) > limit) {
        status = STATUS_CYCLE_LIMIT;
        fault = (Fault){.kind = FAULT_CYCLE_LIMIT};
        fault.message = arena_format(&machine->arena,
                                     "the program reached its limit of %" PRIu64 " cycles", limit);
    }
    bool ended_well = status == STATUS_EXITED && machine->result.exit_code == 0;
    if (machine->heap_was_refused && !ended_well && status != STATUS_NEEDS_INPUT &&
        status != STATUS_INTERNAL_ERROR && status != STATUS_MEMORY_LIMIT) {
        const char *cause = arena_format(
            &machine->arena, "an allocation failed at the heap limit of %" PRIu64 " bytes%s%s",
            machine->options.limits.heap_bytes, fault.message ? ", and then: " : "",
            fault.message ? fault.message : "");
        status = STATUS_MEMORY_LIMIT;
        fault = (Fault){.kind = FAULT_MEMORY_LIMIT, .message = cause};
    }
    machine->result.fault = fault;
    if (fault.kind != FAULT_NONE)
        record_backtrace(machine);
    if (machine->profile)
        profile_note_unfinished(machine);
    machine->result.status = status;
    machine->has_stopped = true;
    longjmp(machine->stop, 1);
}

void machine_refuel(Machine *machine) {
    const RunOptions *options = &machine->options;
    uint64_t used = machine_cycles(machine);
    if (used > options->limits.cycles)
        stop(machine, STATUS_CYCLE_LIMIT, (Fault){0});
    if (machine->restart_after_cycles && used > machine->restart_after_cycles) {
        machine->wants_restart = true;
        longjmp(machine->stop, 1);
    }
    if (options->is_out_of_time && options->is_out_of_time(options->context))
        machine_fault(machine, FAULT_TIME_LIMIT, "the program reached its time limit");
    machine_grant_slice(machine);
}

void machine_grant_slice(Machine *machine) {
    uint64_t used = machine_cycles(machine);
    uint64_t until = min_u64(used + SLICE_CYCLES, machine->options.limits.cycles);
    if (machine->restart_after_cycles)
        until = min_u64(until, machine->restart_after_cycles);
    machine->granted_cycles = until;
    machine->fuel = (int64_t)(until - used);
}

void machine_exit(Machine *machine, int64_t value) {
    machine->result.exit_code = (uint8_t)value;
    machine->result.return_value = value;
    stop(machine, STATUS_EXITED, (Fault){0});
}

void machine_finish(Machine *machine, const Slot *result) {
    const Module *module = machine->program->module;
    ValueClass returned =
        scalar_class(function_signature(module, &module->functions.items[module->entry])->result);
    machine_exit(machine, returned == CLASS_I32   ? result->i32
                          : returned == CLASS_I64 ? result->i64
                                                  : 0);
}

void machine_fault(Machine *machine, FaultKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vformat(&machine->arena, format, arguments);
    va_end(arguments);
    stop(machine, fault_status(kind),
         (Fault){.kind = kind, .message = message, .signal = native_signal(kind)});
}

void machine_kill(Machine *machine, int signal, const char *message) {
    message = arena_string(&machine->arena, message);
    stop(machine, STATUS_RUNTIME_ERROR,
         (Fault){.kind = FAULT_ABORT, .message = message, .signal = signal});
}

void machine_need_input(Machine *machine) {
    stop(machine, STATUS_NEEDS_INPUT, (Fault){0});
}

void machine_fail(Machine *machine, const char *reason) {
    stop(machine, STATUS_INTERNAL_ERROR, (Fault){.message = arena_string(&machine->arena, reason)});
}

void machine_fault_access(Machine *machine, uint32_t address, bool is_write) {
    const char *access = is_write ? "write" : "read";
    // An access may start within bounds. The processor then names its first byte that is not.
    address += is_write ? memory_writable_bytes(&machine->memory, address)
                        : memory_readable_bytes(&machine->memory, address);
    if (address < FUNCTION_BASE)
        machine_fault(machine, FAULT_NULL_DEREFERENCE, "%s through a null pointer (address 0x%x)",
                      access, address);
    if (is_write && address >= STATIC_BASE && address < machine->memory.writable_start)
        machine_fault(machine, FAULT_READ_ONLY_WRITE,
                      "write to a string literal or a constant, which is read-only");
    machine_fault(machine, FAULT_INVALID_POINTER,
                  "%s at address 0x%x, which is outside the program's memory", access, address);
}

void machine_trap(Machine *machine, FaultKind kind) {
    switch (kind) {
    case FAULT_DIVISION_BY_ZERO:
        machine_fault(machine, kind, "division by zero");
    case FAULT_SIGNED_OVERFLOW:
        machine_fault(machine, kind,
                      "the lowest value of a signed type divided by -1 does not fit in it");
    case FAULT_STACK_OVERFLOW:
        machine_fault(machine, kind, "the stack is full: the calls go too deep, or hold too much");
    case FAULT_STACK_UNDERFLOW:
        machine_fault(machine, kind, "a value was taken from an empty stack");
    case FAULT_BAD_CALL:
        machine_fault(machine, kind, "a call or jump to a place that does not exist");
    case FAULT_OUT_OF_BOUNDS:
        machine_fault(machine, kind, "an access outside the memory that it belongs to");
    case FAULT_ABORT:
        machine_fault(machine, kind, "the program reached a trap, or code marked as unreachable");
    default:
        machine_fault(machine, kind, "the program raised the fault %s", fault_kind_name(kind));
    }
}
