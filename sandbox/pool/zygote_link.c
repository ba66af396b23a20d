#include "sandbox/pool/zygote_link.h"

#include "sandbox/pool/resident.h"
#include "sandbox/record.h"

#include <errno.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FAREWELL_MS = 200 };

typedef struct QueuedOrder {
    Order order;
    int socket; // or -1
    STAILQ_ENTRY(QueuedOrder) link;
} QueuedOrder;

struct ZygoteLink {
    ZygoteState state;
    char error[sizeof(Greeting)];
    pid_t pid;
    int socket;
    uint32_t references, open_handles;
    uint64_t last_worker_id;
    uv_poll_t poll;
    // Orders go out just before the loop sleeps, so that forking never delays a reply.
    uv_prepare_t flusher;
    bool is_blocked;
    STAILQ_HEAD(, QueuedOrder) orders;
    LIST_HEAD(, Inquest) inquests;
    ZygoteObserver *observer;
    void *context;
};

// With no environment, so that no token or database address can reach a worker, and in a process
// group of its own, so that Ctrl-C is for the daemon alone. Returns an errno value.
static int spawn(const char *path, int socket, pid_t *pid) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int error = posix_spawn_file_actions_adddup2(&actions, socket, CHANNEL_FD);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    char *arguments[] = {"cloche-worker", NULL}, *environment[] = {NULL};
    if (!error)
        error = posix_spawn(pid, path, &actions, &attributes, arguments, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void drop_first_order(ZygoteLink *zygote) {
    QueuedOrder *first = STAILQ_FIRST(&zygote->orders);
    STAILQ_REMOVE_HEAD(&zygote->orders, link);
    if (first->socket >= 0)
        close(first->socket);
    free(first);
}

static void end_process(ZygoteLink *zygote) {
    uv_poll_stop(&zygote->poll);
    uv_prepare_stop(&zygote->flusher);
    while (!STAILQ_EMPTY(&zygote->orders))
        drop_first_order(zygote);
    // Given the chance, it reaps its workers before it goes.
    shutdown(zygote->socket, SHUT_WR);
    poll(&(struct pollfd){zygote->socket, POLLRDHUP, 0}, 1, FAREWELL_MS);
    kill(zygote->pid, SIGKILL);
    TEMP_FAILURE_RETRY(waitpid(zygote->pid, NULL, 0));
    zygote->state = ZYGOTE_DEAD;
}

static void conclude(Inquest *inquest, int wait_status) {
    zygote_drop_inquest(inquest);
    inquest->conclude(inquest->context, wait_status);
}

static void declare_dead(ZygoteLink *zygote, const char *reason) {
    snprintf(zygote->error, sizeof zygote->error, "%s", reason);
    end_process(zygote);
    zygote->observer(zygote->context);
    while (!LIST_EMPTY(&zygote->inquests))
        conclude(LIST_FIRST(&zygote->inquests), NEVER_STARTED);
}

static void take_greeting(ZygoteLink *zygote, Greeting *greeting) {
    greeting->error[sizeof greeting->error - 1] = '\0';
    if (strncmp(greeting->version, CLOCHE_VERSION, sizeof greeting->version) != 0) {
        declare_dead(zygote, "cloche-worker is of another version than cloche");
    } else if (greeting->error[0]) {
        declare_dead(zygote, greeting->error);
    } else {
        zygote->state = ZYGOTE_READY;
        zygote->observer(zygote->context);
    }
}

static void take_notice(ZygoteLink *zygote, const Notice *notice) {
    Inquest *inquest = LIST_FIRST(&zygote->inquests);
    while (inquest && inquest->worker_id != notice->worker_id)
        inquest = LIST_NEXT(inquest, link);
    if (inquest)
        conclude(inquest, (int)notice->wait_status);
}

static void receive_message(ZygoteLink *zygote, bool is_broken) {
    union {
        Greeting greeting;
        Notice notice;
    } message;
    ssize_t size = recv(zygote->socket, &message, sizeof message, MSG_DONTWAIT);
    if (size < 0 && (errno == EAGAIN || errno == EINTR) && !is_broken)
        return;
    if (!is_broken && zygote->state == ZYGOTE_STARTING && size == sizeof(Greeting))
        take_greeting(zygote, &message.greeting);
    else if (!is_broken && zygote->state == ZYGOTE_READY && size == sizeof(Notice))
        take_notice(zygote, &message.notice);
    else
        declare_dead(zygote, "cloche-worker ended unexpectedly");
}

static void on_socket(uv_poll_t *poll, int status, int events) {
    ZygoteLink *zygote = poll->data;
    if (events & UV_WRITABLE) {
        zygote->is_blocked = false;
        uv_poll_start(poll, UV_READABLE, on_socket);
    }
    zygote_retain(zygote);
    receive_message(zygote, status < 0);
    zygote_release(zygote);
}

static bool send_order(int control_socket, QueuedOrder *queued) {
    union {
        struct cmsghdr header;
        char space[CMSG_SPACE(sizeof(int))];
    } control = {.space = {0}};
    struct msghdr message = {
        .msg_iov = &(struct iovec){&queued->order, sizeof queued->order},
        .msg_iovlen = 1,
    };
    if (queued->socket >= 0) {
        control.header.cmsg_len = CMSG_LEN(sizeof(int));
        control.header.cmsg_level = SOL_SOCKET;
        control.header.cmsg_type = SCM_RIGHTS;
        memcpy(CMSG_DATA(&control.header), &queued->socket, sizeof(int));
        message.msg_control = &control;
        message.msg_controllen = sizeof control;
    }
    return sendmsg(control_socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL) >= 0;
}

static void flush_orders(uv_prepare_t *flusher) {
    ZygoteLink *zygote = flusher->data;
    while (!zygote->is_blocked && !STAILQ_EMPTY(&zygote->orders)) {
        if (send_order(zygote->socket, STAILQ_FIRST(&zygote->orders))) {
            drop_first_order(zygote);
        } else {
            // An order to end a worker must not be lost: wait for room, or for the zygote's end.
            zygote->is_blocked = true;
            uv_poll_start(&zygote->poll, UV_READABLE | UV_WRITABLE, on_socket);
        }
    }
}

static void queue_order(ZygoteLink *zygote, OrderKind kind, uint64_t worker_id, int socket) {
    QueuedOrder *queued = NEW_RECORD(QueuedOrder);
    *queued = (QueuedOrder){.order = {worker_id, kind}, .socket = socket};
    STAILQ_INSERT_TAIL(&zygote->orders, queued, link);
    if (zygote->state == ZYGOTE_DEAD)
        drop_first_order(zygote);
}

ZygoteLink *zygote_start(uv_loop_t *loop, const char *path, ZygoteObserver *observer, void *context,
                         Buffer *error) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0) {
        buffer_format(error, "cannot make a socket pair: %s", strerror(errno));
        return NULL;
    }
    ZygoteLink *zygote = NEW_RECORD(ZygoteLink);
    *zygote =
        (ZygoteLink){.socket = ends[0], .references = 1, .observer = observer, .context = context};
    int failure = spawn(path, ends[1], &zygote->pid);
    close(ends[1]);
    if (!failure && (failure = -uv_poll_init(loop, &zygote->poll, ends[0]))) {
        kill(zygote->pid, SIGKILL);
        waitpid(zygote->pid, NULL, 0);
    }
    if (failure) {
        buffer_format(error, "cannot start %s: %s", path, strerror(failure));
        close(ends[0]);
        free(zygote);
        return NULL;
    }
    STAILQ_INIT(&zygote->orders);
    uv_prepare_init(loop, &zygote->flusher);
    zygote->poll.data = zygote->flusher.data = zygote;
    zygote->open_handles = 2;
    uv_poll_start(&zygote->poll, UV_READABLE, on_socket);
    uv_prepare_start(&zygote->flusher, flush_orders);
    return zygote;
}

