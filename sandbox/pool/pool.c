// Decides which task runs next, and keeps workers ready for it.
#include "sandbox/pool.h"

#include "sandbox/pool/nursery.h"
#include "sandbox/pool/worker_link.h"
#include "sandbox/record.h"

enum {
    SINGLES_PER_BATCH = 3, // when both kinds are waiting
    MAX_ATTEMPTS = 3,      // a run is pure, so one whose worker was lost can start again
    RETRY_MS = 50,
    AUDIT_MS = 50,
    OUTAGE_MS = 5000, // without any worker, after which waiting tasks fail
};

typedef struct Seat Seat;

struct Ticket {
    Task task;
    Priority priority;
    uint64_t reserved_bytes; // usually 0, until it has been evicted for lack of memory
    uint32_t attempts;
    bool has_waited;
    TaskCallback *callback;
    void *context;
    Seat *seat; // NULL while it waits
    TAILQ_ENTRY(Ticket) link;
};

// A worker's place in the pool.
struct Seat {
    Pool *pool;
    WorkerLink *worker;
    Ticket *ticket; // NULL in a spare
    TAILQ_ENTRY(Seat) link;
};

struct Pool {
    uv_loop_t *loop;
    PoolOptions options;
    Nursery nursery;
    uv_timer_t retry, audit;
    uint32_t closed_timers;
    bool is_pausing;          // a spare was lost, so no more are started until the retry
    uint64_t outage_since_ms; // 0 when there is none

    TAILQ_HEAD(, Ticket) waiting[PRIORITY_COUNT];
    TAILQ_HEAD(, Seat) spares, busy;
    uint32_t waiting_count[PRIORITY_COUNT], running_count[PRIORITY_COUNT];
    uint32_t spare_count, singles_in_a_row;
    uint64_t reserved_bytes; // by running tasks
    PoolStatistics totals;
};

static void advance(Pool *pool);

static uint32_t sum(const uint32_t counts[PRIORITY_COUNT]) {
    return counts[PRIORITY_SINGLE] + counts[PRIORITY_BATCH];
}

static void leave_queue(Pool *pool, Ticket *ticket) {
    TAILQ_REMOVE(&pool->waiting[ticket->priority], ticket, link);
    pool->waiting_count[ticket->priority]--;
}

static void requeue(Pool *pool, Ticket *ticket) {
    TAILQ_INSERT_HEAD(&pool->waiting[ticket->priority], ticket, link);
    pool->waiting_count[ticket->priority]++;
}

static void free_seat(Pool *pool, Seat *seat) {
    Ticket *ticket = seat->ticket;
    if (ticket) {
        TAILQ_REMOVE(&pool->busy, seat, link);
        pool->running_count[ticket->priority]--;
        pool->reserved_bytes -= ticket->reserved_bytes;
        ticket->seat = NULL;
    } else {
        TAILQ_REMOVE(&pool->spares, seat, link);
        pool->spare_count--;
    }
    free(seat);
}

static void discard_seat(Pool *pool, Seat *seat) {
    worker_discard(seat->worker);
    free_seat(pool, seat);
}

static void discard_spares(Pool *pool) {
    for (Seat *seat = TAILQ_FIRST(&pool->spares), *next; seat; seat = next) {
        next = TAILQ_NEXT(seat, link);
        discard_seat(pool, seat);
    }
}

static void complete(Pool *pool, Ticket *ticket, Outcome *outcome) {
    pool->totals.outcomes[outcome->run.status]++;
    ticket->callback(ticket->context, outcome);
    free(ticket);
}

static void on_worker_end(void *context, WorkerEnd end) {
    Seat *seat = context;
    Pool *pool = seat->pool;
    Ticket *ticket = seat->ticket;
    free_seat(pool, seat);
    if (end.misbehaved) {
        pool->totals.worker_failures++;
        pool->nursery.wants_successor = true;
    }
    if (!ticket) {
        pool->is_pausing = true;
        outcome_destroy(end.outcome);
    } else if (!end.outcome && ticket->attempts < MAX_ATTEMPTS) {
        requeue(pool, ticket);
        // Whatever took this worker may have taken the spares, and the zygote, unnoticed so far.
        discard_spares(pool);
    } else {
        complete(pool, ticket, end.outcome ?: outcome_of_failure("no worker could be started"));
    }
    advance(pool);
}

static Seat *start_worker(Pool *pool, OrderKind kind) {
    if (!pool->nursery.current)
        return NULL;
    Seat *seat = NEW_RECORD(Seat);
    seat->pool = pool;
    seat->worker = worker_start(pool->loop, pool->nursery.current, kind, on_worker_end, seat);
    if (!seat->worker) {
        free(seat);
        return NULL;
    }
    pool->nursery.fork_count++;
    return seat;
}

static bool add_spare(Pool *pool) {
    Seat *seat = start_worker(pool, ORDER_START_SPARE);
    if (!seat)
        return false;
    TAILQ_INSERT_TAIL(&pool->spares, seat, link);
    pool->spare_count++;
    return true;
}

