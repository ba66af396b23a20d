// libcloche: host functions. The VM ends a run by longjmp, which must not cross the embedder's own
// frames, so it is caught here and resumed once the host function has returned.
#include "embed/handles.h"
#include "vm/guest.h"

#include <signal.h>

enum { HOST_CALL_CYCLES = 20 };

typedef struct {
    cloche_function *function;
    void *user;
} HostFunction;

struct cloche_call {
    Machine *machine;
    bool is_over;
};

_Static_assert(sizeof(cloche_value) == sizeof(Slot), "arguments are passed where they lie");

static void call_host(Machine *machine, const Slot *arguments, Slot *result) {
    const HostFunction *host = machine->builtin->context;
    cloche_call call = {.machine = machine};
    jmp_buf stop;
    memcpy(stop, machine->stop, sizeof stop);
    cloche_value value = host->function(&call, (const cloche_value *)arguments, host->user);
    memcpy(machine->stop, stop, sizeof stop);
    if (call.is_over)
        longjmp(machine->stop, 1);
    memcpy(result, &value, sizeof value);
}

static bool is_signature(const char *signature) {
    const char *letters = "iulzpfd";
    return signature[0] && (signature[0] == 'v' || strchr(letters, signature[0])) &&
           signature[1] == ':' && !signature[2 + strspn(signature + 2, letters)] &&
           strlen(signature + 2) <= MAX_PARAMETERS;
}

bool cloche_register(cloche_context *context, const char *name, const char *signature,
                     cloche_function *function, void *user) {
    Arena *arena = &context->arena;
    for (uint32_t i = 0; i < context->host_functions.count; i++)
        if (strcmp(context->host_functions.items[i].name, name) == 0)
            return false;
    if (!is_signature(signature))
        return false;
    jmp_buf on_exhausted;
    if (setjmp(on_exhausted))
        return false;
    arena->on_exhausted = &on_exhausted;
    HostFunction *host = ARENA_NEW(arena, HostFunction);
    *host = (HostFunction){function, user};
    VECTOR_PUSH(arena, &context->host_functions,
                (Builtin){arena_string(arena, name), arena_string(arena, signature), call_host,
                          HOST_CALL_CYCLES, 0, host});
    arena->on_exhausted = NULL;
    return true;
}

// Returns `failure` from the function that uses it, now or when the run ends inside it.
#define CATCH_END(call, failure)             \
    do {                                     \
        if ((call)->is_over)                 \
            return failure;                  \
        if (setjmp((call)->machine->stop)) { \
            (call)->is_over = true;          \
            return failure;                  \
        }                                    \
    } while (0)

const void *cloche_read(cloche_call *call, uint64_t pointer, size_t size) {
    CATCH_END(call, NULL);
    return guest_read_raw(call->machine, pointer, size);
}

void *cloche_write(cloche_call *call, uint64_t pointer, size_t size) {
    CATCH_END(call, NULL);
    return guest_write(call->machine, pointer, size);
}

const char *cloche_string(cloche_call *call, uint64_t pointer) {
    CATCH_END(call, NULL);
    return guest_string(call->machine, pointer).data;
}

bool cloche_charge(cloche_call *call, uint64_t cycles) {
    CATCH_END(call, false);
    machine_charge(call->machine, cycles);
    return true;
}

void cloche_abort(cloche_call *call, const char *message) {
    CATCH_END(call, );
    machine_kill(call->machine, SIGABRT, message);
}
