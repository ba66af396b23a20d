#include "sandbox/pool/nursery.h"

#include "sandbox/pool/worker_link.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Workers share their zygote's address layout and stack canary. A new zygote, after every crash
// and every so many forks, makes whatever an attacker has learnt of them worthless.
enum { FORKS_PER_ZYGOTE = 10000, RESTART_PAUSE_MS = 250, START_PATIENCE_MS = 10000 };

static char *find_worker(Buffer *error) {
    char folder[PATH_MAX] = ".";
    if (uv_exepath(folder, &(size_t){sizeof folder}) == 0 && strrchr(folder, '/'))
        *strrchr(folder, '/') = '\0';
    static const char *const places[] = {"", "/../libexec/cloche"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        Buffer path = {0};
        buffer_format(&path, "%s%s/cloche-worker", folder, places[i]);
        if (!path.failed && access(path.data, X_OK) == 0)
            return path.data;
        buffer_free(&path);
    }
    buffer_format(error, "cloche-worker is neither in %s nor in %s%s; give --worker-path", folder,
                  folder, places[1]);
    return NULL;
}

static void forget_if_dead(Nursery *nursery, ZygoteLink **zygote) {
    if (!*zygote || zygote_state(*zygote) != ZYGOTE_DEAD)
        return;
    buffer_free(&nursery->error);
    buffer_append_text(&nursery->error, zygote_error(*zygote));
    zygote_release(*zygote);
    *zygote = NULL;
}

static void on_zygote_changed(void *context) {
    Nursery *nursery = context;
    forget_if_dead(nursery, &nursery->current);
    forget_if_dead(nursery, &nursery->successor);
    if (nursery->successor && zygote_state(nursery->successor) == ZYGOTE_READY) {
        // The old one lives on until its last worker has finished.
        zygote_release(nursery->current);
        nursery->current = nursery->successor;
        nursery->successor = NULL;
        nursery->fork_count = 0;
        nursery->wants_successor = false;
    }
    if (nursery->observer)
        nursery->observer(nursery->context);
}

static void start_successor(Nursery *nursery) {
    buffer_free(&nursery->error);
    nursery->started_ms = uv_now(nursery->loop);
    nursery->start_count++;
    nursery->successor = zygote_start(nursery->loop, nursery->worker_path, on_zygote_changed,
                                      nursery, &nursery->error);
}

bool nursery_tend(Nursery *nursery) {
    if (nursery->current && !nursery->wants_successor && nursery->fork_count < FORKS_PER_ZYGOTE)
        return false;
    uint64_t age_ms = uv_now(nursery->loop) - nursery->started_ms;
    if (!nursery->successor && age_ms >= RESTART_PAUSE_MS)
        start_successor(nursery);
    else if (nursery->successor && age_ms >= START_PATIENCE_MS)
        zygote_kill(nursery->successor);
    return true;
}

typedef struct {
    bool is_over;
    int wait_status;
} Probe;

static void on_probe_end(void *context, WorkerEnd end) {
    *(Probe *)context = (Probe){true, end.wait_status};
    outcome_destroy(end.outcome);
}

static bool filter_kills(Nursery *nursery) {
    Probe probe = {false, NEVER_STARTED};
    if (worker_start(nursery->loop, nursery->current, ORDER_START_PROBE, on_probe_end, &probe))
        while (!probe.is_over)
            uv_run(nursery->loop, UV_RUN_ONCE);
    if (probe.wait_status == NEVER_STARTED)
        buffer_append_text(&nursery->error, "no worker process could be started");
    else if (!WIFSIGNALED(probe.wait_status) || WTERMSIG(probe.wait_status) != SIGSYS)
        buffer_append_text(&nursery->error,
                           "a forbidden system call did not kill a worker, so seccomp filters do "
                           "not work here, and no program will be run");
    else
        return true;
    return false;
}

bool nursery_open(Nursery *nursery, uv_loop_t *loop, const char *worker_path,
                  ZygoteObserver *observer, void *context) {
    *nursery = (Nursery){.loop = loop};
    nursery->worker_path = worker_path ? strdup(worker_path) : find_worker(&nursery->error);
    if (!nursery->worker_path)
        return false;
    start_successor(nursery);
    while (nursery->successor)
        uv_run(loop, UV_RUN_ONCE);
    if (!nursery->current || !filter_kills(nursery))
        return false;
    nursery->observer = observer;
    nursery->context = context;
    return true;
}

void nursery_close(Nursery *nursery) {
    zygote_release(nursery->current);
    zygote_release(nursery->successor);
    free(nursery->worker_path);
    buffer_free(&nursery->error);
}
