// From the fields of /judge to a submission and its tests.
#include "api/judge/request.h"

#include <stdlib.h>

// A trace or a profile is as large as a whole reply, so only a few fit in one.
enum { MAX_INSPECTED_TESTS = 10 };

static bool read_comparison(const Fields *fields, Comparison *comparison) {
    const json_t *value = field_value(fields, "compare");
    const char *name = "";
    if (json_is_string(value) && !field_string(fields, "compare", &name))
        return false;
    if (!value || compare_mode_named(name, &comparison->mode))
        return true;
    if (!json_is_object(value))
        return field_refuse(fields, "compare",
                            "must be \"lines\", \"exact\", \"tokens\" or {\"tolerance\": NUMBER}");
    Fields compare;
    if (!field_object(fields, "compare", &compare) ||
        !fields_only(&compare, (const char *const[]){"tolerance", NULL}, NULL))
        return false;
    const json_t *tolerance = field_value(&compare, "tolerance");
    if (!json_is_number(tolerance) || json_number_value(tolerance) < 0)
        return field_refuse(&compare, "tolerance", "must be a number that is not negative");
    *comparison = (Comparison){COMPARE_TOLERANCE, json_number_value(tolerance)};
    return true;
}

static bool read_checker(const Fields *fields, const Policy *policy, JudgeRequest *request) {
    static const char *const names[] = {"source",  "source_base64", "files",
                                        "defines", "limits",        NULL};
    request->has_checker = field_value(fields, "checker");
    if (!request->has_checker)
        return true;
    if (field_value(fields, "compare"))
        return field_refuse(fields, "checker", "cannot be given together with `compare`");
    Fields checker;
    if (!field_object(fields, "checker", &checker) || !fields_only(&checker, names, NULL) ||
        !read_run_request(&checker, policy, NULL, &request->checker))
        return false;
    request->checker.run.clock = request->submission.run.clock;
    return true;
}

static bool read_test(const Fields *fields, const Policy *policy, const JudgeRequest *request,
                      JudgeTest *test) {
    static const char *const names[] = {
        "stdin", "stdin_base64", "expected_stdout", "expected_stdout_base64", "args", "limits",
        NULL};
    test->task = request->submission;
    if (!fields_only(fields, names, NULL) || !field_bytes(fields, "stdin", &test->task.run.input) ||
        !field_bytes(fields, "expected_stdout", &test->expected) ||
        !read_arguments(fields, &test->task) || !read_limits(fields, policy, &test->task))
        return false;
    // Were it optional, a test that had lost its answer would accept or fail everyone unnoticed.
    if (!test->expected.data && !request->has_checker)
        return field_refuse(fields, "expected_stdout", "is needed unless there is a `checker`");
    return true;
}

static bool read_tests(const Fields *fields, const Policy *policy, JudgeRequest *request) {
    json_t *tests = NULL;
    if (!field_array(fields, "tests", MAX_TESTS, &tests))
        return false;
    request->test_count = (uint32_t)json_array_size(tests);
    if (request->test_count == 0)
        return field_refuse(fields, "tests", "must hold at least one test");
    request->tests = ARENA_ARRAY(fields->arena, JudgeTest, request->test_count);
    for (uint32_t i = 0; i < request->test_count; i++) {
        Fields test;
        if (!field_item(fields, "tests", i, &test) ||
            !read_test(&test, policy, request, &request->tests[i]))
            return false;
    }
    return true;
}

static bool check_run_fields(const Fields *fields, const JudgeRequest *request) {
    const Task *task = &request->submission;
    if (task->compile_only || task->run.interactive)
        return field_refuse(fields, task->compile_only ? "emit" : "interactive",
                            "has no meaning when judging: use /run");
    if ((task->run.trace.level != TRACE_OFF || task->run.profile) &&
        request->test_count > MAX_INSPECTED_TESTS)
        return field_refuse(fields, task->run.profile ? "profile" : "trace",
                            "is allowed with at most %d tests", MAX_INSPECTED_TESTS);
    return true;
}

JudgeRequest *read_judge_request(json_t *json, const Policy *policy, Problem *problem) {
    static const char *const names[] = {"tests", "stop_on_failure", "compare", "checker", NULL};
    JudgeRequest *request = calloc(1, sizeof *request);
    if (!request) {
        refuse(problem, 503, "the service is out of memory");
        return NULL;
    }
    request->json = json_incref(json);
    Fields fields = {json, "", &request->arena, problem};
    if (read_run_request(&fields, policy, names, &request->submission) &&
        field_bool(&fields, "stop_on_failure", &request->stops_on_failure) &&
        read_comparison(&fields, &request->comparison) && read_checker(&fields, policy, request) &&
        read_tests(&fields, policy, request) && check_run_fields(&fields, request))
        return request;
    judge_request_destroy(request);
    return NULL;
}

void judge_request_destroy(JudgeRequest *request) {
    if (!request)
        return;
    json_decref(request->json);
    arena_release(&request->arena);
    free(request);
}
