// A worker's reply, as the daemon reads it and passes it on. The first byte says what the task
// asked for. Whatever is accepted has to come out as well-formed JSON.
#include "api/judge0/execution.h"
#include "api/piston/execution.h"
#include "api/run_result.h"
#include "api/run_text.h"
#include "base/text.h"
#include "sandbox/messages.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/reply_task.h"

// jansson refuses some JSON that the grammar allows: huge numbers and lone surrogates.
static void require_json(Buffer *json) {
    json_error_t error;
    json_t *parsed =
        json_loadb(json->data, json->size, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, &error);
    REQUIRE(parsed || json_error_code(&error) == json_error_numeric_overflow ||
                json_error_code(&error) == json_error_null_byte_in_key ||
                strncmp(error.text, "invalid Unicode", 15) == 0,
            "not JSON (%s): %s", error.text, json->data);
    json_decref(parsed);
    buffer_free(json);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size)
        return 0;
    Task task = reply_task(data[0]);
    Buffer message = {0}, text = {0};
    buffer_append(&message, data + 1, size - 1);
    Outcome *outcome = decode_outcome(&task, &message);
    if (!outcome)
        return 0;
    write_run_result(&text, &task, outcome);
    require_json(&text);
    write_piston_result(&text, outcome, NULL);
    require_json(&text);
    write_run_text(&text, &task, outcome);
    record_judge0_outcome(&text, bytes_of(""), outcome);
    buffer_free(&text);
    outcome_destroy(outcome);
    return 0;
}
