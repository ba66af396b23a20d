// Carries out a batch, so that one part's failure does not take the others with it.
#include "server/jobs/batch.h"

#include <string.h>
#include <unistd.h>

// New jobs are refused while this much is still free, so that those already accepted can finish.
#define RESERVED_DISK_BYTES (16 * MIB)
// Once a visit has read this much, further reads wait until that has gone out as replies.
#define VISIT_READ_BYTES (32 * MIB)

typedef struct {
    Batch *batch;
    Store *store;
    uint64_t queued, free_disk_bytes; // as the open transaction sees them
    uint64_t read_bytes;
    bool has_recounted;
} Visit;

static bool is_write(const Operation *operation) {
    return operation->kind == OPERATION_SUBMIT || operation->kind == OPERATION_FINISH ||
           operation->kind == OPERATION_REMOVE;
}

static OperationStatus admit(Visit *visit, const Operation *operation) {
    uint64_t added = 0, bytes = 0;
    for (uint32_t i = 0; i < operation->count; i++) {
        const Job *job = &operation->jobs[i];
        added += job->state == JOB_QUEUED && job_lane(job) == LANE_PROGRAMS;
        bytes += 2 * (job->request.size + job->result.size); // in the log, then in the table
    }
    // Other replicas may have taken jobs since the last count.
    if (added && visit->queued + added > visit->batch->queue_limit && !visit->has_recounted) {
        visit->queued = store_count_queued(visit->store);
        visit->has_recounted = true;
    }
    if (added && visit->queued + added > visit->batch->queue_limit)
        return OPERATION_QUEUE_FULL;
    if (visit->free_disk_bytes < bytes + RESERVED_DISK_BYTES)
        return OPERATION_DISK_FULL;
    visit->queued += added;
    visit->free_disk_bytes -= bytes;
    return OPERATION_OK;
}

static void write_operation(Visit *visit, Operation *operation) {
    Store *store = visit->store;
    Job *jobs = operation->jobs;
    operation->status =
        operation->kind == OPERATION_SUBMIT ? admit(visit, operation) : OPERATION_OK;
    if (operation->status != OPERATION_OK)
        return;
    if (operation->kind == OPERATION_SUBMIT) {
        for (uint32_t i = 0; i < operation->count; i++)
            store_insert(store, &jobs[i]);
        if (jobs[0].state == JOB_QUEUED)
            store_announce(store, "");
        return;
    }
    jobs[0].exists = operation->kind == OPERATION_REMOVE ? store_remove(store, jobs[0].id)
                                                         : store_finish(store, &jobs[0]);
    if (jobs[0].exists && operation->count > 1)
        store_insert(store, &jobs[1]);
    if (jobs[0].exists && jobs[0].kind != JOB_CALLBACK)
        store_announce(store, jobs[0].id);
}

static void keep_leases(Visit *visit) {
    Batch *batch = visit->batch;
    for (uint32_t i = 0; i < batch->lease_count; i++) {
        Lease *lease = &batch->leases[i];
        if (batch->releases_leases)
            store_release(visit->store, lease->id);
        else
            lease->is_lost = !store_renew(visit->store, lease->id);
    }
    if (batch->releases_leases && batch->lease_count)
        store_announce(visit->store, "");
}

static void claim_jobs(Visit *visit) {
    Batch *batch = visit->batch;
    uint32_t claimed = 0;
    for (Lane lane = 0; lane < LANE_COUNT; lane++) {
        if (batch->wanted[lane])
            batch->claimed_counts[lane] =
                store_claim(visit->store, lane, &batch->claimed[claimed], batch->wanted[lane]);
        claimed += batch->claimed_counts[lane];
    }
    visit->queued -= min_u64(visit->queued, batch->claimed_counts[LANE_PROGRAMS]);
}

// What a failed transaction read is not true.
static void forget_claims(Batch *batch) {
    Job *job = batch->claimed;
    for (Lane lane = 0; lane < LANE_COUNT; lane++)
        for (; batch->claimed_counts[lane]; batch->claimed_counts[lane]--)
            job_free(job++);
    for (uint32_t i = 0; i < batch->lease_count; i++)
        batch->leases[i].is_lost = false;
}

static OperationStatus settle(Visit *visit) {
    DatabaseStatus status = visit->store->status;
    if (status == DATABASE_OK)
        return OPERATION_OK;
    visit->batch->has_failed = true;
    store_recover(visit->store);
    return status == DATABASE_FULL ? OPERATION_DISK_FULL : OPERATION_UNAVAILABLE;
}

