// The calendar, dates as text, and a clock that only moves forwards.
#define _GNU_SOURCE
#include <stdio.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

int main(void) {
    const time_t instants[] = {0, -1, 951782400, 1104537600, 1230508800, 4107542399, -30000000000, 1797828000};
    char text[400];
    for (int i = 0; i < 8; i++) {
        struct tm *date = gmtime(&instants[i]);
        strftime(text, sizeof text, "%a %A %b %B %C %d %e %G %g %H %I %j %m %M %p %S %u %U %V %w %W %y %Y %z %Z|"
                 "%c|%D|%F|%r|%R|%T|%-d %_m %^a %#p %8B %05e %k %l %P %s %Ey %% %Q", date);
        printf("%s\n%s", text, asctime(date));
    }
    unsigned long digest = 0;
    for (time_t instant = -5000000000; instant < 9000000000; instant += 7777777) {
        struct tm date;
        gmtime_r(&instant, &date);
        digest = digest * 31 + date.tm_year + date.tm_mon * 3 + date.tm_mday * 5 + date.tm_yday * 7 + date.tm_wday;
        digest += timegm(&date) != instant;
    }
    struct tm date = {.tm_year = 123, .tm_mon = -11, .tm_mday = 60, .tm_hour = -1, .tm_sec = 4000};
    time_t instant = mktime(&date);
    printf("%lx %ld %s", digest, instant, ctime(&instant));
    printf("%zu %zu %.0f\n", strftime(text, 4, "%Y", &date), strftime(text, 5, "%Y", &date), difftime(5, 8));
    date = (struct tm){0};
    puts(strptime("29 feb 2024 1:05:09 PM rest", "%d %B %Y %I:%M:%S %p", &date));
    printf("%d %s", date.tm_yday, asctime(&date));
    printf("%p\n", strptime("2024-13-01", "%F", &date));

    struct timeval before, after, elapsed;
    gettimeofday(&before, NULL);
    clock_t start = clock();
    usleep(20000);
    while (clock() == start) {}
    gettimeofday(&after, NULL);
    timersub(&after, &before, &elapsed);
    printf("%d\n", elapsed.tv_sec * 1000000 + elapsed.tv_usec >= 20000);
}
