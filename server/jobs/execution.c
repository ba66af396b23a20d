// Three steps: read the request on another thread, run it on the pool, write the result.
#include "server/jobs/execution.h"

#include "api/judge/judging.h"
#include "api/judge/report.h"
#include "api/judge0/execution.h"
#include "api/judge0/record.h"
#include "api/run_result.h"
#include "server/jobs/jobs.h"

#include <stdlib.h>

// Results up to this size are written on the loop; larger ones on another thread.
#define SMALL_RESULT_BYTES (128 * KIB)

struct Execution {
    Server *server;
    Priority priority;
    ExecutionCallback *callback;
    void *context;
    Job *owner; // NULL once cancelled
    Job job;    // a copy, which another thread can work on after the owner is gone

    Pass pass;
    uv_work_t work;
    Ticket *ticket;
    Judging *judging;

    Arena arena;
    json_t *fields;
    Problem problem;
    Task task;
    JudgeRequest *judge_request;
    Outcome *outcome;
    bool has_result;
};

static void write_result(Job *job, const Task *task, const Outcome *outcome) {
    if (job->kind == JOB_JUDGE0)
        job->outcome = record_judge0_outcome(&job->result, buffer_bytes(&job->request), outcome);
    else
        write_run_result(&job->result, task, outcome);
}

void fail_job(Job *job, const char *reason) {
    buffer_free(&job->result);
    if (job->kind == JOB_JUDGE) {
        write_judge_failure(&job->result, reason);
        return;
    }
    Outcome *failure = outcome_of_failure(reason);
    write_result(job, &(Task){0}, failure);
    outcome_destroy(failure);
}

static void destroy(Execution *execution) {
    outcome_destroy(execution->outcome);
    judge_request_destroy(execution->judge_request);
    json_decref(execution->fields);
    arena_release(&execution->arena);
    job_free(&execution->job);
    gate_leave(&execution->pass);
    free(execution);
}

static void end(Execution *execution, bool was_run) {
    if (execution->owner) {
        if (execution->job.result.failed)
            fail_job(&execution->job, "the service ran out of memory for the result");
        *execution->owner = execution->job;
        execution->job = (Job){0};
        execution->callback(execution->context, was_run);
    }
    destroy(execution);
}

static void conclude(uv_work_t *work) {
    Execution *execution = work->data;
    write_result(&execution->job, &execution->task, execution->outcome);
}

static void after_concluding(uv_work_t *work, int status) {
    (void)status;
    end(work->data, true);
}

static void on_outcome(void *context, Outcome *outcome) {
    Execution *execution = context;
    execution->ticket = NULL;
    execution->outcome = outcome;
    if (outcome->message.size + execution->job.request.size > SMALL_RESULT_BYTES) {
        uv_queue_work(execution->server->loop, &execution->work, conclude, after_concluding);
    } else {
        conclude(&execution->work);
        end(execution, true);
    }
}

static void on_judged(void *context, const char *verdict, Buffer *json) {
    (void)verdict;
    Execution *execution = context;
    execution->job.result = *json;
    *json = (Buffer){0};
    end(execution, true);
}

static void prepare_judge0(Execution *execution, const Policy *policy) {
    Judge0Run run;
    if (prepare_judge0_run(&execution->arena, buffer_bytes(&execution->job.request), policy, &run,
                           &execution->problem))
        return;
    execution->task = run.task;
    execution->has_result = run.options_error;
    if (run.options_error)
        execution->job.outcome = record_judge0_options_error(&execution->job.result, &run);
}

// The request was checked when it came, but perhaps by a replica with other limits.
static void prepare(uv_work_t *work) {
    Execution *execution = work->data;
    const Policy *policy = &execution->server->settings->policy;
    Job *job = &execution->job;
    Problem *problem = &execution->problem;
    if (job->kind == JOB_JUDGE0) {
        prepare_judge0(execution, policy);
    } else if ((execution->fields = parse_json_object(buffer_bytes(&job->request), problem))) {
        buffer_free(&job->request);
        if (job->kind == JOB_JUDGE)
            execution->judge_request = read_judge_request(execution->fields, policy, problem);
        else
            read_run_request(&(Fields){execution->fields, "", &execution->arena, problem}, policy,
                             NULL, &execution->task);
    }
    if (problem->status) {
        fail_job(job, problem->detail);
        execution->has_result = true;
    }
}

static void after_preparing(uv_work_t *work, int status) {
    (void)status;
    Execution *execution = work->data;
    Server *server = execution->server;
    if (!execution->owner || execution->has_result) {
        end(execution, true);
        return;
    }
    if (execution->judge_request) {
        execution->judging = judging_start(execution->judge_request,
                                           &(JudgingOptions){.loop = server->loop,
                                                             .pool = server->pool,
                                                             .priority = execution->priority,
                                                             .done = on_judged,
                                                             .context = execution});
        execution->judge_request = NULL;
    } else {
        execution->ticket =
            pool_submit(server->pool, &execution->task, execution->priority, on_outcome, execution);
    }
    if (!execution->judging && !execution->ticket)
        end(execution, false);
}

static void on_admitted(void *context) {
    Execution *execution = context;
    uv_queue_work(execution->server->loop, &execution->work, prepare, after_preparing);
}

static uint64_t bytes_beyond_request(const Job *job) {
    if (job->kind == JOB_JUDGE0)
        return (uint64_t)record_number(buffer_bytes(&job->request), "unpacked_bytes");
    return job->kind == JOB_JUDGE ? JUDGING_BYTES : 0;
}

Execution *execution_start(Server *server, Job *job, Priority priority, ExecutionCallback *callback,
                           void *context) {
    Execution *execution = malloc(sizeof *execution);
    if (!execution)
        return NULL;
    buffer_free(&job->result);
    *execution = (Execution){.server = server,
                             .priority = priority,
                             .callback = callback,
                             .context = context,
                             .owner = job,
                             .job = *job,
                             .work.data = execution};
    job->request = (Buffer){0};
    gate_enter(&server->jobs->gate, &execution->pass, bytes_beyond_request(&execution->job),
               on_admitted, execution);
    return execution;
}

void execution_cancel(Execution *execution) {
    execution->owner = NULL;
    if (execution->ticket)
        pool_cancel(execution->server->pool, execution->ticket);
    if (execution->judging)
        judging_cancel(execution->judging);
    // Otherwise another thread has it, and it ends when that returns.
    if (execution->ticket || execution->judging || !execution->pass.is_admitted)
        destroy(execution);
}
