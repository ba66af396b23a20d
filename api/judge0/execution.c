// Judge0's limits as ours, and our statuses as Judge0's.
#include "api/judge0/execution.h"

#include "api/judge/compare.h"
#include "api/judge0/options.h"
#include "api/judge0/record.h"
#include "api/native_end.h"
#include "base/text.h"

#include <math.h>
#include <signal.h>

// To Judge0's sandbox a limit of 0 is no limit.
static uint64_t read_limit(Bytes record, const char *name, double unit, uint64_t most) {
    double value = ceil(record_number(record, name) * unit);
    return value > 0 && value < (double)most ? (uint64_t)value : most;
}

static void set_limits(Task *task, Bytes record, const Policy *policy) {
    task->time_ms = read_limit(record, "cpu_time_limit", 1000, policy->most.time_ms);
    task->wall_ms = read_limit(record, "wall_time_limit", 1000, UINT32_MAX);
    task->run.limits = (Limits){
        .cycles = policy->most.cycles,
        .heap_bytes = read_limit(record, "memory_limit", KIB, policy->most.heap),
        .stack_bytes = read_limit(record, "stack_limit", KIB, policy->most.stack),
        .output_bytes = read_limit(record, "max_file_size", KIB, policy->most.output),
    };
}

static Words read_words(Arena *arena, Bytes record, const char *name) {
    Words words = {0};
    const char *line = record_field(record, name).data;
    if (line)
        split_words(arena, line, &words);
    return words;
}

static bool unpack_files(Arena *arena, Bytes archive, const Policy *policy, InputFiles *files,
                         Problem *problem) {
    Buffer error = {0};
    bool is_fine = !archive.size || unpack_archive(arena, archive, policy->files, files, &error);
    if (!is_fine)
        refuse(problem, 422, "%s", buffer_bytes(&error).data);
    buffer_free(&error);
    return is_fine;
}

const char *prepare_judge0_run(Arena *arena, Bytes record, const Policy *policy, Judge0Run *run,
                               Problem *problem) {
    *run = (Judge0Run){.task = default_task(policy)};
    Task *task = &run->task;
    InputFiles files = {0};
    VECTOR_PUSH(arena, &files, (InputFile){"main.c", record_field(record, "source_code"), true});
    if (!set_task_files(task, files.items, files.count, policy, arena, problem))
        return "source_code";
    if (!unpack_files(arena, record_field(record, "additional_files"), policy, &files, problem))
        return "additional_files";
    for (uint32_t i = 1; i < files.count; i++)
        run->unpacked_bytes += files.items[i].content.size;
    Words options = read_words(arena, record, "compiler_options");
    run->options_error = apply_compiler_options(arena, &options, &files, task);
    if (!set_task_files(task, files.items, files.count, policy, arena, problem))
        return "additional_files";

    Words arguments = read_words(arena, record, "command_line_arguments");
    task->run.arguments = arguments.items;
    task->run.argument_count = arguments.count;
    Bytes input = record_field(record, "stdin");
    task->run.input = input.data ? input : bytes_of("");
    task->run.merge_stderr = record_number(record, "redirect_stderr_to_stdout") > 0;
    task->run.clock = (int64_t)record_number(record, "clock");
    set_limits(task, record, policy);
    return NULL;
}

static bool is_expected(Bytes submission, Bytes output) {
    Bytes expected = record_field(submission, "expected_output");
    Difference difference;
    return !expected.data ||
           outputs_match((Comparison){.mode = COMPARE_LINES}, output, expected, &difference);
}

static Judge0Status status_of(Bytes submission, const Outcome *outcome) {
    switch (outcome->run.status) {
    case STATUS_EXITED:
        if (outcome->run.exit_code)
            return JUDGE0_NONZERO_EXIT;
        return is_expected(submission, outcome->run.output) ? JUDGE0_ACCEPTED : JUDGE0_WRONG_ANSWER;
    case STATUS_COMPILE_ERROR:
        return JUDGE0_COMPILE_ERROR;
    case STATUS_CYCLE_LIMIT:
    case STATUS_TIME_LIMIT:
        return JUDGE0_TIME_LIMIT;
    default:
        break;
    }
    switch (native_signal(outcome)) {
    case 0:
        return JUDGE0_INTERNAL_ERROR;
    case SIGSEGV:
        return JUDGE0_SIGSEGV;
    case SIGXFSZ:
        return JUDGE0_SIGXFSZ;
    case SIGFPE:
        return JUDGE0_SIGFPE;
    case SIGABRT:
        return JUDGE0_SIGABRT;
    default:
        return JUDGE0_OTHER_ERROR;
    }
}

static void add_unless_empty(Buffer *result, const char *name, Bytes value) {
    if (value.size)
        record_add(result, name, value);
}

// Clients take a zero for "did not run", so the least is a millisecond or a kilobyte.
static void record_usage(Buffer *result, const Outcome *outcome) {
    record_add_text(result, "time", "%.3f", fmax(0.001, (double)outcome->cpu_us / 1e6));
    record_add_text(result, "wall_time", "%.3f", fmax(0.001, (double)outcome->run_us / 1e6));
    record_add_text(result, "memory", "%.0f",
                    fmax(1, ceil((double)outcome->peak_memory_bytes / KIB)));
    int signal = native_signal(outcome);
    record_add_text(result, "exit_code", "%d", signal ? 128 + signal : outcome->run.exit_code);
    if (signal)
        record_add_text(result, "exit_signal", "%d", signal);
}

Judge0Status record_judge0_outcome(Buffer *result, Bytes submission, const Outcome *outcome) {
    Judge0Status status = status_of(submission, outcome);
    if (status != JUDGE0_COMPILE_ERROR && status != JUDGE0_INTERNAL_ERROR)
        record_usage(result, outcome);
    Buffer message = {0};
    write_end_message(&message, outcome);
    add_unless_empty(result, "message", buffer_bytes(&message));
    buffer_free(&message);
    add_unless_empty(result, "compile_output", outcome->compile_output);
    add_unless_empty(result, "stdout", outcome->run.output);
    add_unless_empty(result, "stderr", outcome->run.error_output);
    return status;
}

Judge0Status record_judge0_options_error(Buffer *result, const Judge0Run *run) {
    record_add(result, "compile_output", bytes_of(run->options_error));
    return JUDGE0_COMPILE_ERROR;
}
