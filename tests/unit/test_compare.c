// The compare modes: chosen cases, and properties of seeded random texts.
#include "api/judge/compare.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

// The line of the first difference in the output, or 0 when the texts match.
static uint64_t differing_line(CompareMode mode, Bytes actual, Bytes expected) {
    Difference difference;
    return outputs_match((Comparison){mode, 1e-6}, actual, expected, &difference)
               ? 0
               : difference.actual.line;
}

static void test_cases(void **state) {
    (void)state;
    static const struct {
        const char *actual, *expected;
        uint64_t exact, lines, tokens, tolerance;
    } cases[] = {
        {"", "", 0, 0, 0, 0},
        {"\n \n", "", 1, 0, 0, 0},
        {"a\nb", "a\nb\n", 2, 0, 0, 0},
        {"a\nb\n", "a\r\nb\r\n", 1, 0, 0, 0},
        {"a\nb\n", "a\rb\r", 1, 0, 0, 0},
        {"a\n",
         "\xEF\xBB\xBF"
         "a\n",
         1, 0, 0, 0},
        {"a\n\nb\n", "a\nb\n", 2, 2, 0, 0},
        {" a\n", "a\n", 1, 1, 0, 0},
        {"a\n", "a\nb\n", 2, 2, 2, 2},
        {"a\nb\nc\n", "a\nb\n", 3, 3, 3, 3},
        {"ab", "a b", 1, 1, 1, 1},
        {"0.500001", "0.5", 1, 1, 1, 0},
        {"0.5000011", "0.5", 1, 1, 1, 1},
        {"1000001", "1e6", 1, 1, 1, 0},
        {"1000002", "1e6", 1, 1, 1, 1},
        {"-0.0", "0", 1, 1, 1, 0},
        {"nan", "1", 1, 1, 1, 1},
        {"1", "1e99999", 1, 1, 1, 1},
        {"0x10", "16", 1, 1, 1, 1},
        {"1.0x", "1.0", 1, 1, 1, 1},
        {"-", "0", 1, 1, 1, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bytes actual = bytes_of(cases[i].actual), expected = bytes_of(cases[i].expected);
        assert_int_equal(differing_line(COMPARE_EXACT, actual, expected), cases[i].exact);
        assert_int_equal(differing_line(COMPARE_LINES, actual, expected), cases[i].lines);
        assert_int_equal(differing_line(COMPARE_TOKENS, actual, expected), cases[i].tokens);
        assert_int_equal(differing_line(COMPARE_TOLERANCE, actual, expected), cases[i].tolerance);
    }
}

static Bytes random_text(unsigned *seed, char *text, size_t most) {
    static const char alphabet[] = "1. \n\r";
    size_t size = (size_t)rand_r(seed) % (most + 1);
    for (size_t i = 0; i < size; i++)
        text[i] = alphabet[(size_t)rand_r(seed) % sizeof alphabet];
    return (Bytes){text, size};
}

static void test_each_mode_accepts_what_a_stricter_one_does(void **state) {
    (void)state;
    static const CompareMode modes[] = {COMPARE_EXACT, COMPARE_LINES, COMPARE_TOKENS,
                                        COMPARE_TOLERANCE};
    unsigned seed = 1, first_accepted[COUNT_OF(modes)] = {0};
    for (int round = 0; round < 200000; round++) {
        char left[5], right[5];
        Bytes a = random_text(&seed, left, sizeof left),
              b = random_text(&seed, right, sizeof right);
        bool was_accepted = false;
        for (size_t i = 0; i < COUNT_OF(modes); i++) {
            bool is_accepted = differing_line(modes[i], a, b) == 0;
            assert_true(is_accepted || !was_accepted);
            assert_int_equal(is_accepted, differing_line(modes[i], b, a) == 0);
            first_accepted[i] += is_accepted && !was_accepted;
            was_accepted = is_accepted;
        }
    }
    for (size_t i = 0; i < COUNT_OF(modes); i++)
        assert_true(first_accepted[i] > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_cases),
        cmocka_unit_test(test_each_mode_accepts_what_a_stricter_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