void zygote_retain(ZygoteLink *zygote) {
    zygote->references++;
}

static void on_closed(uv_handle_t *handle) {
    ZygoteLink *zygote = handle->data;
    if (--zygote->open_handles == 0)
        free(zygote);
}

void zygote_release(ZygoteLink *zygote) {
    if (!zygote || --zygote->references)
        return;
    if (zygote->state != ZYGOTE_DEAD)
        end_process(zygote);
    uv_close((uv_handle_t *)&zygote->poll, on_closed);
    uv_close((uv_handle_t *)&zygote->flusher, on_closed);
    close(zygote->socket);
}

ZygoteState zygote_state(const ZygoteLink *zygote) {
    return zygote->state;
}

bool zygote_is_hidden(const ZygoteLink *zygote) {
    return !resident_bytes((uint64_t)zygote->pid);
}

const char *zygote_error(const ZygoteLink *zygote) {
    return zygote->error;
}

void zygote_kill(ZygoteLink *zygote) {
    if (zygote->state == ZYGOTE_DEAD)
        return;
    kill(zygote->pid, SIGKILL);
    // A daemon without CAP_KILL cannot signal a zygote that has changed its user.
    shutdown(zygote->socket, SHUT_RDWR);
}

uint64_t zygote_start_worker(ZygoteLink *zygote, OrderKind kind, int socket) {
    queue_order(zygote, kind, ++zygote->last_worker_id, socket);
    return zygote->last_worker_id;
}

void zygote_end_worker(ZygoteLink *zygote, uint64_t worker_id) {
    queue_order(zygote, ORDER_END, worker_id, -1);
}

void zygote_open_inquest(ZygoteLink *zygote, Inquest *inquest) {
    LIST_INSERT_HEAD(&zygote->inquests, inquest, link);
    queue_order(zygote, ORDER_END_AND_REPORT, inquest->worker_id, -1);
}

void zygote_drop_inquest(Inquest *inquest) {
    LIST_REMOVE(inquest, link);
}
