// Taking long strings out of a body must change nothing but the speed.
#include "api/fields.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void append_random_string(Buffer *text, unsigned *seed) {
    static const char *const pieces[] = {
        "plain ",   "\\n",
        "\\\"",     "\\\\",
        "\\/",      "\\u0000",
        "\\u00E9",  "\\ud83d\\ude00",
        "\xc3\xa9", "\xf0\x9f\x98\x80",
        ":",        ",",
        "{",        "\x7f",
    };
    buffer_append_byte(text, '"');
    for (int count = rand_r(seed) % 2 ? 150 : rand_r(seed) % 3; count > 0; count--)
        buffer_append_text(text, pieces[rand_r(seed) % COUNT_OF(pieces)]);
    buffer_append_byte(text, '"');
}

static Buffer random_body(unsigned *seed) {
    Buffer text = {0};
    for (const char *at = "{\"z\": $, \"a\" : [$, 1, {\"k\":\n$}, $], \"m\": $}"; *at; at++) {
        if (*at == '$')
            append_random_string(&text, seed);
        else
            buffer_append_byte(&text, *at);
    }
    return text;
}

static void bodies_are_read_as_jansson_alone_reads_them(void **state) {
    (void)state;
    static const char damage[] = "\"\\\n\xff\xc3ud:,";
    unsigned seed = 1, accepted = 0, refused = 0;
    for (int round = 0; round < 4000; round++) {
        Buffer text = random_body(&seed);
        for (int edit = 0; edit < round % 3; edit++)
            text.data[rand_r(&seed) % max_u64(text.size, 1)] =
                damage[rand_r(&seed) % strlen(damage)];
        json_error_t error;
        json_t *expected =
            json_loadb(text.data, text.size, JSON_ALLOW_NUL | JSON_REJECT_DUPLICATES, &error);
        Problem problem = {0};
        json_t *parsed = parse_json_object(buffer_bytes(&text), &problem);
        assert_true(expected ? json_equal(parsed, expected) : !parsed && problem.status == 400);
        accepted += expected != NULL;
        refused += expected == NULL;
        json_decref(expected);
        json_decref(parsed);
        buffer_free(&text);
    }
    assert_true(accepted > 1000 && refused > 1000);
}

static void an_error_after_a_long_string_has_its_true_column(void **state) {
    (void)state;
    char text[2000];
    snprintf(text, sizeof text, "{\"a\": \"%500s\",\n\"b\": \"\xc3\xa9%999s\" x}", "", "");
    Problem problem = {0};
    assert_null(parse_json_object(bytes_of(text), &problem));
    assert_non_null(strstr(problem.detail, "line 2, column 1009"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bodies_are_read_as_jansson_alone_reads_them),
        cmocka_unit_test(an_error_after_a_long_string_has_its_true_column),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
