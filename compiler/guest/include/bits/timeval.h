// A time in microseconds.
#pragma once

#include <bits/time_types.h>

struct timeval {
    time_t tv_sec;
    suseconds_t tv_usec;
};
