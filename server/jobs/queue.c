// Decides what goes into the next batch, and hands out what the last one brought back.
#include "server/jobs/queue.h"

#include "server/jobs/batch.h"
#include "server/server.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_TICK_MS = 1000, RENEWALS_PER_LEASE = 4, MAX_BATCH_OPERATIONS = 512 };

// No more jobs are claimed while the requests being held come to this much.
#define MAX_HELD_BYTES (256 * MIB)

typedef struct {
    Operation *first, *last;
} OperationList;

struct Queue {
    QueueOptions options;
    uv_loop_t *loop;
    Store store; // the batch's while one is out
    Batch batch;
    uv_work_t work;
    uv_timer_t tick, alarm;
    uv_poll_t *listener; // only between batches
    unsigned open_timers;

    OperationList pending;
    OperationList waiting; // fetches whose job was not done yet
    OperationList failed;  // results to be written again at the next tick
    Claim *claims;
    uint32_t running[LANE_COUNT];
    uint64_t held_bytes, queued, finished, renewed_at_ms, alarm_at_ms;

    bool may_have_jobs[LANE_COUNT];
    bool is_busy, is_tick_due, has_mail, is_failing, is_draining, must_release;
};

static void start_batch(Queue *queue);

static void push(OperationList *list, Operation *operation) {
    operation->next = NULL;
    *(list->first ? &list->last->next : &list->first) = operation;
    list->last = operation;
}

static Operation *pop(OperationList *list) {
    Operation *operation = list->first;
    if (operation)
        list->first = operation->next;
    return operation;
}

// Sends waiting fetches to look again: those for this id, or with NULL those whose time is up.
static void wake_waiters(Queue *queue, const char *id, uint64_t now_ms) {
    OperationList waiting = queue->waiting;
    queue->waiting.first = NULL;
    for (Operation *fetch; (fetch = pop(&waiting));) {
        bool wakes = id ? strcmp(fetch->jobs[0].id, id) == 0 : fetch->deadline_ms <= now_ms;
        push(wakes ? &queue->pending : &queue->waiting, fetch);
    }
}

static void on_alarm(uv_timer_t *timer);

static void set_alarm(Queue *queue, uint64_t at_ms) {
    if (uv_is_active((uv_handle_t *)&queue->alarm) && queue->alarm_at_ms <= at_ms)
        return;
    queue->alarm_at_ms = at_ms;
    uv_timer_start(&queue->alarm, on_alarm, at_ms - uv_now(queue->loop), 0);
}

static void on_alarm(uv_timer_t *timer) {
    Queue *queue = timer->data;
    wake_waiters(queue, NULL, uv_now(queue->loop));
    for (const Operation *fetch = queue->waiting.first; fetch; fetch = fetch->next)
        set_alarm(queue, fetch->deadline_ms);
    start_batch(queue);
}

static void retry_results(Queue *queue) {
    for (Operation *finish; (finish = pop(&queue->failed));)
        push(&queue->pending, finish);
}

// Announcements can be missed, and SQLite has none, so every tick looks for itself.
static void on_tick(uv_timer_t *timer) {
    Queue *queue = timer->data;
    queue->is_tick_due = true;
    wake_waiters(queue, NULL, UINT64_MAX);
    retry_results(queue);
    start_batch(queue);
}

static void on_mail(uv_poll_t *listener, int status, int events) {
    (void)status;
    (void)events;
    Queue *queue = listener->data;
    queue->has_mail = true;
    start_batch(queue);
}

static void free_handle(uv_handle_t *handle) {
    free(handle);
}

static void stop_listening(Queue *queue) {
    if (queue->listener)
        uv_close((uv_handle_t *)queue->listener, free_handle);
    queue->listener = NULL;
}

static void start_listening(Queue *queue) {
    int socket = store_announcement_socket(&queue->store);
    uv_poll_t *listener = socket < 0 ? NULL : malloc(sizeof *listener);
    if (!listener || uv_poll_init_socket(queue->loop, listener, socket) != 0) {
        free(listener);
        return;
    }
    listener->data = queue;
    queue->listener = listener;
    uv_poll_start(listener, UV_READABLE, on_mail);
}

static void drop_claim(Queue *queue, Claim *claim) {
    Claim **link = &queue->claims;
    while (*link != claim)
        link = &(*link)->next;
    *link = claim->next;
    queue->held_bytes -= claim->bytes;
    job_free(&claim->jobs[0]);
    job_free(&claim->jobs[1]);
    free(claim);
}

static void cancel_job(Queue *queue, const char *id) {
    for (Claim *claim = queue->claims; claim; claim = claim->next) {
        if (!claim->is_finished && strcmp(claim->jobs[0].id, id) == 0) {
            queue->options.cancel(queue->options.context, claim);
            queue->running[job_lane(&claim->jobs[0])]--;
            drop_claim(queue, claim);
            return;
        }
    }
}

