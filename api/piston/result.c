// Writes an outcome as Piston's two stages.
#include "api/native_end.h"
#include "api/piston/execution.h"
#include "api/run_result.h"
#include "base/text.h"

#include <signal.h>

typedef struct {
    Bytes output, error_output, both;
    const char *status; // NULL after a clean exit
    int code, signal;   // the code counts only without a signal
    Bytes message;
    uint64_t cpu_us, wall_us, memory_bytes;
} Stage;

static void write_name_member(Buffer *json, const char *name, const char *value) {
    buffer_format(json, value ? ",\"%s\":\"%s\"" : ",\"%s\":%s", name, value ? value : "null");
}

static void write_stage(Buffer *json, const char *name, const Stage *stage) {
    buffer_format(json, ",\"%s\":{\"code\":", name);
    if (stage->signal || stage->code < 0)
        buffer_append_text(json, "null");
    else
        buffer_format(json, "%d", stage->code);
    write_name_member(json, "signal", stage->signal ? native_signal_name(stage->signal) : NULL);
    write_name_member(json, "status", stage->status);
    if (stage->message.size)
        write_text_member(json, "message", stage->message);
    else
        write_name_member(json, "message", NULL);
    write_text_member(json, "stdout", stage->output);
    write_text_member(json, "stderr", stage->error_output);
    write_text_member(json, "output", stage->both);
    buffer_format(json, ",\"cpu_time\":%llu,\"wall_time\":%llu,\"memory\":%llu}",
                  (unsigned long long)(stage->cpu_us + 999) / 1000,
                  (unsigned long long)(stage->wall_us + 999) / 1000,
                  (unsigned long long)stage->memory_bytes);
}

static Stage compile_stage(const Outcome *outcome) {
    bool has_failed = outcome->run.status == STATUS_COMPILE_ERROR;
    return (Stage){.output = bytes_of(""),
                   .error_output = outcome->compile_output,
                   .both = outcome->compile_output,
                   .status = has_failed ? "RE" : NULL,
                   .code = has_failed,
                   .message = bytes_of(has_failed ? "Exited with error status 1" : ""),
                   .cpu_us = outcome->compile_us,
                   .wall_us = outcome->compile_us};
}

static const char *run_status(const RunResult *run) {
    switch (run->status) {
    case STATUS_EXITED:
        return run->exit_code ? "RE" : NULL;
    case STATUS_CYCLE_LIMIT:
    case STATUS_TIME_LIMIT:
        return "TO";
    case STATUS_OUTPUT_LIMIT:
        return run->error_output.size > run->output.size ? "EL" : "OL";
    case STATUS_RUNTIME_ERROR:
    case STATUS_MEMORY_LIMIT:
        return "SG";
    default:
        return "XX";
    }
}

// A run that met the clock is the one kind that does not repeat itself.
bool piston_needs_merged_run(const Outcome *outcome) {
    const RunResult *run = &outcome->run;
    return run->output.size && run->error_output.size && run->status != STATUS_TIME_LIMIT;
}

static void write_run_stage(Buffer *json, const Outcome *outcome, const Outcome *merged) {
    const RunResult *run = &outcome->run;
    Buffer both = {0}, message = {0};
    bool is_repeated =
        merged && merged->run.output.size == run->output.size + run->error_output.size;
    if (!is_repeated) {
        buffer_append(&both, run->error_output.data, run->error_output.size);
        buffer_append(&both, run->output.data, run->output.size);
    }
    write_end_message(&message, outcome);
    write_stage(
        json, "run",
        &(Stage){.output = run->output,
                 .error_output = run->error_output,
                 .both = is_repeated ? merged->run.output : buffer_bytes(&both),
                 .status = run_status(run),
                 .code = run->status == STATUS_EXITED ? run->exit_code : -1,
                 .signal = run->status == STATUS_OUTPUT_LIMIT ? SIGKILL : native_signal(outcome),
                 .message = buffer_bytes(&message),
                 .cpu_us = outcome->cpu_us,
                 .wall_us = outcome->run_us,
                 .memory_bytes = outcome->peak_memory_bytes});
    json->failed |= both.failed;
    buffer_free(&both);
    buffer_free(&message);
}

void write_piston_result(Buffer *json, const Outcome *outcome, const Outcome *merged) {
    buffer_append_text(json, "{\"language\":\"c\",\"version\":\"" PISTON_C_VERSION "\"");
    Stage compilation = compile_stage(outcome);
    write_stage(json, "compile", &compilation);
    if (outcome->run.status == STATUS_COMPILE_ERROR)
        write_stage(json, "run", &compilation);
    else
        write_run_stage(json, outcome, merged);
    buffer_append_text(json, "}\n");
}
