// Sets the queue up from the settings, and starts each job that it hands out.
#include "server/jobs/jobs.h"

#include "api/judge0/callback_url.h"
#include "server/jobs/delivery.h"
#include "server/jobs/execution.h"
#include "server/judge0/callback.h"
#include "server/metrics.h"

#include <pwd.h>
#include <stdlib.h>
#include <unistd.h>

// Holding more jobs than there are workers keeps these busy while a commit waits for the disk.
enum { JOBS_PER_WORKER = 6, CALLBACKS_AT_ONCE = 16 };
// A job that ends every process that takes it must not go round for ever.
enum { MAX_ATTEMPTS = 10 };

static void finish_program(Claim *claim) {
    if (claim->jobs[0].kind == JOB_JUDGE0)
        make_callback_job(&claim->jobs[0], &claim->jobs[1]);
    queue_finish(claim);
}

static void on_executed(void *context, bool was_run) {
    Claim *claim = context;
    if (!was_run)
        fail_job(&claim->jobs[0], "the service ran out of memory");
    finish_program(claim);
}

static void on_delivered(void *context, const char *failure) {
    if (failure)
        log_event("warning", "a callback was given up: %s", failure);
    queue_finish(context);
}

// The list of hosts may have changed since the submission, or be another on this replica.
static void start_callback(Jobs *jobs, Claim *claim) {
    Callback callback = read_callback_job(&claim->jobs[0]);
    const char *refusal = claim->jobs[0].attempts > MAX_ATTEMPTS
                              ? "it was interrupted too often"
                              : check_callback_url(callback.url, &jobs->judge0);
    if (!refusal)
        claim->runner_state =
            delivery_start(jobs->server->loop, callback.url, callback.json, on_delivered, claim);
    if (!claim->runner_state)
        on_delivered(claim, refusal ? refusal : "its thread could not be started");
}

static void start_job(void *context, Claim *claim) {
    Jobs *jobs = context;
    Job *job = &claim->jobs[0];
    if (job->kind == JOB_CALLBACK) {
        start_callback(jobs, claim);
    } else if (job->attempts > MAX_ATTEMPTS) {
        fail_job(job, "the service stopped every time that it ran this job");
        finish_program(claim);
    } else {
        claim->runner_state =
            execution_start(jobs->server, job, PRIORITY_BATCH, on_executed, claim);
        if (!claim->runner_state)
            on_executed(claim, false);
    }
}

static void cancel_job(void *context, Claim *claim) {
    (void)context;
    if (claim->jobs[0].kind == JOB_CALLBACK)
        delivery_cancel(claim->runner_state);
    else
        execution_cancel(claim->runner_state);
}

// As the XDG base directory specification has it, a relative XDG_STATE_HOME is ignored.
static const char *default_location(Buffer *path) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/') {
        buffer_append_text(path, state);
    } else {
        const struct passwd *user = home && home[0] ? NULL : getpwuid(getuid());
        buffer_format(path, "%s/.local/state", user ? user->pw_dir : home ? home : "");
    }
    buffer_append_text(path, "/cloche/jobs.db");
    return buffer_bytes(path).data;
}

static bool check_callback_hosts(const TextList *hosts, Buffer *error) {
    for (uint32_t i = 0; i < hosts->count; i++) {
        if (!is_callback_host(hosts->items[i])) {
            buffer_format(error, "--callback-host takes HOST or HOST:PORT, not \"%s\"",
                          hosts->items[i]);
            return false;
        }
    }
    return hosts->count == 0 || deliveries_prepare(error);
}

Jobs *jobs_create(Server *server, Buffer *error) {
    const Settings *settings = server->settings;
    if (!check_callback_hosts(&settings->callback_hosts, error))
        return NULL;
    Jobs *jobs = malloc(sizeof *jobs);
    if (!jobs) {
        buffer_append_text(error, "out of memory");
        return NULL;
    }
    *jobs = (Jobs){.server = server,
                   .judge0 = {.policy = &settings->policy,
                              .has_wide_limits = settings->wide_limits,
                              .allows_deleting = settings->admin_token && settings->admin_token[0],
                              .queue_limit = settings->max_jobs,
                              .callback_hosts = settings->callback_hosts.items,
                              .callback_host_count = settings->callback_hosts.count}};
    gate_init(&jobs->gate, settings->request_memory);
    bool has_location = settings->database && settings->database[0];
    QueueOptions options = {
        .location = has_location ? settings->database : default_location(&jobs->default_location),
        .opens_now = has_location,
        .lease_ms = settings->lease_seconds * 1000,
        .keep_ms = settings->keep_seconds * 1000,
        .limit = settings->max_jobs,
        .slots = {[LANE_PROGRAMS] = pool_statistics(server->pool).workers * JOBS_PER_WORKER,
                  [LANE_CALLBACKS] = CALLBACKS_AT_ONCE},
        .start = start_job,
        .cancel = cancel_job,
        .context = jobs};
    jobs->queue = queue_create(server->loop, &options, error);
    if (jobs->queue)
        return jobs;
    jobs_destroy(jobs);
    return NULL;
}

void jobs_destroy(Jobs *jobs) {
    if (jobs->queue)
        queue_destroy(jobs->queue);
    buffer_free(&jobs->default_location);
    json_decref(jobs->statistics);
    free(jobs);
}

void write_jobs_metrics(Buffer *text, const Jobs *jobs) {
    QueueStatistics queue = queue_statistics(jobs->queue);
    write_metric(text, "cloche_jobs_queued", "gauge", "Jobs waiting in the database.",
                 queue.queued);
    write_metric(text, "cloche_jobs_running", "gauge", "Jobs that this replica holds.",
                 queue.running);
    write_metric(text, "cloche_jobs_finished_total", "counter", "Jobs that this replica finished.",
                 queue.finished);
    write_metric(text, "cloche_jobs_database_failing", "gauge", "1 while the job database fails.",
                 queue.is_failing);
}

Problem problem_of_operation(const Operation *operation) {
    switch (operation->status) {
    case OPERATION_QUEUE_FULL:
        return (Problem){503, "queue is full"};
    case OPERATION_DISK_FULL:
        return (Problem){503, "the job database's disk is full"};
    case OPERATION_TOO_LARGE:
        return (Problem){400, "these submissions are too large for one reply: ask for fewer"};
    default:
        return (Problem){503, "the job database is unavailable; the service's log has the cause"};
    }
}
