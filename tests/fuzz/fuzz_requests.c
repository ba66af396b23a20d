// A request's body, as each route reads it. A refusal has to give a reason, and a task that is
// accepted has to reach the worker.
#include "api/form.h"
#include "api/judge/request.h"
#include "api/judge0/execution.h"
#include "api/judge0/submission.h"
#include "api/piston/execution.h"
#include "sandbox/messages.h"
#include "tests/fuzz/harness.h"

static void require_reason(const Problem *problem) {
    REQUIRE(problem->status >= 400 && problem->detail[0], "a refusal without a reason");
    Buffer json = {0};
    write_problem_json(&json, problem);
    json_t *parsed = json_loadb(json.data, json.size, JSON_ALLOW_NUL, NULL);
    REQUIRE(parsed, "a problem that is not JSON: %s", json.data);
    json_decref(parsed);
    buffer_free(&json);
}

static void send_task(const Task *task) {
    Frame frame;
    Buffer message = {0};
    Arena arena = {0};
    Task received;
    REQUIRE(encode_task(&frame, task), "no memory for a task");
    for (Bytes stretch; (stretch = frame_stretch(&frame, message.size)).size;)
        buffer_append(&message, stretch.data, stretch.size);
    Bytes body = {message.data + sizeof(FrameHeader), message.size - sizeof(FrameHeader)};
    REQUIRE(decode_task(&arena, body, &received), "the worker would refuse an accepted task");
    REQUIRE(received.run.input.size == task->run.input.size, "the input changed on its way");
    arena_release(&arena);
    buffer_free(&message);
    buffer_free(&frame.copied);
}

static void read_run_or_piston(json_t *json, const Policy *policy, bool is_piston) {
    Arena arena = {0};
    Problem problem = {0};
    Fields fields = {json, "", &arena, &problem};
    Task task = default_task(policy);
    if (is_piston ? read_piston_request(&fields, policy, false, &task)
                  : read_run_request(&fields, policy, NULL, &task))
        send_task(&task);
    else
        require_reason(&problem);
    arena_release(&arena);
}

static void read_judge(json_t *json, const Policy *policy) {
    Problem problem = {0};
    JudgeRequest *request = read_judge_request(json, policy, &problem);
    if (!request) {
        require_reason(&problem);
        return;
    }
    for (uint32_t i = 0; i < request->test_count; i++) {
        const JudgeTest *test = &request->tests[i];
        Difference difference;
        send_task(&test->task);
        outputs_match(request->comparison, test->task.run.input, test->expected, &difference);
    }
    judge_request_destroy(request);
}

static void read_judge0(const json_t *json, const Policy *policy, bool is_base64) {
    static const char *const hosts[] = {"callbacks.example:8000"};
    Judge0Service service = {.policy = policy, .callback_hosts = hosts, .callback_host_count = 1};
    Buffer record = {0};
    Arena arena = {0};
    Problem problem = {0};
    Judge0Run run = {0};
    json_t *errors = read_judge0_submission(json, is_base64, &service, &record);
    if (!errors && !prepare_judge0_run(&arena, buffer_bytes(&record), policy, &run, &problem) &&
        !run.options_error)
        send_task(&run.task);
    json_decref(errors);
    arena_release(&arena);
    buffer_free(&record);
}

// The HTTP library splits a form; its fields are ours to place.
static json_t *read_form(Bytes body) {
    json_t *pairs = parse_urlencoded(body), *object = json_object(), *value;
    const char *name;
    json_object_foreach(pairs, name, value) {
        Problem problem = {0};
        Bytes text = {json_string_value(value), json_string_length(value)};
        if (text.data && !add_form_field(object, name, NULL, text, &problem))
            require_reason(&problem);
    }
    read_judge0(pairs, &DEFAULT_POLICY, false);
    json_decref(pairs);
    return object;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes body = {(const char *)data, size};
    Policy policy = DEFAULT_POLICY;
    Problem problem = {0};
    json_t *json = !looks_like_json(body) && looks_like_form(body)
                       ? read_form(body)
                       : parse_json_object(body, &problem);
    if (!json) {
        require_reason(&problem);
        return 0;
    }
    read_run_or_piston(json, &policy, false);
    read_run_or_piston(json, &policy, true);
    read_judge(json, &policy);
    read_judge0(json, &policy, false);
    read_judge0(json, &policy, true);
    json_decref(json);
    return 0;
}