// A spare answers sooner, but its warming up is extra work. Once tasks have to queue, only the
// total of work counts.
static Seat *find_seat(Pool *pool, const Ticket *ticket) {
    bool has_backlog = ticket->has_waited;
    Seat *seat = has_backlog || !pool->spare_count ? start_worker(pool, ORDER_START) : NULL;
    if (!seat && (seat = TAILQ_FIRST(&pool->spares))) {
        TAILQ_REMOVE(&pool->spares, seat, link);
        pool->spare_count--;
    }
    return seat;
}

// The task whose turn it is, if there is room for it now.
static Ticket *next_ticket(const Pool *pool) {
    uint32_t running = sum(pool->running_count), workers = pool->options.workers;
    if (running >= workers)
        return NULL;
    Ticket *ticket = TAILQ_FIRST(&pool->waiting[PRIORITY_SINGLE]);
    Ticket *batch = TAILQ_FIRST(&pool->waiting[PRIORITY_BATCH]);
    bool has_batch_room = pool->running_count[PRIORITY_BATCH] < max_u64(workers - 1, 1);
    if (batch && has_batch_room && (!ticket || pool->singles_in_a_row >= SINGLES_PER_BATCH))
        ticket = batch;
    uint64_t budget = pool->options.memory_bytes;
    if (ticket && running && budget && pool->reserved_bytes + ticket->reserved_bytes > budget)
        return NULL;
    return ticket;
}

// Hardly any task needs the most that it is allowed, so tasks start without a reservation. When
// they outgrow the pool's memory, the largest starts again later, with all that it may need.
static void relieve(Pool *pool, Seat *seat, bool can_wait) {
    Ticket *ticket = seat->ticket;
    discard_seat(pool, seat);
    if (can_wait) {
        ticket->reserved_bytes = task_memory_bytes(&ticket->task);
        pool->totals.evicted++;
        requeue(pool, ticket);
    } else {
        const char *reason = "the run needed more memory than the service gives to one";
        complete(pool, ticket, outcome_of_limit(FAULT_MEMORY_LIMIT, reason));
    }
    advance(pool);
}

// A worker's own limits count mappings, which one that has been taken over can get round.
static void on_audit(uv_timer_t *timer) {
    Pool *pool = timer->data;
    uint64_t budget = pool->options.memory_bytes ?: UINT64_MAX, total = 0, most = 0;
    Seat *largest = NULL;
    for (Seat *seat = TAILQ_FIRST(&pool->busy); seat; seat = TAILQ_NEXT(seat, link)) {
        uint64_t bytes = worker_resident_bytes(seat->worker);
        if (bytes > min_u64(budget, task_memory_bytes(&seat->ticket->task))) {
            relieve(pool, seat, false);
            return;
        }
        total += bytes;
        if (!seat->ticket->reserved_bytes && bytes > most) {
            largest = seat;
            most = bytes;
        }
    }
    if (total > budget && largest)
        relieve(pool, largest, true);
    else if (TAILQ_EMPTY(&pool->busy))
        uv_timer_stop(timer);
}

static void seat_ticket(Pool *pool, Ticket *ticket, Seat *seat) {
    TAILQ_INSERT_TAIL(&pool->busy, seat, link);
    leave_queue(pool, ticket);
    seat->ticket = ticket;
    ticket->seat = seat;
    ticket->attempts++;
    pool->running_count[ticket->priority]++;
    pool->reserved_bytes += ticket->reserved_bytes;
    pool->singles_in_a_row = ticket->priority == PRIORITY_SINGLE ? pool->singles_in_a_row + 1 : 0;
    worker_assign(seat->worker, &ticket->task);
    if (!uv_is_active((uv_handle_t *)&pool->audit))
        uv_timer_start(&pool->audit, on_audit, AUDIT_MS, AUDIT_MS);
}

static void fail_first_task(Pool *pool, Priority priority) {
    Ticket *ticket = TAILQ_FIRST(&pool->waiting[priority]);
    if (!ticket)
        return;
    // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it cannot see that TAILQ_REMOVE moves the head
    leave_queue(pool, ticket);
    complete(pool, ticket, outcome_of_failure("no worker could be started"));
}

static void fail_waiting_tasks(Pool *pool) {
    for (Priority priority = 0; priority < PRIORITY_COUNT; priority++) {
        // Counted, since a callback may submit again.
        for (uint32_t left = pool->waiting_count[priority]; left; left--)
            fail_first_task(pool, priority);
    }
}

static void on_retry(uv_timer_t *timer) {
    Pool *pool = timer->data;
    pool->is_pausing = false;
    advance(pool);
    if (pool->outage_since_ms && uv_now(pool->loop) - pool->outage_since_ms > OUTAGE_MS)
        fail_waiting_tasks(pool);
}

