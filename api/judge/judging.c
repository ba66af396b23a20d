// Keeps a few of a submission's tests on the pool at a time until all are settled.
#include "api/judge/judging.h"

#include "api/judge/report.h"
#include "vm/memory.h"

#include <stdlib.h>
#include <string.h>

// Outputs up to this size are compared on the loop; larger ones on another thread.
#define SMALL_OUTPUT_BYTES (128 * KIB)

// One test on its way: run, then perhaps checked, then reported.
typedef struct {
    Judging *judging;
    bool is_active;
    uint32_t index;
    Ticket *ticket; // NULL while the report is being made
    Outcome *run, *check;
    TestReport report;
    Arena arena;
    uv_work_t work;
} Trial;

struct Judging {
    JudgingOptions options;
    JudgeRequest *request;
    Ticket *compiling;
    Outcome *compilation, *checker_compilation;
    TestReport *reports;
    Trial *trials;
    uint32_t trial_count, active_trials;
    uint32_t next_test, settled_tests;
    uint32_t judged; // tests from here on are skipped
    bool is_cancelled;
};

static void advance(Judging *judging);

static void destroy(Judging *judging) {
    for (uint32_t i = 0; i < judging->request->test_count; i++)
        buffer_free(&judging->reports[i].json);
    outcome_destroy(judging->compilation);
    outcome_destroy(judging->checker_compilation);
    judge_request_destroy(judging->request);
    free(judging);
}

static void end_trial(Trial *trial) {
    outcome_destroy(trial->run);
    outcome_destroy(trial->check);
    arena_release(&trial->arena);
    trial->judging->active_trials--;
    *trial = (Trial){0};
}

// Later tests may have finished first. They are skipped all the same, so that the reply does not
// depend on the number of workers.
static void skip_from(Judging *judging, uint32_t first_skipped) {
    judging->judged = (uint32_t)min_u64(judging->judged, first_skipped);
    for (Trial *trial = judging->trials; trial < judging->trials + judging->trial_count; trial++) {
        if (trial->ticket && trial->index >= first_skipped) {
            pool_cancel(judging->options.pool, trial->ticket);
            end_trial(trial);
        }
    }
}

static void make_report(uv_work_t *work) {
    Trial *trial = work->data;
    trial->report = report_test(trial->judging->request, trial->index, trial->run, trial->check);
}

static void on_report(uv_work_t *work, int status) {
    (void)status;
    Trial *trial = work->data;
    Judging *judging = trial->judging;
    uint32_t index = trial->index;
    judging->reports[index] = trial->report;
    end_trial(trial);
    if (judging->request->stops_on_failure && !is_accepted(&judging->reports[index]))
        skip_from(judging, index + 1);
    if (judging->options.progress && !judging->is_cancelled)
        judging->options.progress(judging->options.context, ++judging->settled_tests);
    advance(judging);
}

static void settle(Trial *trial) {
    const RunResult *result = &trial->run->run;
    uint64_t size = result->output.size + result->error_output.size +
                    trial->judging->request->tests[trial->index].expected.size;
    trial->ticket = NULL;
    trial->work.data = trial;
    if (size > SMALL_OUTPUT_BYTES) {
        uv_queue_work(trial->judging->options.loop, &trial->work, make_report, on_report);
    } else {
        make_report(&trial->work);
        on_report(&trial->work, 0);
    }
}

static void on_checked(void *context, Outcome *outcome) {
    Trial *trial = context;
    trial->check = outcome;
    settle(trial);
}

