// Version ranges. The expected answers are those of npm's semver, which Piston uses.
#include "api/piston/version_range.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static const Version VERSION = {{10, 2, 0}};

static void test_ranges_that_hold_it(void **state) {
    (void)state;
    static const char *const ranges[] = {
        "*",      "x",       "10",        "10.x",         "10.2.*",
        "10.2.0", "v10.2.0", "=10.2.0",   "10.2.0+build", "^10.0.1",
        "~10.2",  "~10",     ">=9 <11",   ">= 10.2.0",    ">10.1",
        "<=10",   "9 - 10",  "9 || 10.2", ">10.2.0-rc1"};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (!version_is_in_range(VERSION, ranges[i]))
            fail_msg("%s", ranges[i]);
}

static void test_ranges_that_do_not(void **state) {
    (void)state;
    static const char *const ranges[] = {"9",        "10.1.x",  "10.2.1", "10.2.0-rc1", "^9",
                                         "^10.3",    "~10.1",   ">10",    "<10.2",      ">=9 <10",
                                         "8 - 10.1", "9 || 11", "latest", "10.2.0.0",   "10.",
                                         ">",        "10 |",    "1 - ",   "^0"};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (version_is_in_range(VERSION, ranges[i]))
            fail_msg("%s", ranges[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_ranges_that_hold_it),
        cmocka_unit_test(test_ranges_that_do_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
