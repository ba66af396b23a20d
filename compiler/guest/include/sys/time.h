// The time of day in microseconds.
#pragma once

#include <bits/timeval.h>

struct timezone {
    int tz_minuteswest, tz_dsttime;
};

int gettimeofday(struct timeval *now, void *zone);

#define timerclear(time) ((time)->tv_sec = (time)->tv_usec = 0)
#define timerisset(time) ((time)->tv_sec || (time)->tv_usec)
#define timercmp(a, b, order) \
    ((a)->tv_sec != (b)->tv_sec ? (a)->tv_sec order(b)->tv_sec : (a)->tv_usec order(b)->tv_usec)
#define timeradd(a, b, sum) __timer_combine(a, b, 1, sum)
#define timersub(a, b, difference) __timer_combine(a, b, -1, difference)

void __timer_combine(const struct timeval *a, const struct timeval *b, int sign,
                     struct timeval *result);
