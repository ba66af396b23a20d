// A failed assertion.
#include <assert.h>
#include <stdlib.h>

void __cloche_report_assertion(const char *expression, const char *file, unsigned int line,
                               const char *function);

void __assert_fail(const char *expression, const char *file, unsigned int line,
                   const char *function) {
    __cloche_report_assertion(expression, file, line, function);
    abort();
}
