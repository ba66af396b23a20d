// Dates in UTC, which is also the local time.
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <time.h>

enum { SECONDS_PER_DAY = 86400, DAYS_PER_400_YEARS = 146097, THURSDAY = 4 };

static long floor_divide(long dividend, long divisor) {
    return dividend / divisor - (dividend % divisor < 0);
}

// Days from 1 January 1970 to the first of a month, which may lie outside its year.
static long days_before(long year, long month) {
    // Years that start in March have their leap day last.
    long years = year + floor_divide(month - 2, 12);
    long months = month - 2 - floor_divide(month - 2, 12) * 12;
    long leap_days = floor_divide(years, 4) - floor_divide(years, 100) + floor_divide(years, 400);
    return years * 365 + leap_days + (months * 153 + 2) / 5 - 719468;
}

static struct tm *split(time_t instant, struct tm *date, const char *zone) {
    long days = floor_divide(instant, SECONDS_PER_DAY);
    int seconds = (instant % SECONDS_PER_DAY + SECONDS_PER_DAY) % SECONDS_PER_DAY;
    long year = 1971 + floor_divide(days * 400, DAYS_PER_400_YEARS);
    while (days_before(year, 0) > days)
        year--;
    if (year - 1900 < INT_MIN || year - 1900 > INT_MAX) {
        errno = EOVERFLOW;
        return NULL;
    }
    int day_of_year = days - days_before(year, 0), month = day_of_year / 31;
    month += days_before(year, month + 1) <= days;
    *date = (struct tm){.tm_sec = seconds % 60,
                        .tm_min = seconds / 60 % 60,
                        .tm_hour = seconds / 3600,
                        .tm_mday = days - days_before(year, month) + 1,
                        .tm_mon = month,
                        .tm_year = year - 1900,
                        .tm_wday = (days % 7 + 7 + THURSDAY) % 7,
                        .tm_yday = day_of_year,
                        .tm_zone = zone};
    return date;
}

static time_t join(struct tm *date, const char *zone) {
    long days = days_before(date->tm_year + 1900L, date->tm_mon) + date->tm_mday - 1;
    time_t instant =
        days * SECONDS_PER_DAY + date->tm_hour * 3600L + date->tm_min * 60L + date->tm_sec;
    return split(instant, date, zone) ? instant : -1;
}

time_t mktime(struct tm *date) {
    return join(date, "UTC");
}

time_t timegm(struct tm *date) {
    return join(date, "GMT");
}

static struct tm shared_date;

struct tm *gmtime_r(const time_t *instant, struct tm *date) {
    return split(*instant, date, "GMT");
}

struct tm *localtime_r(const time_t *instant, struct tm *date) {
    return split(*instant, date, "UTC");
}

struct tm *gmtime(const time_t *instant) {
    return gmtime_r(instant, &shared_date);
}

struct tm *localtime(const time_t *instant) {
    return localtime_r(instant, &shared_date);
}

static char *describe(const struct tm *date, char *text, int size) {
    if (!date) {
        errno = EINVAL;
        return NULL;
    }
    unsigned weekday = date->tm_wday, month = date->tm_mon;
    int count =
        snprintf(text, size, "%.3s %.3s%3d %.2d:%.2d:%.2d %ld\n",
                 weekday < 7 ? &"SunMonTueWedThuFriSat"[3 * weekday] : "???",
                 month < 12 ? &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month] : "???",
                 date->tm_mday, date->tm_hour, date->tm_min, date->tm_sec, date->tm_year + 1900L);
    if (count >= size)
        errno = EOVERFLOW;
    return count < size ? text : NULL;
}

char *asctime_r(const struct tm *date, char *text) {
    return describe(date, text, 26);
}

char *asctime(const struct tm *date) {
    static char text[80];
    return describe(date, text, sizeof text);
}

char *ctime_r(const time_t *instant, char *text) {
    struct tm date;
    return asctime_r(localtime_r(instant, &date), text);
}

char *ctime(const time_t *instant) {
    return asctime(localtime(instant));
}

// There is one time zone, so there is nothing to set.
void tzset(void) {
}
