// The parts of printf that random formats do not reach.
#define _GNU_SOURCE
#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int twice(const char *format, ...) {
    va_list arguments, copy;
    va_start(arguments, format);
    va_copy(copy, arguments);
    int size = vsnprintf(NULL, 0, format, copy);
    char text[size + 1];
    vsprintf(text, format, arguments);
    va_end(copy);
    va_end(arguments);
    return puts(text);
}

int main(void) {
    char text[16] = "untouched", *made;
    int count;
    signed char small;
    printf("%*d|%-*d|%*d|%.*f|%.*f|%*.*s|\n", 5, 1, 5, 2, -5, 3, 2, 1.005, -1, 1.5, 6, 2, "abc");
    printf("%2$s %1$d %2$s %3$*4$.*5$f\n", 7, "two", 3.14159, 8, 2);
    printf("abc%nde%hhn\n", &count, &small);
    printf("%d %d\n", count, small);
    printf("%d %ld %" PRIu64 " %" PRIx8 "\n", INT_MIN, LONG_MIN, UINT64_MAX, 255);
    for (long power = 1; power < LONG_MAX / 10; power *= 10)
        printf("%ld %lld %d ", power - 1, -(long long)power, (int)(power % 10000000000));
    printf("\n%.0f %.0f %.0f %.2f %.2f %.3f %f\n", 0.5, 1.5, 2.5, 0.125, 0.375, 0.9995, -1e-9);
    printf("%f %.1f %Lf\n", DBL_MAX, 0x1p63, 1e30L);
    printf("%Lg %Le %.25Lf\n", LDBL_MAX, LDBL_TRUE_MIN, 1.0L / 3);
    printf("%f %F %5.1f %05f %+e\n", NAN, -NAN, INFINITY, -INFINITY, NAN);
    printf("%.3s|%c%c|\n", (char[]){'a', 'b', 'c'}, 0, 256 + 'x');
    errno = ENOENT;
    printf("%m|%.7m\n");
    printf("%d %s\n", snprintf(text, 0, "%d", 12345), text);
    printf("%d [%s]\n", snprintf(text, 1, "%d", 12345), text);
    printf("%d %s\n", snprintf(text, 4, "%s-%d", "ab", 12345), text);
    printf("%d %s\n", snprintf(text, sizeof text, "%3000.2000f", 1.0), text);
    printf("%d\n", snprintf(NULL, 0, "%.20000Lf %.20000e %#.20000g %.20000g", 1.0L, 1.0, 1.0, 1.0));
    count = asprintf(&made, "%s%2000d", "wide", 1);
    printf("%d %zu\n", count, strlen(made));
    free(made);
    twice("%s %d %f %Lf %s", "mixed", 1, 2.0, 3.0L, "end");
    const char *unfinished = "cut %", *too_wide = "wide %2147483648d";
    printf(" %d\n", printf(unfinished));
    count = printf(too_wide, 1);
    printf(" %d %d\n", count, errno == EOVERFLOW);
    printf("%d %d\n", fprintf(stdin, "no"), ferror(stdin));
    fflush(stdout);
    dprintf(1, "%s\n", "by descriptor");
}
