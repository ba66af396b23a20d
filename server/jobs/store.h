// Jobs in a database, whichever it is. Every call blocks, and one thread uses a store at a time.
//
// The first failure sticks: later calls do nothing until store_recover, so a caller can do a whole
// transaction and look at `status` once.
#pragma once

#include "server/jobs/database.h"
#include "server/jobs/job.h"

typedef struct {
    const char *location; // a path, or a postgresql:// URL
    uint64_t lease_ms, keep_ms;
    Database *database; // NULL until opened, and after the connection was lost
    DatabaseStatus status;
    Buffer error;
} Store;

bool store_is_postgres(const Store *store);
void store_open(Store *store);
void store_close(Store *store);
// After a failure: rolls back, or drops a lost connection. The reason stays in `error`.
void store_recover(Store *store);

void store_begin(Store *store);
// What was written is on disk once this has succeeded.
void store_commit(Store *store);

// Harmless to repeat, as after a commit whose answer was lost. Of the job's two times only the
// difference counts; both are then set by the database's clock.
void store_insert(Store *store, Job *job);
// False when the job is gone or already has a result, which it then keeps.
bool store_finish(Store *store, const Job *job);
bool store_remove(Store *store, const char *id);

// Leases the oldest queued jobs, with their requests. Returns how many.
uint32_t store_claim(Store *store, Lane lane, Job *jobs, uint32_t most);
// False when the job is gone or done, so that running it is pointless.
bool store_renew(Store *store, const char *id);
// Gives a job back without counting the attempt.
void store_release(Store *store, const char *id);
void store_requeue_abandoned(Store *store);
// Removes some of the expired jobs. True when there may be more.
bool store_expire(Store *store);
// Gives unused space back to the disk. Outside a transaction.
void store_shrink(Store *store);

uint64_t store_count_queued(Store *store);
uint64_t store_free_disk_bytes(Store *store);
void store_fetch(Store *store, Job *job, bool wants_request);
// Sets only the ids. Returns how many.
uint32_t store_list(Store *store, JobKind kind, uint64_t offset, Job *jobs, uint32_t most);
int64_t store_count(Store *store, JobKind kind);
void store_tally(Store *store, JobKind kind, Buffer *tallies);
int64_t store_size_bytes(Store *store);

// Tells every replica, at the commit, that this job is done, or with "" that jobs were queued.
void store_announce(Store *store, const char *id);
void store_read_announcements(Store *store, void (*visit)(void *context, const char *id),
                              void *context);
// Readable when there may be announcements; -1 if there never are.
int store_announcement_socket(Store *store);
