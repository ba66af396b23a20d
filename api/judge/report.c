// Decides each test's verdict and writes the reply.
#include "api/judge/report.h"

#include "api/run_result.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>

// What a reply shows of each stream, shared equally among the tests. All of it is compared.
#define SHOWN_BYTES MIB
enum { EXCERPT_BYTES = 400, CHECKER_MESSAGE_BYTES = 4096 };

static const char ACCEPTED[] = "accepted", WRONG_ANSWER[] = "wrong_answer",
                  CHECKER_ERROR[] = "checker_error";

bool ran_cleanly(const Outcome *run) {
    return run->run.status == STATUS_EXITED && run->run.exit_code == 0;
}

bool is_accepted(const TestReport *report) {
    return report->verdict == ACCEPTED;
}

// Moves back to the start of a UTF-8 character, so that a cut does not make valid text invalid.
static size_t character_start(Bytes text, size_t offset) {
    for (int steps = 0; steps < 3 && offset > 0 && offset < text.size; steps++)
        offset -= ((unsigned char)text.data[offset] & 0xC0) == 0x80;
    return offset;
}

static Bytes head_of(Bytes text, size_t size) {
    return (Bytes){text.data, character_start(text, min_u64(size, text.size))};
}

static void write_stream(Buffer *json, const char *name, Bytes stream, size_t shown) {
    write_bytes_members(json, name, head_of(stream, shown));
    if (stream.size > shown)
        buffer_format(json, ",\"%s_bytes\":%zu", name, stream.size);
}

// A long line is shown from a little before the place where it differs.
static void write_excerpt(Buffer *json, const char *name, Place place) {
    if (place.has_ended) {
        buffer_format(json, ",\"%s\":null", name);
        return;
    }
    Bytes line = place.text;
    size_t start = line.size > EXCERPT_BYTES && place.column > EXCERPT_BYTES / 2
                       ? character_start(line, place.column - EXCERPT_BYTES / 2)
                       : 0;
    write_bytes_members(json, name,
                        head_of((Bytes){line.data + start, line.size - start}, EXCERPT_BYTES));
    if (start)
        buffer_format(json, ",\"%s_from_column\":%zu", name, start + 1);
}

static void write_difference(Buffer *json, const Difference *difference) {
    buffer_format(json, ",\"difference\":{\"line\":%" PRIu64 ",\"column\":%" PRIu64,
                  difference->actual.line, difference->actual.column);
    if (difference->expected.line != difference->actual.line)
        buffer_format(json, ",\"expected_line\":%" PRIu64, difference->expected.line);
    write_excerpt(json, "expected", difference->expected);
    write_excerpt(json, "actual", difference->actual);
    buffer_append_byte(json, '}');
}

static const char *checker_verdict(const Outcome *check) {
    if (check->run.status == STATUS_INTERNAL_ERROR)
        return status_name(STATUS_INTERNAL_ERROR);
    if (check->run.status != STATUS_EXITED || check->run.exit_code > 2)
        return CHECKER_ERROR;
    return check->run.exit_code == 0 ? ACCEPTED : WRONG_ANSWER;
}

static void write_checker_run(Buffer *json, const Outcome *check) {
    buffer_format(json, ",\"checker\":{\"status\":\"%s\"", status_name(check->run.status));
    write_exit_code_member(json, check);
    write_bytes_members(json, "message", head_of(check->run.output, CHECKER_MESSAGE_BYTES));
    write_fault_members(json, check);
    buffer_append_byte(json, '}');
}

static void write_raw_member(Buffer *json, const char *name, Bytes value) {
    if (value.size) {
        buffer_format(json, ",\"%s\":", name);
        buffer_append(json, value.data, value.size);
    }
}

TestReport report_test(const JudgeRequest *request, uint32_t index, const Outcome *run,
                       const Outcome *check) {
    TestReport report = {0};
    Difference difference;
    bool differs = false;
    if (!ran_cleanly(run)) {
        Status status = run->run.status;
        report.verdict = status_name(status == STATUS_EXITED ? STATUS_RUNTIME_ERROR : status);
    } else if (check) {
        report.verdict = checker_verdict(check);
    } else {
        differs = !outputs_match(request->comparison, run->run.output,
                                 request->tests[index].expected, &difference);
        report.verdict = differs ? WRONG_ANSWER : ACCEPTED;
    }
    Buffer *json = &report.json;
    buffer_format(json, "{\"verdict\":\"%s\"", report.verdict);
    write_exit_code_member(json, run);
    if (differs)
        write_difference(json, &difference);
    if (check)
        write_checker_run(json, check);
    write_fault_members(json, run);
    write_stream(json, "stdout", run->run.output, SHOWN_BYTES / request->test_count);
    write_stream(json, "stderr", run->run.error_output, SHOWN_BYTES / request->test_count);
    write_usage_member(json, run);
    write_raw_member(json, "profile", run->run.profile_json);
    write_raw_member(json, "trace", run->run.trace_json);
    buffer_append_byte(json, '}');
    return report;
}

static const char *overall_verdict(const Outcome *compilation, const Outcome *checker_compilation,
                                   const TestReport *reports, uint32_t judged) {
    if (compilation->run.status != STATUS_COMPILED)
        return status_name(compilation->run.status);
    if (checker_compilation && checker_compilation->run.status != STATUS_COMPILED)
        return checker_verdict(checker_compilation);
    for (uint32_t i = 0; i < judged; i++)
        if (!is_accepted(&reports[i]))
            return reports[i].verdict;
    return ACCEPTED;
}

const char *write_judge_result(Buffer *json, const JudgeRequest *request,
                               const Outcome *compilation, const Outcome *checker_compilation,
                               const TestReport *reports, uint32_t judged) {
    uint32_t passed = 0;
    for (uint32_t i = 0; i < judged; i++)
        passed += is_accepted(&reports[i]);
    const char *verdict = overall_verdict(compilation, checker_compilation, reports, judged);
    buffer_format(json, "{\"verdict\":\"%s\",\"passed\":%u,\"total\":%u,\"clock\":%" PRId64,
                  verdict, passed, request->test_count, request->submission.run.clock);
    write_diagnostics_members(json, compilation);
    write_fault_members(json, compilation);
    if (request->submission.wants_listing)
        write_text_member(json, "listing", compilation->listing);
    if (checker_compilation && checker_compilation->run.status != STATUS_COMPILED) {
        buffer_format(json, ",\"checker\":{\"status\":\"%s\"",
                      status_name(checker_compilation->run.status));
        write_diagnostics_members(json, checker_compilation);
        write_fault_members(json, checker_compilation);
        buffer_append_byte(json, '}');
    }
    buffer_append_text(json, ",\"tests\":[");
    for (uint32_t i = 0; i < request->test_count; i++) {
        Bytes test = i < judged ? buffer_bytes(&reports[i].json)
                                : bytes_of("{\"verdict\":\"skipped\",\"exit_code\":null}");
        buffer_append_text(json, i ? "," : "");
        buffer_append(json, test.data, test.size);
        json->failed |= i < judged && reports[i].json.failed;
    }
    buffer_append_text(json, "]}\n");
    return verdict;
}

void write_judge_failure(Buffer *json, const char *reason) {
    buffer_format(json,
                  "{\"verdict\":\"%s\",\"passed\":0,\"total\":0,\"diagnostics\":[],\"tests\":[]",
                  status_name(STATUS_INTERNAL_ERROR));
    write_text_member(json, "error", bytes_of(reason));
    buffer_append_text(json, "}\n");
}
