// Messages on stderr with the program's name, from BSD.
#pragma once

#include <stdarg.h>

void err(int status, const char *format, ...) __attribute__((__noreturn__));
void errx(int status, const char *format, ...) __attribute__((__noreturn__));
void warn(const char *format, ...);
void warnx(const char *format, ...);