// Starts every task that can start, then replaces the spares. Calls no callback.
static void advance(Pool *pool) {
    bool is_stuck = !pool->nursery.current;
    for (Ticket *ticket; !is_stuck && (ticket = next_ticket(pool));) {
        Seat *seat = find_seat(pool, ticket);
        is_stuck = !seat;
        if (seat)
            seat_ticket(pool, ticket, seat);
    }
    if (!is_stuck)
        pool->outage_since_ms = 0;
    else if (!pool->outage_since_ms)
        pool->outage_since_ms = uv_now(pool->loop);

    while (!pool->is_pausing && pool->spare_count < pool->options.spares)
        pool->is_pausing = !add_spare(pool);
    bool is_tending = nursery_tend(&pool->nursery);
    if ((is_tending || is_stuck || pool->is_pausing) && !uv_is_active((uv_handle_t *)&pool->retry))
        uv_timer_start(&pool->retry, on_retry, RETRY_MS, 0);
}

static void on_zygote_changed(void *context) {
    Pool *pool = context;
    discard_spares(pool);
    advance(pool);
}

Pool *pool_create(uv_loop_t *loop, const PoolOptions *options, Buffer *error) {
    Pool *pool = NEW_RECORD(Pool);
    pool->loop = loop;
    pool->options = *options;
    if (!nursery_open(&pool->nursery, loop, options->worker_path, on_zygote_changed, pool)) {
        buffer_append(error, pool->nursery.error.data, pool->nursery.error.size);
        nursery_close(&pool->nursery);
        free(pool);
        return NULL;
    }
    for (Priority priority = 0; priority < PRIORITY_COUNT; priority++)
        TAILQ_INIT(&pool->waiting[priority]);
    TAILQ_INIT(&pool->spares);
    TAILQ_INIT(&pool->busy);
    pool->totals.is_blind = zygote_is_hidden(pool->nursery.current);
    uv_timer_init(loop, &pool->retry);
    uv_timer_init(loop, &pool->audit);
    pool->retry.data = pool->audit.data = pool;
    advance(pool);
    return pool;
}

static void on_closed(uv_handle_t *handle) {
    Pool *pool = handle->data;
    if (++pool->closed_timers == 2)
        free(pool);
}

void pool_destroy(Pool *pool) {
    discard_spares(pool);
    for (Seat *seat = TAILQ_FIRST(&pool->busy), *next; seat; seat = next) {
        next = TAILQ_NEXT(seat, link);
        Ticket *ticket = seat->ticket;
        discard_seat(pool, seat);
        free(ticket);
    }
    for (Priority priority = 0; priority < PRIORITY_COUNT; priority++) {
        for (Ticket *ticket = TAILQ_FIRST(&pool->waiting[priority]), *next; ticket; ticket = next) {
            next = TAILQ_NEXT(ticket, link);
            free(ticket);
        }
    }
    nursery_close(&pool->nursery);
    uv_close((uv_handle_t *)&pool->retry, on_closed);
    uv_close((uv_handle_t *)&pool->audit, on_closed);
}

static bool is_full(const Pool *pool) {
    uint32_t free_workers = pool->options.workers - sum(pool->running_count);
    return pool->waiting_count[PRIORITY_SINGLE] >= pool->options.queue_limit + free_workers;
}

Ticket *pool_submit(Pool *pool, const Task *task, Priority priority, TaskCallback *callback,
                    void *context) {
    if (priority == PRIORITY_SINGLE && is_full(pool))
        return NULL;
    Ticket *ticket = NEW_RECORD(Ticket);
    *ticket = (Ticket){
        .task = *task,
        .priority = priority,
        .reserved_bytes = pool->totals.is_blind ? task_memory_bytes(task) : 0,
        .callback = callback,
        .context = context,
    };
    TAILQ_INSERT_TAIL(&pool->waiting[priority], ticket, link);
    pool->waiting_count[priority]++;
    advance(pool);
    ticket->has_waited = !ticket->seat;
    return ticket;
}

void pool_cancel(Pool *pool, Ticket *ticket) {
    if (ticket->seat)
        discard_seat(pool, ticket->seat);
    else
        leave_queue(pool, ticket);
    free(ticket);
    pool->totals.cancelled++;
    advance(pool);
}

static void keep_outcome(void *context, Outcome *outcome) {
    *(Outcome **)context = outcome;
}

Outcome *pool_run(Pool *pool, const Task *task) {
    Outcome *outcome = NULL;
    // The loop's clock has stood still while the command was doing something else.
    uv_update_time(pool->loop);
    pool_submit(pool, task, PRIORITY_BATCH, keep_outcome, &outcome);
    while (!outcome)
        uv_run(pool->loop, UV_RUN_ONCE);
    return outcome;
}

PoolStatistics pool_statistics(const Pool *pool) {
    PoolStatistics statistics = pool->totals;
    statistics.workers = pool->options.workers;
    statistics.running = sum(pool->running_count);
    statistics.queued = sum(pool->waiting_count);
    statistics.zygote_starts = pool->nursery.start_count;
    statistics.is_healthy = !pool->outage_since_ms;
    for (const Seat *seat = TAILQ_FIRST(&pool->spares); seat; seat = TAILQ_NEXT(seat, link))
        statistics.ready += worker_is_ready(seat->worker);
    return statistics;
}
