// What assert.h declares once, however often it is included.
#pragma once

void __assert_fail(const char *expression, const char *file, unsigned int line,
                   const char *function) __attribute__((__noreturn__));
