#include "sandbox/pool/worker_link.h"

#include "sandbox/messages.h"
#include "sandbox/pool/resident.h"
#include "sandbox/record.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// How long the zygote may take over an order, and how long after its time limit a worker may take
// to stop itself and answer.
enum { ZYGOTE_PATIENCE_MS = 10000, GRACE_MS = 1000 };
// Read at a time, and before the loop turns to its other work.
enum { READ_BYTES = 64 * KIB, READS_PER_TURN = 16 };
// An announced size is trusted with no more than this. The rest is allocated as bytes come.
#define MOST_RESERVED_BYTES (16 * MIB)

typedef enum { STARTING, READY, COMPILING, RUNNING, ANSWERING, UNDER_INQUEST } Phase;

struct WorkerLink {
    Phase phase;
    ZygoteLink *zygote;
    Inquest inquest; // holds the worker's id
    int socket;
    uint64_t pid; // only for looking: signals are left to the zygote, which knows when it is reused
    uv_poll_t poll;
    uv_timer_t deadline;
    uint32_t open_handles;
    WorkerObserver *observer;
    void *context;

    const Task *task;
    bool has_begun, has_compiled; // the task
    Frame request;
    size_t sent_bytes;
    FrameHeader header;
    size_t header_bytes;
    Buffer answer;
};

static void on_closed(uv_handle_t *handle) {
    WorkerLink *worker = handle->data;
    if (--worker->open_handles == 0)
        free(worker);
}

static void release(WorkerLink *worker) {
    uv_close((uv_handle_t *)&worker->poll, on_closed);
    uv_close((uv_handle_t *)&worker->deadline, on_closed);
    close(worker->socket);
    buffer_free(&worker->request.copied);
    buffer_free(&worker->answer);
    zygote_release(worker->zygote);
}

// Even a worker that has answered is killed: it may have other plans than to exit.
void worker_discard(WorkerLink *worker) {
    if (worker->phase == UNDER_INQUEST)
        zygote_drop_inquest(&worker->inquest);
    else
        zygote_end_worker(worker->zygote, worker->inquest.worker_id);
    release(worker);
}

static void finish(WorkerLink *worker, Outcome *outcome, bool misbehaved) {
    worker_discard(worker);
    worker->observer(worker->context, (WorkerEnd){outcome, misbehaved, NEVER_STARTED});
}

static void reject(WorkerLink *worker, const char *reason) {
    finish(worker, outcome_of_failure(reason), true);
}

static void on_deadline(uv_timer_t *timer) {
    WorkerLink *worker = timer->data;
    if (worker->phase == STARTING || worker->phase == UNDER_INQUEST) {
        zygote_kill(worker->zygote);
        finish(worker, NULL, false);
    } else if (worker->phase == READY) {
        finish(worker, outcome_of_failure("the service ran out of memory"), false);
    } else if (worker->phase == COMPILING) {
        finish(worker, outcome_of_compile_error("compiling took longer than its time limit"),
               false);
    } else if (worker->phase == RUNNING) {
        finish(worker, outcome_of_limit(FAULT_TIME_LIMIT, "the time limit was reached"), false);
    } else {
        reject(worker, "the worker did not finish its reply");
    }
}

static void enter(WorkerLink *worker, Phase phase, uint64_t limit_ms) {
    worker->phase = phase;
    uv_timer_start(&worker->deadline, on_deadline, limit_ms, 0);
}

static WorkerEnd explain_death(const WorkerLink *worker, int status) {
    WorkerEnd end = {.wait_status = status};
    if (status == NEVER_STARTED || !worker->has_begun)
        return end;
    const char *activity = worker->has_compiled ? "running" : "compiling";
    char reason[160];
    if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NO_MEMORY) {
        snprintf(reason, sizeof reason, "the worker ran out of memory while %s", activity);
    } else if (WIFEXITED(status)) {
        snprintf(reason, sizeof reason, "the worker exited with code %d while %s, with no reply",
                 WEXITSTATUS(status), activity);
    } else if (WTERMSIG(status) == SIGSYS) {
        snprintf(reason, sizeof reason,
                 "the worker was killed for a forbidden system call while %s", activity);
    } else {
        snprintf(reason, sizeof reason, "the worker was killed by SIG%s while %s",
                 sigabbrev_np(WTERMSIG(status)) ?: "?", activity);
    }
    end.outcome = outcome_of_failure(reason);
    end.misbehaved = true;
    return end;
}

static void on_inquest(void *context, int wait_status) {
    WorkerLink *worker = context;
    WorkerEnd end = explain_death(worker, wait_status);
    release(worker);
    worker->observer(worker->context, end);
}

// A worker cannot close its socket, so this is its death.
static void on_hang_up(WorkerLink *worker) {
    if (zygote_state(worker->zygote) == ZYGOTE_DEAD) {
        on_inquest(worker, NEVER_STARTED);
        return;
    }
    uv_poll_stop(&worker->poll);
    enter(worker, UNDER_INQUEST, ZYGOTE_PATIENCE_MS);
    zygote_open_inquest(worker->zygote, &worker->inquest);
}

static void begin_task(WorkerLink *worker) {
    worker->has_begun = true;
    enter(worker, COMPILING, worker->task->compile_ms);
}

