// A job as it is stored, and the operations on stored jobs.
#pragma once

#include "base/buffer.h"

// The numbers of both enums are in databases: they only grow at the end.
typedef enum { JOB_RUN, JOB_JUDGE, JOB_JUDGE0, JOB_CALLBACK } JobKind;
typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_DONE } JobState;

// Callbacks wait for other people's servers, so they have a line of their own.
typedef enum { LANE_PROGRAMS, LANE_CALLBACKS, LANE_COUNT } Lane;

enum { JOB_ID_SIZE = 37 };

typedef struct {
    char id[JOB_ID_SIZE];
    bool exists; // after a fetch or a removal
    JobKind kind;
    JobState state;
    int64_t attempts;
    int64_t language, outcome; // Judge0's numbers, for its statistics
    int64_t created_ms, finished_ms;
    Buffer request, result;
} Job;

// A version 4 UUID from the kernel's generator: knowing the id is what gives access to a job.
void job_assign_id(Job *job);
// False when the text cannot be an id.
bool job_set_id(Job *job, Bytes text);
Lane job_lane(const Job *job);
void job_free(Job *job);

typedef enum {
    OPERATION_SUBMIT, // all of `jobs` or none; each is queued, or done with its result
    OPERATION_FINISH, // jobs[0] gets its result; jobs[1], if any, is queued by the same commit
    OPERATION_REMOVE,
    OPERATION_FETCH, // fills `jobs` by their ids
    OPERATION_LIST,  // fills up to `count` of `jobs` with Judge0's, newest first, after `offset`
    OPERATION_TALLY, // counts Judge0's jobs into `tallies`
} OperationKind;

typedef enum {
    OPERATION_OK,
    OPERATION_QUEUE_FULL,
    OPERATION_DISK_FULL,
    OPERATION_TOO_LARGE, // the jobs to be read exceed MAX_READ_BYTES together
    OPERATION_UNAVAILABLE,
    OPERATION_POSTPONED, // to the next batch; only the queue sees this
} OperationStatus;

#define MAX_READ_BYTES (384 * MIB)

typedef struct {
    int64_t day; // since 1970, in UTC
    int64_t language, state, outcome, count;
} Tally;

typedef struct Operation Operation;

struct Operation {
    OperationKind kind;
    Job *jobs;
    uint32_t count;
    bool wants_requests;
    uint64_t offset;
    uint64_t wait_ms; // for a fetch of one job to find it done
    void (*done)(Operation *operation);
    void *context;

    OperationStatus status;
    int64_t total;  // Judge0's jobs after a list; the database's bytes after a tally
    Buffer tallies; // of Tally

    // The queue's own.
    Operation *next;
    uint64_t deadline_ms;
};
