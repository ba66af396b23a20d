// Admits waiting work in the order in which it came.
#include "server/jobs/gate.h"

void gate_init(Gate *gate, uint64_t capacity_bytes) {
    *gate = (Gate){.capacity_bytes = capacity_bytes};
    TAILQ_INIT(&gate->waiting);
}

static bool has_room(const Gate *gate, const Pass *pass) {
    return gate->used_bytes == 0 || gate->used_bytes + pass->bytes <= gate->capacity_bytes;
}

// Admitted work may end at once and leave, which must not nest a call for each that waits.
static void admit_waiting(Gate *gate) {
    if (gate->is_admitting)
        return;
    gate->is_admitting = true;
    for (Pass *pass; (pass = TAILQ_FIRST(&gate->waiting)) && has_room(gate, pass);) {
        TAILQ_REMOVE(&gate->waiting, pass, link);
        gate->used_bytes += pass->bytes;
        pass->is_admitted = true;
        pass->admit(pass->context);
    }
    gate->is_admitting = false;
}

void gate_enter(Gate *gate, Pass *pass, uint64_t bytes, void (*admit)(void *context),
                void *context) {
    *pass = (Pass){gate, bytes, bytes == 0, admit, context, {0}};
    if (pass->is_admitted) {
        admit(context);
        return;
    }
    TAILQ_INSERT_TAIL(&gate->waiting, pass, link);
    admit_waiting(gate);
}

void gate_leave(Pass *pass) {
    Gate *gate = pass->gate;
    if (!gate)
        return;
    if (pass->is_admitted)
        gate->used_bytes -= pass->bytes;
    else
        TAILQ_REMOVE(&gate->waiting, pass, link);
    *pass = (Pass){0};
    admit_waiting(gate);
}