// Without memory the job is left alone: its lease ends, and it is queued again.
static void start_job(Queue *queue, Job *job) {
    Claim *claim = malloc(sizeof *claim);
    if (!claim) {
        job_free(job);
        return;
    }
    *claim = (Claim){.jobs = {*job}, .queue = queue, .next = queue->claims};
    claim->bytes = job->request.size;
    queue->claims = claim;
    queue->held_bytes += claim->bytes;
    queue->running[job_lane(job)]++;
    queue->options.start(queue->options.context, claim);
}

static void on_result_written(Operation *finish) {
    Claim *claim = finish->context;
    Queue *queue = claim->queue;
    if (finish->status != OPERATION_OK) {
        push(&queue->failed, finish);
        return;
    }
    queue->finished += job_lane(&claim->jobs[0]) == LANE_PROGRAMS;
    drop_claim(queue, claim);
}

void queue_finish(Claim *claim) {
    claim->is_finished = true;
    claim->queue->running[job_lane(&claim->jobs[0])]--;
    claim->finish = (Operation){.kind = OPERATION_FINISH,
                                .jobs = claim->jobs,
                                .count = claim->jobs[1].id[0] ? 2 : 1,
                                .done = on_result_written,
                                .context = claim};
    queue_perform(claim->queue, &claim->finish);
}

static bool should_wait(const Queue *queue, const Operation *operation) {
    return operation->kind == OPERATION_FETCH && operation->status == OPERATION_OK &&
           operation->deadline_ms > uv_now(queue->loop) && !queue->is_draining &&
           operation->jobs[0].exists && operation->jobs[0].state != JOB_DONE;
}

static void complete(Queue *queue, Operation *operation) {
    if (operation->status == OPERATION_POSTPONED) {
        push(&queue->pending, operation);
        return;
    }
    if (should_wait(queue, operation)) {
        push(&queue->waiting, operation);
        set_alarm(queue, operation->deadline_ms);
        return;
    }
    bool ends_job = operation->kind == OPERATION_FINISH || operation->kind == OPERATION_REMOVE;
    if (ends_job && operation->status == OPERATION_OK)
        buffer_append(&queue->batch.announced_ids, operation->jobs[0].id, JOB_ID_SIZE);
    operation->done(operation);
}

static void report_health(Queue *queue) {
    const Batch *batch = &queue->batch;
    if (batch->has_failed && !queue->is_failing)
        log_event("error", "the job database failed: %s", buffer_bytes(&queue->store.error).data);
    if (!batch->has_failed && queue->is_failing && batch->does_upkeep && !queue->failed.first) {
        log_event("info", "the job database works again");
        queue->is_failing = false;
    }
    queue->is_failing |= batch->has_failed;
}

static void free_batch(Batch *batch) {
    free(batch->leases);
    free(batch->claimed);
    buffer_free(&batch->announced_ids);
    *batch = (Batch){0};
}

static void after_batch(uv_work_t *work, int status) {
    (void)status;
    Queue *queue = work->data;
    Batch *batch = &queue->batch;
    queue->queued = batch->queued;
    queue->is_tick_due |= batch->needs_more_upkeep && !queue->is_draining;
    for (OperationList done = {batch->operations, NULL}; done.first;)
        complete(queue, pop(&done));
    report_health(queue);
    for (size_t at = 0; at < batch->announced_ids.size; at += JOB_ID_SIZE) {
        wake_waiters(queue, batch->announced_ids.data + at, 0);
        cancel_job(queue, batch->announced_ids.data + at);
    }
    for (uint32_t i = 0; i < batch->lease_count; i++)
        if (batch->leases[i].is_lost)
            cancel_job(queue, batch->leases[i].id);
    Job *job = batch->claimed;
    for (Lane lane = 0; lane < LANE_COUNT; lane++) {
        if (batch->wanted[lane])
            queue->may_have_jobs[lane] = batch->claimed_counts[lane] == batch->wanted[lane];
        for (uint32_t i = 0; i < batch->claimed_counts[lane]; i++)
            start_job(queue, job++);
    }
    queue->may_have_jobs[LANE_PROGRAMS] |= batch->has_news;
    free_batch(batch);
    queue->is_busy = false;
    start_batch(queue);
    if (!queue->is_busy)
        start_listening(queue);
}

static void take_operations(Queue *queue) {
    OperationList taken = {0};
    for (unsigned count = 0; count < MAX_BATCH_OPERATIONS && queue->pending.first; count++) {
        Operation *operation = pop(&queue->pending);
        if (operation->kind == OPERATION_SUBMIT || operation->kind == OPERATION_FINISH) {
            const Job *last = &operation->jobs[operation->count - 1];
            queue->may_have_jobs[job_lane(last)] |= last->state == JOB_QUEUED;
        }
        push(&taken, operation);
    }
    queue->batch.operations = taken.first;
}

