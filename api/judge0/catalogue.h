// What a Judge0 service says about itself: its languages, statuses and limits.
#pragma once

#include "api/run_request.h"

// Clients choose language ids by this, so it is that of the service whose routes these are.
#define JUDGE0_VERSION "1.13.1"

enum { JUDGE0_BATCH_SIZE = 20, JUDGE0_CALLBACK_TRIES = 3, JUDGE0_CALLBACK_SECONDS = 5 };

// X(NAME, description), in the order of their ids, from 1.
#define JUDGE0_STATUSES(X)                  \
    X(IN_QUEUE, "In Queue")                 \
    X(PROCESSING, "Processing")             \
    X(ACCEPTED, "Accepted")                 \
    X(WRONG_ANSWER, "Wrong Answer")         \
    X(TIME_LIMIT, "Time Limit Exceeded")    \
    X(COMPILE_ERROR, "Compilation Error")   \
    X(SIGSEGV, "Runtime Error (SIGSEGV)")   \
    X(SIGXFSZ, "Runtime Error (SIGXFSZ)")   \
    X(SIGFPE, "Runtime Error (SIGFPE)")     \
    X(SIGABRT, "Runtime Error (SIGABRT)")   \
    X(NONZERO_EXIT, "Runtime Error (NZEC)") \
    X(OTHER_ERROR, "Runtime Error (Other)") \
    X(INTERNAL_ERROR, "Internal Error")     \
    X(FORMAT_ERROR, "Exec Format Error")

typedef enum {
    JUDGE0_NO_STATUS,
#define X(name, ...) JUDGE0_##name,
    JUDGE0_STATUSES(X)
#undef X
        JUDGE0_STATUS_END
} Judge0Status;

typedef struct {
    const Policy *policy;
    bool has_wide_limits; // requests may ask for all that the policy allows
    bool allows_deleting;
    uint64_t queue_limit;
    const char *const *callback_hosts;
    uint32_t callback_host_count;
} Judge0Service;

// A numeric field of a submission.
typedef struct {
    const char *name;
    double usual, least, most;
    bool is_seconds; // else a whole number
} Judge0Limit;

typedef struct {
    Judge0Limit items[8];
} Judge0Limits;

Judge0Limits judge0_limits(const Judge0Service *service);
json_t *judge0_config_info(const Judge0Service *service);

// NULL for a language that is not C.
const char *judge0_language_name(int64_t id);
json_t *judge0_languages(bool says_if_archived);
// NULL for a language that is not C.
json_t *judge0_language_details(int64_t id);

const char *judge0_status_name(Judge0Status status);
json_t *judge0_status(Judge0Status status);
json_t *judge0_statuses(void);
