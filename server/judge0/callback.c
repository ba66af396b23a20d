// A callback job's request is the URL, a NUL, and the JSON to send.
#include "server/judge0/callback.h"

#include "api/judge0/record.h"

#include <string.h>

Judge0View view_of_job(const Job *job) {
    Judge0Status status = job->state == JOB_QUEUED    ? JUDGE0_IN_QUEUE
                          : job->state == JOB_RUNNING ? JUDGE0_PROCESSING
                                                      : (Judge0Status)job->outcome;
    return (Judge0View){job->id,
                        status,
                        job->language,
                        job->created_ms,
                        job->finished_ms,
                        buffer_bytes(&job->request),
                        buffer_bytes(&job->result)};
}

bool make_callback_job(const Job *submission, Job *callback) {
    Bytes url = record_field(buffer_bytes(&submission->request), "callback_url");
    if (!url.data || !url.data[strspn(url.data, " \t\n\v\f\r")])
        return false;
    Judge0View view = view_of_job(submission);
    view.status = (Judge0Status)submission->outcome;
    Buffer request = {0};
    buffer_append(&request, url.data, url.size + 1);
    write_judge0_submission(&request, &view, read_judge0_fields(NULL, NULL), true);
    if (request.failed) {
        buffer_free(&request);
        return false;
    }
    *callback = (Job){.kind = JOB_CALLBACK, .request = request};
    job_assign_id(callback);
    return true;
}

Callback read_callback_job(const Job *callback) {
    Bytes request = buffer_bytes(&callback->request);
    size_t start = min_u64(strlen(request.data) + 1, request.size);
    return (Callback){request.data, {request.data + start, request.size - start}};
}