static void take_leases(Queue *queue) {
    Batch *batch = &queue->batch;
    uint64_t now_ms = uv_now(queue->loop), count = 0;
    bool is_due = now_ms - queue->renewed_at_ms >= queue->options.lease_ms / RENEWALS_PER_LEASE;
    if (!queue->must_release && (!is_due || !queue->is_tick_due))
        return;
    for (const Claim *claim = queue->claims; claim; claim = claim->next)
        count++;
    if (!count || !(batch->leases = calloc(count, sizeof(Lease))))
        return;
    for (const Claim *claim = queue->claims; claim; claim = claim->next)
        memcpy(batch->leases[batch->lease_count++].id, claim->jobs[0].id, JOB_ID_SIZE);
    queue->renewed_at_ms = now_ms;
    batch->releases_leases = queue->must_release;
    for (uint32_t i = 0; queue->must_release && i < batch->lease_count; i++)
        cancel_job(queue, batch->leases[i].id);
}

// Running more is pointless while results cannot be written.
static void ask_for_jobs(Queue *queue) {
    Batch *batch = &queue->batch;
    if (queue->is_draining || queue->failed.first || queue->held_bytes >= MAX_HELD_BYTES)
        return;
    uint32_t total = 0;
    for (Lane lane = 0; lane < LANE_COUNT; lane++) {
        queue->may_have_jobs[lane] |= queue->is_tick_due;
        if (queue->may_have_jobs[lane])
            total += batch->wanted[lane] = queue->options.slots[lane] - queue->running[lane];
    }
    if (!total || !(batch->claimed = calloc(total, sizeof(Job))))
        memset(batch->wanted, 0, sizeof batch->wanted);
}

static void run_batch(uv_work_t *work) {
    Queue *queue = work->data;
    batch_run(&queue->batch, &queue->store);
}

static void start_batch(Queue *queue) {
    if (queue->is_busy)
        return;
    queue->is_busy = true;
    Batch *batch = &queue->batch;
    *batch = (Batch){.does_upkeep = queue->is_tick_due,
                     .queue_limit = queue->options.limit,
                     .queued = queue->queued};
    take_operations(queue);
    take_leases(queue);
    ask_for_jobs(queue);
    queue->is_busy = batch->operations || batch->leases || batch->claimed || batch->does_upkeep ||
                     queue->has_mail;
    queue->is_tick_due = queue->has_mail = queue->must_release = false;
    if (queue->is_busy) {
        stop_listening(queue);
        uv_queue_work(queue->loop, &queue->work, run_batch, after_batch);
    }
}

void queue_perform(Queue *queue, Operation *operation) {
    operation->deadline_ms = operation->wait_ms ? uv_now(queue->loop) + operation->wait_ms : 0;
    push(&queue->pending, operation);
    start_batch(queue);
}

// A server that is not up yet may come later; anything else is a mistake in the settings.
static bool open_now(Store *store, Buffer *error) {
    store_open(store);
    bool may_work = store->status == DATABASE_OK || store->status == DATABASE_UNREACHABLE ||
                    store->status == DATABASE_FULL;
    if (!may_work)
        buffer_format(error, "--database: %s", buffer_bytes(&store->error).data);
    if (store->status != DATABASE_OK)
        store_recover(store);
    return may_work;
}

Queue *queue_create(uv_loop_t *loop, const QueueOptions *options, Buffer *error) {
    Queue *queue = calloc(1, sizeof *queue);
    if (!queue) {
        buffer_append_text(error, "out of memory");
        return NULL;
    }
    queue->options = *options;
    queue->loop = loop;
    queue->store = (Store){
        .location = options->location, .lease_ms = options->lease_ms, .keep_ms = options->keep_ms};
    if (options->opens_now && !open_now(&queue->store, error)) {
        buffer_free(&queue->store.error);
        free(queue);
        return NULL;
    }
    uv_timer_init(loop, &queue->tick);
    uv_timer_init(loop, &queue->alarm);
    queue->open_timers = 2;
    queue->work.data = queue->tick.data = queue->alarm.data = queue;
    uv_timer_start(&queue->tick, on_tick, 0,
                   min_u64(MAX_TICK_MS, options->lease_ms / RENEWALS_PER_LEASE));
    return queue;
}

void queue_drain(Queue *queue) {
    queue->is_draining = queue->must_release = true;
    wake_waiters(queue, NULL, UINT64_MAX);
    start_batch(queue);
}

static void on_timer_closed(uv_handle_t *timer) {
    ((Queue *)timer->data)->open_timers--;
}

void queue_destroy(Queue *queue) {
    uv_timer_stop(&queue->tick);
    retry_results(queue);
    queue_drain(queue);
    while (queue->is_busy)
        uv_run(queue->loop, UV_RUN_ONCE);
    stop_listening(queue);
    uv_close((uv_handle_t *)&queue->tick, on_timer_closed);
    uv_close((uv_handle_t *)&queue->alarm, on_timer_closed);
    while (queue->open_timers)
        uv_run(queue->loop, UV_RUN_NOWAIT);
    while (queue->claims) {
        if (!queue->claims->is_finished)
            queue->options.cancel(queue->options.context, queue->claims);
        drop_claim(queue, queue->claims);
    }
    store_close(&queue->store);
    buffer_free(&queue->store.error);
    free(queue);
}

QueueStatistics queue_statistics(const Queue *queue) {
    return (QueueStatistics){queue->queued, queue->running[LANE_PROGRAMS], queue->finished,
                             queue->is_failing};
}
