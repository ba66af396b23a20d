// Job ids and the lifetime of a job's contents.
#include "server/jobs/job.h"

#include <stdlib.h>
#include <string.h>

static const char ID_PATTERN[JOB_ID_SIZE] = "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx";
static const char HEX_DIGITS[] = "0123456789abcdef";

void job_assign_id(Job *job) {
    unsigned char random[JOB_ID_SIZE];
    arc4random_buf(random, sizeof random);
    memcpy(job->id, ID_PATTERN, JOB_ID_SIZE);
    for (size_t i = 0; i < JOB_ID_SIZE; i++) {
        if (ID_PATTERN[i] == 'x')
            job->id[i] = HEX_DIGITS[random[i] % 16];
        else if (ID_PATTERN[i] == 'y')
            job->id[i] = HEX_DIGITS[8 + random[i] % 4];
    }
}

bool job_set_id(Job *job, Bytes text) {
    if (text.size != JOB_ID_SIZE - 1)
        return false;
    for (size_t i = 0; i < text.size; i++) {
        bool is_digit = text.data[i] && strchr(HEX_DIGITS, text.data[i]);
        if (ID_PATTERN[i] == '-' ? text.data[i] != '-' : !is_digit)
            return false;
    }
    memcpy(job->id, text.data, text.size);
    job->id[text.size] = '\0';
    return true;
}

Lane job_lane(const Job *job) {
    return job->kind == JOB_CALLBACK ? LANE_CALLBACKS : LANE_PROGRAMS;
}

void job_free(Job *job) {
    buffer_free(&job->request);
    buffer_free(&job->result);
}
