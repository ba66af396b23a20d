// A set of signals.
#pragma once

typedef struct {
    unsigned long __bits[16];
} sigset_t;
