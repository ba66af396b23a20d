// Tasks and outcomes survive the wire, and a damaged outcome is refused or harmless.
#include "base/text.h"
#include "sandbox/messages.h"

#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static Buffer payload_of(Frame *frame) {
    Buffer payload = {0};
    Bytes stretch;
    for (size_t at = sizeof(FrameHeader); (stretch = frame_stretch(frame, at)).size;
         at += stretch.size)
        buffer_append(&payload, stretch.data, stretch.size);
    FrameHeader header;
    memcpy(&header, frame->copied.data, sizeof header);
    assert_int_equal(header.size, payload.size);
    buffer_free(&frame->copied);
    return payload;
}

static void a_task_with_many_large_files_arrives_whole(void **state) {
    (void)state;
    enum { COUNT = MAX_SPLICES + 4, SIZE = 40000 };
    Arena arena = {0};
    InputFile files[COUNT];
    NamedFile openable[COUNT];
    for (int i = 0; i < COUNT; i++) {
        Bytes content = {memset(arena_alloc(&arena, SIZE), i, SIZE), SIZE};
        files[i] = (InputFile){arena_format(&arena, "%d.c", i), content, i % 2};
        openable[i] = (NamedFile){files[i].name, content};
    }
    Task task =
             {
                 .compile = {.files = files,
                             .file_count = COUNT,
                             .defines = &(Define){"N", NULL},
                             .define_count = 1},
                 .run = {.files = openable, .file_count = COUNT, .input = {"a\0b", 3}, .clock = 77},
                 .time_ms = 5,
             },
         copy;
    Frame frame;
    assert_true(encode_task(&frame, &task));
    Buffer payload = payload_of(&frame);
    assert_true(payload.size < (COUNT + 1) * SIZE);
    assert_true(decode_task(&arena, buffer_bytes(&payload), &copy));
    for (int i = 0; i < COUNT; i++) {
        assert_string_equal(copy.compile.files[i].name, files[i].name);
        assert_int_equal(copy.compile.files[i].is_compiled, i % 2);
        assert_memory_equal(copy.run.files[i].content.data, files[i].content.data, SIZE);
    }
    assert_null(copy.compile.defines[0].value);
    assert_memory_equal(copy.run.input.data, "a\0b", 3);
    assert_int_equal(copy.run.clock, 77);
    assert_int_equal(copy.time_ms, 5);
    buffer_free(&payload);
    arena_release(&arena);
}

static const Task profiled = {.run = {.limits.output_bytes = 100, .profile = true}};

static Buffer sample_outcome(void) {
    Outcome outcome = {
        .run = {.status = STATUS_RUNTIME_ERROR,
                .output = bytes_of("out"),
                .profile_json = bytes_of("{\"a\":1}")},
        .diagnostics = {&(Diagnostic){SEVERITY_WARNING, "unused", "main.c", 1, 2}, 1, 1},
    };
    outcome.run.fault =
        (Fault){FAULT_ABORT, "aborted", 6, {&(BacktraceEntry){"main", "main.c", 3, 4}, 1, 1}};
    Frame frame;
    assert_true(encode_outcome(&frame, &outcome));
    return payload_of(&frame);
}

static void an_outcome_arrives_whole(void **state) {
    (void)state;
    Buffer payload = sample_outcome();
    Outcome *outcome = decode_outcome(&profiled, &payload);
    assert_non_null(outcome);
    assert_true(bytes_equal(outcome->run.output, "out"));
    assert_string_equal(outcome->run.fault.backtrace.items[0].function, "main");
    assert_int_equal(outcome->diagnostics.items[0].column, 2);
    outcome_destroy(outcome);
}

static void an_outcome_of_another_length_is_refused(void **state) {
    (void)state;
    Buffer whole = sample_outcome();
    for (size_t size = 0; size <= whole.size + 1; size++) {
        Buffer part = {0};
        buffer_append(&part, whole.data, size);
        Outcome *outcome = decode_outcome(&profiled, &part);
        assert_int_equal(outcome != NULL, size == whole.size);
        outcome_destroy(outcome);
    }
    buffer_free(&whole);
}

static void an_altered_outcome_stays_in_range(void **state) {
    (void)state;
    unsigned seed = 1, refused = 0;
    for (int round = 0; round < 20000; round++) {
        Buffer payload = sample_outcome();
        if (payload.size)
            payload.data[rand_r(&seed) % payload.size] = (char)rand_r(&seed);
        Outcome *outcome = decode_outcome(&profiled, &payload);
        refused += !outcome;
        if (outcome) {
            assert_in_range(outcome->run.status, 0, STATUS_COUNT - 1);
            assert_in_range(outcome->run.fault.kind, 0, FAULT_KIND_COUNT - 1);
            assert_in_range(outcome->diagnostics.items[0].severity, 0, SEVERITY_NOTE);
            assert_int_equal(strlen(outcome->run.fault.message), strlen("aborted"));
        }
        outcome_destroy(outcome);
    }
    assert_true(refused > 10000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_task_with_many_large_files_arrives_whole),
        cmocka_unit_test(an_outcome_arrives_whole),
        cmocka_unit_test(an_outcome_of_another_length_is_refused),
        cmocka_unit_test(an_altered_outcome_stays_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
