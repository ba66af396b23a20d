// Processor time in clock ticks.
#pragma once

#include <bits/time_types.h>

struct tms {
    clock_t tms_utime, tms_stime, tms_cutime, tms_cstime;
};

clock_t times(struct tms *used);
