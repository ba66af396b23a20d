// The state of one run, and the services that all engines and the library share.
#pragma once

#include "vm/memory.h"
#include "vm/run.h"
#include "vm/verify.h"

typedef struct Libc Libc;
typedef struct Checker Checker;

// A place in the code.
typedef struct {
    uint32_t function, pc;
} Site;

// Lists the active calls, innermost first, library frames included, and returns how many it wrote.
typedef uint32_t BacktraceFunction(const Machine *machine, Site *sites, uint32_t capacity);

// A `setjmp` whose function has not returned.
typedef struct {
    Site site;
    uint32_t sp, stack_floor;
    uint64_t serial;
    uintptr_t engine_state[3]; // what the engine needs to get back to the frame
} JumpPoint;

// Indexed by VerifiedFunction.first_address + pc.
typedef struct {
    uint64_t *block_entries;  // counted at the start of each block
    uint64_t *builtin_cycles; // at each call of a builtin: its own cycles and all that it charged
    uint32_t *unfinished;     // calls that were here when the run stopped; not the engines' concern
} ProfileCounts;

// The interpreter's own stack, kept from run to run.
typedef struct {
    char *start;
    size_t size;
} SlotArea;

struct Machine {
    // Cycles left in this slice. Engines may keep it in a register, but it is exact here whenever
    // they call out. They test it at least on each loop's way round and in each recursion, and
    // always after charging for a builtin and before running it.
    int64_t fuel;
    // See VerifiedFunction for what a call does with these. stack_floor rises by what the large
    // area holds, so the two share one limit. stack_low is the lowest sp so far: an engine can
    // compare with max(stack_low, stack_floor) alone and sort out which it was off the fast path.
    uint32_t sp, stack_floor, stack_low;
    Memory memory;
    const Program *program;
    RunOptions options;
    Libc *libc;
    Checker *checker;       // NULL unless the run is checked
    ProfileCounts *profile; // NULL unless the run is profiled
    // The builtin that is running; engines set it before each call that is not BUILTIN_ARITHMETIC.
    // Stale afterwards: it only names the culprit in the library's own faults.
    const Builtin *builtin;

    BacktraceFunction *backtrace; // set by the engine
    void *engine_state;
    // Called when the run is over, however it ended, to free what is not in the arena.
    void (*release_engine)(Machine *machine);

    Arena arena; // lasts until the next run; exhausting it ends the run with memory_limit
    RunResult result;
    bool heap_was_refused; // an allocation failed at the heap limit
    uint64_t granted_cycles, restart_after_cycles;
    uint32_t large_start, large_peak_bytes;
    VECTOR(JumpPoint) jump_points;
    uint64_t jump_serial;
    Slot entry_arguments[3]; // argc, argv, envp
    SlotArea slots;
    bool has_stopped, wants_restart;
    jmp_buf stop;
};

static inline uint64_t machine_cycles(const Machine *machine) {
    return machine->granted_cycles - (uint64_t)machine->fuel;
}

// For when fuel is negative: grants another slice, or ends the run at the cycle or time limit.
void machine_refuel(Machine *machine);
void machine_grant_slice(Machine *machine);

// Charge before doing the work, so that the limit also bounds a single call.
static inline void machine_charge(Machine *machine, uint64_t cycles) {
    machine->fuel -= (int64_t)min_u64(cycles, 1ULL << 60);
    if (UNLIKELY(machine->fuel < 0))
        machine_refuel(machine);
}

// These end the run, by a longjmp to `stop`. If the cycles have passed their limit by then, the
// run ends with cycle_limit instead, so it does not matter where an engine tests them.
_Noreturn void machine_exit(Machine *machine, int64_t value);
// Exits with what the entry function returned: an integer, sign-extended, or else 0.
_Noreturn void machine_finish(Machine *machine, const Slot *result);
_Noreturn void machine_fault(Machine *machine, FaultKind kind, const char *format, ...)
    PRINTF_LIKE(3);
_Noreturn void machine_kill(Machine *machine, int signal, const char *message);
_Noreturn void machine_need_input(Machine *machine);
_Noreturn void machine_fail(Machine *machine, const char *reason); // ours: internal_error
// The usual wording of the faults that every engine meets.
_Noreturn void machine_fault_access(Machine *machine, uint32_t address, bool is_write);
_Noreturn void machine_trap(Machine *machine, FaultKind kind);

// Large objects, `alloca`, `mark` and `release`. A mark is a value of stack_floor;
// `entry_floor` is what it was once the running function had its large objects.
uint32_t machine_alloca(Machine *machine, uint64_t size, uint32_t alignment);
void machine_release(Machine *machine, uint64_t mark, uint32_t entry_floor);

// The function that the low half of a guest's pointer names, if its address is taken; or a fault.
uint32_t machine_resolve_call(Machine *machine, uint64_t pointer);
// For a call through the wrong signature: hands over integer and floating arguments each in their
// order, as registers would, and zero for the missing. `from` and `to` do not overlap.
void adapt_arguments(const Signature *caller, const Slot *from, const Signature *callee, Slot *to);
// Likewise the result, in place, in two slots.
void adapt_result(Scalar callee, Scalar caller, Slot *result);

// Records the running frame's `setjmp`, by sp, and writes its token to the guest's buffer. The
// engine fills in engine_state.
JumpPoint *machine_setjmp(Machine *machine, uint64_t buffer, Site site);
// Finds the point that the buffer names, or faults; restores sp and stack_floor.
const JumpPoint *machine_longjmp(Machine *machine, uint64_t buffer);
// For when a function that uses setjmp returns, while sp is still its own.
void machine_forget_jumps(Machine *machine);

// Loads the program and sets up the library for a run in which the caller drives an engine. Like
// the engines it may jump to `stop`, which the caller has set. machine_end completes the result.
void machine_begin(Machine *machine, const Program *program, const RunOptions *options);
const RunResult *machine_end(Machine *machine);
// Frees all that the last run left, its result included.
void machine_clear(Machine *machine);
