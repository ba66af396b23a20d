// Dates and times (C17 7.27). The clock is virtual and the time zone is UTC.
#pragma once

#include <bits/ids.h>
#include <bits/size.h>
#include <bits/time_types.h>

struct tm {
    int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
    long tm_gmtoff;
    const char *tm_zone;
};

#define CLOCKS_PER_SEC ((clock_t)1000000)
#define TIME_UTC 1
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define CLOCK_PROCESS_CPUTIME_ID 2
#define CLOCK_THREAD_CPUTIME_ID 3
#define CLOCK_MONOTONIC_RAW 4
#define CLOCK_REALTIME_COARSE 5
#define CLOCK_MONOTONIC_COARSE 6
#define CLOCK_BOOTTIME 7

clock_t clock(void);
time_t time(time_t *now);
double difftime(time_t later, time_t earlier);
int timespec_get(struct timespec *now, int base);
int clock_gettime(clockid_t clock, struct timespec *now);
int clock_getres(clockid_t clock, struct timespec *resolution);
int nanosleep(const struct timespec *duration, struct timespec *remaining);

time_t mktime(struct tm *date);
time_t timegm(struct tm *date);
struct tm *gmtime(const time_t *instant);
struct tm *gmtime_r(const time_t *instant, struct tm *date);
struct tm *localtime(const time_t *instant);
struct tm *localtime_r(const time_t *instant, struct tm *date);
char *asctime(const struct tm *date);
char *asctime_r(const struct tm *date, char *text);
char *ctime(const time_t *instant);
char *ctime_r(const time_t *instant, char *text);
size_t strftime(char *text, size_t size, const char *format, const struct tm *date);
char *strptime(const char *text, const char *format, struct tm *date);
void tzset(void);