// The three files come on top of the checker's own memory, since files count as heap.
static void start_checker(Trial *trial) {
    static const char *const names[] = {"input", "output", "answer"};
    Judging *judging = trial->judging;
    const JudgeTest *test = &judging->request->tests[trial->index];
    const Bytes contents[] = {test->task.run.input, trial->run->run.output, test->expected};
    Task task = judging->request->checker;
    task_use_bytecode(&task, &trial->arena, judging->checker_compilation->bytecode);
    NamedFile *files = ARENA_ARRAY(&trial->arena, NamedFile, task.run.file_count + COUNT_OF(names));
    uint32_t count = 0;
    for (; count < COUNT_OF(names); count++) {
        files[count] = (NamedFile){names[count], contents[count]};
        task.run.limits.heap_bytes =
            min_u64(task.run.limits.heap_bytes + contents[count].size, MAX_HEAP_BYTES);
    }
    for (uint32_t i = 0; i < task.run.file_count; i++)
        files[count++] = task.run.files[i];
    task.run.files = files;
    task.run.file_count = count;
    task.run.arguments = names;
    task.run.argument_count = COUNT_OF(names);
    task.run.merge_stderr = true;
    trial->ticket = pool_submit(judging->options.pool, &task, PRIORITY_BATCH, on_checked, trial);
}

static void on_run(void *context, Outcome *outcome) {
    Trial *trial = context;
    trial->run = outcome;
    if (trial->judging->request->has_checker && ran_cleanly(outcome))
        start_checker(trial);
    else
        settle(trial);
}

static void start_trial(Judging *judging, Trial *trial) {
    *trial = (Trial){.judging = judging, .is_active = true, .index = judging->next_test++};
    judging->active_trials++;
    Task task = judging->request->tests[trial->index].task;
    task.wants_listing = false;
    task_use_bytecode(&task, &trial->arena, judging->compilation->bytecode);
    trial->ticket = pool_submit(judging->options.pool, &task, PRIORITY_BATCH, on_run, trial);
}

static void advance(Judging *judging) {
    for (uint32_t i = 0; i < judging->trial_count && judging->next_test < judging->judged; i++)
        if (!judging->trials[i].is_active)
            start_trial(judging, &judging->trials[i]);
    if (judging->active_trials)
        return;
    if (!judging->is_cancelled) {
        Buffer json = {0};
        const char *verdict =
            write_judge_result(&json, judging->request, judging->compilation,
                               judging->checker_compilation, judging->reports, judging->judged);
        judging->options.done(judging->options.context, verdict, &json);
        buffer_free(&json);
    }
    destroy(judging);
}

static void on_compiled(void *context, Outcome *outcome);

static bool start_compiling(Judging *judging, Task task, Priority priority) {
    task.compile_only = true;
    task.run.input = (Bytes){"", 0};
    judging->compiling = pool_submit(judging->options.pool, &task, priority, on_compiled, judging);
    return judging->compiling;
}

static void on_compiled(void *context, Outcome *outcome) {
    Judging *judging = context;
    judging->compiling = NULL;
    *(judging->compilation ? &judging->checker_compilation : &judging->compilation) = outcome;
    if (outcome->run.status != STATUS_COMPILED) {
        judging->judged = 0;
    } else if (judging->request->has_checker && !judging->checker_compilation) {
        start_compiling(judging, judging->request->checker, PRIORITY_BATCH);
        return;
    }
    advance(judging);
}

Judging *judging_start(JudgeRequest *request, const JudgingOptions *options) {
    Judging *judging = malloc(sizeof *judging);
    if (!judging) {
        judge_request_destroy(request);
        return NULL;
    }
    uint32_t trial_count = pool_statistics(options->pool).workers;
    *judging = (Judging){.options = *options,
                         .request = request,
                         .reports = ARENA_ARRAY(&request->arena, TestReport, request->test_count),
                         .trials = ARENA_ARRAY(&request->arena, Trial, trial_count),
                         .trial_count = trial_count,
                         .judged = request->test_count};
    if (start_compiling(judging, request->submission, options->priority))
        return judging;
    destroy(judging);
    return NULL;
}

void judging_cancel(Judging *judging) {
    judging->is_cancelled = true;
    if (judging->compiling)
        pool_cancel(judging->options.pool, judging->compiling);
    skip_from(judging, 0);
    advance(judging);
}
