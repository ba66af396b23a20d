// The standard streams, as the handles that vm/libc/stream.h gives them, and stdio's odds and ends.
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

FILE *stdin = (FILE *)0x300000;
FILE *stdout = (FILE *)0x300100;
FILE *stderr = (FILE *)0x300200;

int getw(FILE *stream) {
    int word;
    return fread(&word, sizeof word, 1, stream) ? word : EOF;
}

int putw(int word, FILE *stream) {
    return fwrite(&word, sizeof word, 1, stream) ? 0 : EOF;
}

// Replaces six characters so that the name is no file's yet.
static void choose_name(const char *name, char *letters) {
    static unsigned count;
    do {
        unsigned number = count++;
        for (int i = 6; i--; number /= 26)
            letters[i] = 'a' + number % 26;
    } while (access(name, F_OK) == 0);
}

char *tmpnam(char *name) {
    static char shared[L_tmpnam];
    name = strcpy(name ? name : shared, "/tmp/fileXXXXXX");
    choose_name(name, name + strlen(name) - 6);
    return name;
}

int mkstemp(char *pattern) {
    size_t size = strlen(pattern);
    if (size < 6 || strcmp(pattern + size - 6, "XXXXXX") != 0) {
        errno = EINVAL;
        return -1;
    }
    choose_name(pattern, pattern + size - 6);
    return open(pattern, O_RDWR | O_CREAT | O_EXCL);
}

static void report(const char *format, va_list arguments, const char *cause) {
    fputs("a.out: ", stderr);
    if (format)
        vfprintf(stderr, format, arguments);
    fprintf(stderr, "%s%s\n", format && *cause ? ": " : "", cause);
}

#define REPORT(cause)                 \
    va_list arguments;                \
    va_start(arguments, format);      \
    report(format, arguments, cause); \
    va_end(arguments)

void warn(const char *format, ...) {
    REPORT(strerror(errno));
}

void warnx(const char *format, ...) {
    REPORT("");
}

void err(int status, const char *format, ...) {
    REPORT(strerror(errno));
    exit(status);
}

void errx(int status, const char *format, ...) {
    REPORT("");
    exit(status);
}
