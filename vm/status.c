// The names of statuses and faults.
#include "vm/status.h"

static const char *const status_names[] = {
#define X(name, text) text,
    STATUSES(X)
#undef X
};

static const struct {
    const char *name;
    Status status;
} fault_kinds[] = {
#define X(name, text, status) {text, STATUS_##status},
    FAULT_KINDS(X)
#undef X
};

const char *status_name(Status status) {
    return status_names[status];
}

const char *fault_kind_name(FaultKind kind) {
    return fault_kinds[kind].name;
}

Status fault_status(FaultKind kind) {
    return fault_kinds[kind].status;
}