// One transaction: the writes from `first` up to `end`, and perhaps the leases and claims.
static bool transact(Visit *visit, Operation *first, const Operation *end, bool with_claims) {
    if (!visit->store->database)
        return false;
    visit->queued = visit->batch->queued;
    visit->free_disk_bytes = store_free_disk_bytes(visit->store);
    store_begin(visit->store);
    for (Operation *operation = first; operation != end; operation = operation->next)
        if (is_write(operation))
            write_operation(visit, operation);
    if (with_claims) {
        keep_leases(visit);
        if (visit->batch->does_upkeep)
            store_requeue_abandoned(visit->store);
        claim_jobs(visit);
    }
    store_commit(visit->store);
    OperationStatus status = settle(visit);
    if (status == OPERATION_OK) {
        visit->batch->queued = visit->queued;
        return true;
    }
    for (Operation *operation = first; operation != end; operation = operation->next)
        if (is_write(operation))
            operation->status = status;
    if (with_claims)
        forget_claims(visit->batch);
    return false;
}

static bool reconnect(Visit *visit) {
    if (!visit->store->database) {
        store_open(visit->store);
        visit->batch->queued = store_count_queued(visit->store);
    }
    OperationStatus status = settle(visit);
    if (status != OPERATION_OK)
        for (Operation *each = visit->batch->operations; each; each = each->next)
            if (each->status == OPERATION_UNAVAILABLE)
                each->status = status;
    return status == OPERATION_OK;
}

static void write_all(Visit *visit) {
    Batch *batch = visit->batch;
    bool has_work = batch->lease_count || batch->does_upkeep;
    for (Lane lane = 0; lane < LANE_COUNT; lane++)
        has_work |= batch->wanted[lane] > 0;
    for (const Operation *operation = batch->operations; operation; operation = operation->next)
        has_work |= is_write(operation);
    if (!has_work || transact(visit, batch->operations, NULL, true) || !reconnect(visit))
        return;
    // Perhaps only the connection was stale, or only one job too large for the disk.
    batch->has_failed = false;
    for (Operation *operation = batch->operations; operation; operation = operation->next)
        if (is_write(operation))
            transact(visit, operation, operation->next, false);
    transact(visit, NULL, NULL, true);
}

static void read_operation(Visit *visit, Operation *operation) {
    Store *store = visit->store;
    uint32_t count = operation->count;
    if (visit->read_bytes >= VISIT_READ_BYTES) {
        operation->status = OPERATION_POSTPONED;
        return;
    }
    if (operation->kind == OPERATION_TALLY) {
        store_tally(store, JOB_JUDGE0, &operation->tallies);
        operation->total = store_size_bytes(store);
    } else if (operation->kind == OPERATION_LIST) {
        count = store_list(store, JOB_JUDGE0, operation->offset, operation->jobs, count);
        operation->total = store_count(store, JOB_JUDGE0);
    }
    uint64_t bytes = 0;
    for (Job *job = operation->jobs; count && bytes <= MAX_READ_BYTES; count--, job++) {
        store_fetch(store, job, operation->wants_requests);
        bytes += job->request.size + job->result.size;
    }
    visit->read_bytes += bytes;
    operation->status = settle(visit);
    if (bytes > MAX_READ_BYTES)
        operation->status = OPERATION_TOO_LARGE;
}

static void do_upkeep(Visit *visit) {
    bool has_more = store_expire(visit->store);
    store_shrink(visit->store);
    visit->batch->needs_more_upkeep = settle(visit) == OPERATION_OK && has_more;
    if (!visit->store->database)
        return;
    uint64_t queued = store_count_queued(visit->store);
    if (settle(visit) == OPERATION_OK)
        visit->batch->queued = queued;
}

static void take_announcement(void *context, const char *id) {
    Batch *batch = context;
    if (strlen(id) == JOB_ID_SIZE - 1)
        buffer_append(&batch->announced_ids, id, JOB_ID_SIZE);
    else
        batch->has_news = true;
}

static bool has_nothing_stored(const Batch *batch, const Store *store) {
    for (const Operation *operation = batch->operations; operation; operation = operation->next)
        if (operation->kind == OPERATION_SUBMIT)
            return false;
    return !store->database && !store_is_postgres(store) && access(store->location, F_OK) != 0;
}

void batch_run(Batch *batch, Store *store) {
    Visit visit = {.batch = batch, .store = store};
    bool is_empty = has_nothing_stored(batch, store);
    for (Operation *operation = batch->operations; operation; operation = operation->next)
        operation->status = is_empty ? OPERATION_OK : OPERATION_UNAVAILABLE;
    if (is_empty)
        return;
    // This also finds out whether the server closed the connection while it was idle.
    if (store->database) {
        store_read_announcements(store, take_announcement, batch);
        if (store->status != DATABASE_OK)
            store_recover(store);
    }
    if (!reconnect(&visit))
        return;
    write_all(&visit);
    for (Operation *operation = batch->operations; operation; operation = operation->next)
        if (!is_write(operation) && store->database)
            read_operation(&visit, operation);
    if (batch->does_upkeep && store->database)
        do_upkeep(&visit);
    if (store->database) {
        store_read_announcements(store, take_announcement, batch);
        settle(&visit);
    }
}
