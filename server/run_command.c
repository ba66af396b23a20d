// `cloche run`: one task, with this process's stdin, stdout and exit code as the program's.
#include "server/commands.h"

#include "api/run_result.h"
#include "api/run_text.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// As `timeout` has them, and as a shell reports a signal.
enum { EXIT_COMPILE_ERROR = 1, EXIT_LIMIT = 124, EXIT_INTERNAL_ERROR = 125, EXIT_SIGNAL = 128 };
enum { PIPE_PAUSE_MS = 50 };

// A terminal or a pipe may never end, so it is only read when the program asks for more. The run
// is then repeated with all the input so far, and what it has already shown is skipped.
typedef struct {
    const Settings *settings;
    Task task;
    Buffer input;
    bool has_shown_compilation;
    size_t shown_output, shown_errors;
} Session;

static bool is_same_destination(void) {
    struct stat output, errors;
    return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
           output.st_dev == errors.st_dev && output.st_ino == errors.st_ino;
}

static bool is_stdin_a_file(void) {
    struct stat status;
    return fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode);
}

static bool is_stdin_readable(int wait_ms) {
    return poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, wait_ms) != 0;
}

// Reads until stdin ends or pauses for `pause_ms`; -1 reads it all.
static bool read_input(Session *session, int pause_ms) {
    ssize_t count;
    is_stdin_readable(-1);
    do
        count = read_some(STDIN_FILENO, &session->input);
    while (count > 0 && is_stdin_readable(pause_ms));
    session->task.run.input = buffer_bytes(&session->input);
    session->task.run.interactive = count > 0;
    // `nohup` leaves a stdin that cannot be read.
    if (count >= 0 || errno == EBADF)
        return true;
    complain("cannot read stdin: %s", strerror(errno));
    return false;
}

static void show_new(FILE *stream, Bytes bytes, size_t *shown) {
    if (bytes.size > *shown)
        fwrite(bytes.data + *shown, 1, bytes.size - *shown, stream);
    *shown = max_u64(*shown, bytes.size);
    fflush(stream);
}

static void show_report(Buffer *report) {
    show_new(stderr, buffer_bytes(report), &(size_t){0});
    buffer_free(report);
}

static void show_progress(Session *session, const Outcome *outcome) {
    if (!session->has_shown_compilation) {
        Buffer report = {0};
        append_printable(&report, outcome->compile_output);
        append_printable(&report, outcome->listing);
        show_report(&report);
        session->has_shown_compilation = true;
    }
    show_new(stdout, outcome->run.output, &session->shown_output);
    show_new(stderr, outcome->run.error_output, &session->shown_errors);
}

static void show_ending(const Session *session, const Outcome *outcome) {
    const Task *task = &session->task;
    Buffer report = {0};
    Bytes last = task->run.merge_stderr ? outcome->run.output : outcome->run.error_output;
    bool is_line_open = last.size && last.data[last.size - 1] != '\n';
    write_trace_text(&report, task, outcome);
    write_profile_text(&report, task, outcome);
    write_fault_text(&report, outcome);
    if ((task->run.check || task->run.profile || task->wants_listing) &&
        outcome->run.status != STATUS_COMPILE_ERROR)
        buffer_format(&report, "%" PRIu64 " cycles\n", outcome->run.cycles);
    if (report.size && is_line_open)
        fputc('\n', stderr);
    show_report(&report);
}

static void show_json(const Task *task, const Outcome *outcome) {
    Buffer json = {0};
    write_run_result(&json, task, outcome);
    buffer_append_byte(&json, '\n');
    show_new(stdout, buffer_bytes(&json), &(size_t){0});
    buffer_free(&json);
}

static int exit_code_of(const RunResult *run) {
    switch (run->status) {
    case STATUS_EXITED:
        return run->exit_code;
    case STATUS_COMPILE_ERROR:
        return EXIT_COMPILE_ERROR;
    case STATUS_RUNTIME_ERROR:
        return EXIT_SIGNAL + (run->fault.signal ?: SIGABRT);
    case STATUS_INTERNAL_ERROR:
        return EXIT_INTERNAL_ERROR;
    default:
        return EXIT_LIMIT;
    }
}

// NULL if stdin failed.
static Outcome *converse(Session *session, Pool *pool) {
    if (is_stdin_a_file() && !read_input(session, -1))
        return NULL;
    for (;;) {
        Outcome *outcome = pool_run(pool, &session->task);
        if (!session->settings->json)
            show_progress(session, outcome);
        if (outcome->run.status != STATUS_NEEDS_INPUT)
            return outcome;
        // Waiting as long as the run took keeps a slow pipe from causing run after run.
        int pause_ms = PIPE_PAUSE_MS + (int)min_u64(outcome->run_us / 1000, 5000);
        outcome_destroy(outcome);
        if (!read_input(session, isatty(STDIN_FILENO) ? 0 : pause_ms))
            return NULL;
    }
}

int run_command(Settings *settings) {
    Session session = {.settings = settings};
    if (!task_from_files(settings, settings->operands.items, settings->operands.count,
                         &session.task))
        return EXIT_USAGE;
    session.task.run.interactive = true;
    session.task.run.merge_stderr = !settings->json && is_same_destination();
    Pool *pool = start_pool(settings, 1, 0);
    if (!pool)
        return EXIT_INTERNAL_ERROR;
    Outcome *outcome = converse(&session, pool);
    stop_pool(pool);
    if (outcome && settings->json)
        show_json(&session.task, outcome);
    else if (outcome)
        show_ending(&session, outcome);
    int exit_code = outcome ? exit_code_of(&outcome->run) : EXIT_USAGE;
    if (ferror(stdout)) {
        complain("cannot write the output");
        exit_code = EXIT_INTERNAL_ERROR;
    }
    outcome_destroy(outcome);
    buffer_free(&session.input);
    return exit_code;
}