// False when the worker has no business to send this now.
static bool take_header(WorkerLink *worker, FrameHeader header) {
    if (header.kind == FRAME_READY && worker->phase == STARTING) {
        worker->pid = header.size;
        worker->phase = READY;
        uv_timer_stop(&worker->deadline);
        if (worker->task)
            begin_task(worker);
        return true;
    }
    if (header.kind == FRAME_COMPILED && !header.size && worker->phase == COMPILING) {
        worker->has_compiled = true;
        enter(worker, RUNNING, task_wall_ms(worker->task) + GRACE_MS);
        return true;
    }
    bool is_working = worker->phase == COMPILING || worker->phase == RUNNING;
    if (header.kind != FRAME_OUTCOME || !is_working || !header.size ||
        header.size > max_outcome_bytes(worker->task))
        return false;
    buffer_reserve(&worker->answer, min_u64(header.size, MOST_RESERVED_BYTES));
    enter(worker, ANSWERING, GRACE_MS + header.size / (8 * KIB));
    return true;
}

static void take_answer(WorkerLink *worker) {
    Outcome *outcome = decode_outcome(worker->task, &worker->answer);
    if (outcome)
        finish(worker, outcome, false);
    else
        reject(worker, "the worker's reply was malformed");
}

// False when the link has ended.
static bool take_bytes(WorkerLink *worker, const char *data, size_t size) {
    while (size && worker->phase != ANSWERING) {
        size_t count = min_u64(size, sizeof worker->header - worker->header_bytes);
        memcpy((char *)&worker->header + worker->header_bytes, data, count);
        data += count;
        size -= count;
        worker->header_bytes = (worker->header_bytes + count) % sizeof worker->header;
        if (!worker->header_bytes && !take_header(worker, worker->header)) {
            reject(worker, "the worker's reply was out of turn or too large");
            return false;
        }
    }
    if (worker->phase != ANSWERING)
        return true;
    buffer_append(&worker->answer, data, min_u64(size, worker->header.size - worker->answer.size));
    if (worker->answer.failed)
        finish(worker, outcome_of_failure("the service ran out of memory"), false);
    else if (worker->answer.size == worker->header.size)
        take_answer(worker);
    else
        return true;
    return false;
}

static void receive_some(WorkerLink *worker, bool is_broken) {
    char bytes[READ_BYTES];
    for (int turn = 0; turn < READS_PER_TURN || is_broken; turn++) {
        ssize_t count = recv(worker->socket, bytes, sizeof bytes, 0);
        if (count < 0 && (errno == EAGAIN || errno == EINTR) && !is_broken)
            return;
        if (count <= 0) {
            // A socket that dies with unread bytes in it resets: the task was never taken in.
            if (count < 0 && errno == ECONNRESET)
                worker->has_begun = false;
            on_hang_up(worker);
            return;
        }
        if (!take_bytes(worker, bytes, (size_t)count) || (count < READ_BYTES && !is_broken))
            return;
    }
}

// True when nothing is left to send. A worker that has died is noticed by the reading side.
static bool send_some(WorkerLink *worker) {
    for (;;) {
        Bytes stretch = frame_stretch(&worker->request, worker->sent_bytes);
        if (!stretch.size)
            return true;
        ssize_t count = send(worker->socket, stretch.data, stretch.size, MSG_NOSIGNAL);
        if (count < 0 && errno == EPIPE)
            worker->has_begun = false;
        if (count < 0)
            return errno != EAGAIN && errno != EINTR;
        worker->sent_bytes += (size_t)count;
        if ((size_t)count < stretch.size)
            return false;
    }
}

static void on_socket(uv_poll_t *poll, int status, int events) {
    WorkerLink *worker = poll->data;
    if ((events & UV_WRITABLE) && send_some(worker))
        uv_poll_start(poll, UV_READABLE, on_socket);
    if (status < 0 || (events & UV_READABLE))
        receive_some(worker, status < 0);
}

WorkerLink *worker_start(uv_loop_t *loop, ZygoteLink *zygote, OrderKind kind,
                         WorkerObserver *observer, void *context) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return NULL;
    WorkerLink *worker = NEW_RECORD(WorkerLink);
    if (uv_poll_init(loop, &worker->poll, ends[0]) != 0) {
        close(ends[0]);
        close(ends[1]);
        free(worker);
        return NULL;
    }
    uv_timer_init(loop, &worker->deadline);
    worker->poll.data = worker->deadline.data = worker;
    worker->open_handles = 2;
    worker->socket = ends[0];
    worker->observer = observer;
    worker->context = context;
    worker->zygote = zygote;
    zygote_retain(zygote);
    worker->inquest = (Inquest){
        .worker_id = zygote_start_worker(zygote, kind, ends[1]),
        .conclude = on_inquest,
        .context = worker,
    };
    uv_poll_start(&worker->poll, UV_READABLE, on_socket);
    enter(worker, STARTING, ZYGOTE_PATIENCE_MS);
    return worker;
}

bool worker_is_ready(const WorkerLink *worker) {
    return worker->phase == READY;
}

uint64_t worker_resident_bytes(const WorkerLink *worker) {
    return resident_bytes(worker->pid);
}

void worker_assign(WorkerLink *worker, const Task *task) {
    worker->task = task;
    if (worker->phase == UNDER_INQUEST)
        return;
    if (!encode_task(&worker->request, task)) {
        // Reported by the timer, because the observer is only ever called from the loop.
        uv_poll_stop(&worker->poll);
        enter(worker, READY, 0);
        return;
    }
    if (worker->phase == READY)
        begin_task(worker);
    if (!send_some(worker))
        uv_poll_start(&worker->poll, UV_READABLE | UV_WRITABLE, on_socket);
}
