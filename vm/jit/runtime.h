// What compiled code needs while it runs. The Runtime lies just below the code, which reaches it
// by rip-relative addresses.
#pragma once

#include "vm/jit/jit.h"
#include "vm/jit/registers.h"

typedef enum { SITE_CALL, SITE_READ, SITE_WRITE, SITE_DIVISION } SiteKind;

// A return address, or an instruction that may fault. One that reads and writes has two.
typedef struct {
    uint32_t offset;      // in the code
    uint32_t frame_bytes; // from rsp to the function's return address
    Origin origin;
    int64_t pending;  // cycles that are used, but not yet taken from the fuel register
    Location divisor; // SPARE_SLOT for Runtime.spare
    uint8_t kind;
    bool is_wide; // a division of 64 bits
} CodeSite;

// For a store that stands for those of two arms. The node before it puts the true one.
#define CHOSEN_PC (NO_INDEX - 1)

enum { TRANSFER_SLOTS = 2 * MAX_PARAMETERS + 8 };

typedef struct Runtime {
    Machine *machine;
    struct Runtime *outer; // of the run whose host function started this one
    uintptr_t outer_segment;
    char *stack;
    size_t stack_bytes, mapped_bytes;
    const uint8_t *code;
    uintptr_t entry;
    uint32_t site_count;
    const CodeSite *sites; // by offset
    const InlineFrame *frames;
    const uintptr_t *adapters; // for each function
    // Where the host call, refuelling or fault in progress left compiled code.
    uintptr_t exit_rsp;
    const CodeSite *fault_site;
    FaultKind division_fault;
    uint32_t fault_address;
    uint32_t stack_limit; // the higher of the machine's stack_low and stack_floor
    void (*enter)(uintptr_t rsp, int64_t fuel, uintptr_t address);
    // Goes on at an address in compiled code.
    void (*resume)(uintptr_t rsp, uintptr_t address);
    uint64_t chosen_pc;  // of a store whose origin has CHOSEN_PC, in the low half
    Slot spare[2];       // for an operand that has to be in memory for a moment
    Slot registers[ST0]; // for calls whose arguments have to be rearranged
    Slot transfer[TRANSFER_SLOTS];
} Runtime;

#define RUNTIME_BYTES align_up(sizeof(Runtime), 4 * KIB)

static inline int64_t transfer_offset(uint32_t slot) {
    return (int64_t)(offsetof(Runtime, transfer) + slot * sizeof(Slot));
}

// Host code that compiled code calls as it does a builtin. The comments give the arguments.
typedef enum {
    HELPER_TRAP,          // fault kind
    HELPER_EVALUATE,      // opcode, scalar, two operands of two slots each
    HELPER_CONVERT,       // source scalar, target scalar, value
    HELPER_COPY,          // to, from, bytes
    HELPER_ZERO,          // address, bytes
    HELPER_COPY_ROUNDS,   // to, from, bytes; these two may write a region that does not escape
    HELPER_FILL_ROUNDS,   // to, a pattern of eight bytes, bytes
    HELPER_MEASURE,       // address
    HELPER_ALLOCA,        // sp, bytes, alignment
    HELPER_MARK,          //
    HELPER_RELEASE,       // mark, the floor on entry
    HELPER_LEAVE,         // sp, the caller's floor
    HELPER_SETJMP,        // sp, buffer
    HELPER_LONGJMP,       // buffer, value
    HELPER_PROFILED_CALL, // a builtin's own, and the builtin in the last transfer slot
    HELPER_COUNT
} Helper;

extern const Builtin jit_helpers[HELPER_COUNT];

typedef struct {
    uint8_t given, wanted; // Scalars
} ResultTypes;

// These are called by the thunks.
int64_t runtime_refuel(Runtime *runtime, int64_t fuel);
_Noreturn void runtime_overflow(Runtime *runtime, int64_t fuel);
// Returns the callee's code.
uintptr_t runtime_adapt_call(Runtime *runtime, ResultTypes *results);
void runtime_adapt_result(Runtime *runtime, const ResultTypes *results);
_Noreturn void runtime_finish(Runtime *runtime);

// Makes the runtime its machine's engine, and calls the entry function.
_Noreturn void run_compiled_code(Runtime *runtime);
void note_stack_limit(Runtime *runtime);
// Puts the arguments in Runtime.registers and the transfer slots, as its adapter expects them.
void prepare_arguments(Runtime *runtime, uint32_t function, const Signature *caller,
                       const Slot *arguments);

// NULL if there is none at the address.
const CodeSite *find_site(const Runtime *runtime, uintptr_t address, bool is_call);
// Where compiled code was left, by a call or a fault.
const CodeSite *exit_site(const Runtime *runtime);
uint32_t list_compiled_calls(const Machine *machine, Site *sites, uint32_t capacity);
