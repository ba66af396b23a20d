// The JSON checker that guards replies, against fixed cases and against jansson.
#include "base/text.h"
#include "sandbox/json_text.h"

#include <jansson.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void one_whole_value_is_needed(void **state) {
    (void)state;
    const char *good[] = {"{}", " [ ] ", "-0.5e+3", "18446744073709551615", "\"\\u00e9\xc3\xa9\""};
    const char *bad[] = {"",   "{},\"a\":1", "[1,]",   "{\"a\"}",  "01",        "1.",
                         "\"", "\"\\x\"",    "\"\n\"", "\"\xff\"", "\"\\u12\"", "nul"};
    for (size_t i = 0; i < COUNT_OF(good); i++)
        assert_true(json_text_is_valid(bytes_of(good[i])));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(json_text_is_valid(bytes_of(bad[i])));
}

static void every_byte_is_judged_wherever_it_is_in_a_string(void **state) {
    (void)state;
    for (int byte = 0; byte <= UINT8_MAX; byte++) {
        for (size_t at = 1; at < 20; at++) {
            char text[] = "\"xxxxxxxxxxxxxxxxxxxxx\"";
            text[at] = (char)byte;
            assert_int_equal(json_text_is_valid((Bytes){text, sizeof text - 1}),
                             byte >= ' ' && byte < 0x80 && byte != '"' && byte != '\\');
        }
    }
}

static bool accepts_depth(size_t depth) {
    char text[2000];
    memset(text, '[', depth);
    memset(text + depth, ']', depth);
    return json_text_is_valid((Bytes){text, 2 * depth});
}

static void nesting_is_bounded(void **state) {
    (void)state;
    assert_true(accepts_depth(500));
    assert_false(accepts_depth(501));
}

static void altered_texts_are_judged_as_jansson_does(void **state) {
    (void)state;
    const char sample[] = "{\"a\": [1, -2.5e1, true, null, \"x\\n\\u0041\"], \"b\": {\"c\": []}}";
    const char replacements[] = "{}[],:\"\\ \t\n-+.e01u\x01\xc3";
    unsigned seed = 1, accepted = 0;
    for (int round = 0; round < 50000; round++) {
        char text[sizeof sample];
        memcpy(text, sample, sizeof sample);
        for (int edit = 0; edit <= round % 3; edit++)
            text[rand_r(&seed) % strlen(sample)] =
                replacements[rand_r(&seed) % strlen(replacements)];
        json_error_t error;
        json_t *value = json_loads(text, JSON_DECODE_ANY | JSON_ALLOW_NUL, &error);
        if (value || json_error_code(&error) != json_error_numeric_overflow)
            assert_int_equal(json_text_is_valid(bytes_of(text)), value != NULL);
        accepted += value != NULL;
        json_decref(value);
    }
    assert_true(accepted > 1000);
}

static void members_are_found_at_their_own_level(void **state) {
    (void)state;
    Bytes object = bytes_of("{\"a\": {\"b\": 1}, \"b\": [2, \"]\"]}");
    assert_true(bytes_equal(json_text_member(object, "b"), "[2, \"]\"]"));
    assert_int_equal(json_text_member(object, "c").size, 0);
    assert_int_equal(json_text_member(bytes_of("[\"b\"]"), "b").size, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_whole_value_is_needed),
        cmocka_unit_test(every_byte_is_judged_wherever_it_is_in_a_string),
        cmocka_unit_test(nesting_is_bounded),
        cmocka_unit_test(altered_texts_are_judged_as_jansson_does),
        cmocka_unit_test(members_are_found_at_their_own_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
