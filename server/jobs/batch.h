// One visit to the database. Whatever piled up during the last visit goes in one commit, so a
// burst of jobs costs few waits for the disk.
#pragma once

#include "server/jobs/store.h"

typedef struct {
    char id[JOB_ID_SIZE];
    bool is_lost; // the job was removed, or finished elsewhere
} Lease;

typedef struct {
    Operation *operations; // each gets its status
    Lease *leases;         // to renew
    uint32_t lease_count;
    bool releases_leases; // in place of renewing them
    bool does_upkeep;     // requeues abandoned jobs, expires old ones, counts the queue
    uint32_t wanted[LANE_COUNT];
    uint64_t queue_limit;
    uint64_t queued; // the last count, which the visit brings up to date

    Job *claimed; // has room for all that are wanted
    uint32_t claimed_counts[LANE_COUNT];
    Buffer announced_ids; // JOB_ID_SIZE bytes each: jobs that were finished or removed
    bool has_news;        // jobs were queued somewhere
    bool needs_more_upkeep;
    bool has_failed; // the reason is in the store
} Batch;

// Blocks. An SQLite file that does not exist is created only to submit a job.
void batch_run(Batch *batch, Store *store);
