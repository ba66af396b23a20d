#include "sandbox/worker/zygote.h"

#include "sandbox/worker/confine.h"
#include "sandbox/worker/layout.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REAP_AFTER_MS = 100, REPORT_AFTER_MS = 1 };

// A child is not reaped until it was ordered to end, so its pid cannot pass to another process.
typedef struct {
    uint64_t id;
    pid_t pid;
    bool is_ending, wants_report;
} Child;

typedef struct {
    pid_t pid;
    TaskServer *serve;
    struct sock_fprog filter;
    Workshop workshop;
    uint32_t child_count;
    Child *children; // room for MAX_WORKER_PROCESSES, which workers do not inherit
} Zygote;

static _Noreturn void become_worker(Zygote *zygote, OrderKind kind, int socket) {
    prctl(PR_SET_NAME, "cloche-worker");
    pid_t pid = getpid();
    if (!confine_worker(zygote->pid, socket, &zygote->filter))
        _exit(EXIT_NOT_CONFINED);
    if (kind == ORDER_START_PROBE) {
        open("/", O_RDONLY);
        _exit(EXIT_NOT_CONFINED);
    }
    if (kind == ORDER_START_SPARE)
        workshop_warm_up(&zygote->workshop);
    send_header(FRAME_READY, (uint64_t)pid);
    Task task;
    receive_task(&zygote->workshop, &task);
    if (!confine_memory(task_mapped_bytes(&task)))
        _exit(EXIT_NOT_CONFINED);
    zygote->serve(&zygote->workshop, &task);
    _exit(0);
}

// The C library's fork also resets locks and thread records. A process with one thread has no need
// of that, and each page that it writes to would have to be copied.
static pid_t bare_fork(void) {
    return (pid_t)syscall(SYS_clone, SIGCHLD, NULL, NULL, NULL, NULL);
}

static void start_child(Zygote *zygote, const Order *order, int socket) {
    if (socket < 0)
        return;
    pid_t pid = zygote->child_count < MAX_WORKER_PROCESSES ? bare_fork() : -1;
    if (pid == 0)
        become_worker(zygote, (OrderKind)order->kind, socket);
    if (pid > 0)
        zygote->children[zygote->child_count++] = (Child){.id = order->worker_id, .pid = pid};
    close(socket);
}

static void report(uint64_t id, int wait_status) {
    send(CHANNEL_FD, &(Notice){id, wait_status}, sizeof(Notice), MSG_NOSIGNAL);
}

static void end_child(Zygote *zygote, const Order *order) {
    bool wants_report = order->kind == ORDER_END_AND_REPORT;
    for (uint32_t i = 0; i < zygote->child_count; i++) {
        Child *child = &zygote->children[i];
        if (child->id == order->worker_id) {
            kill(child->pid, SIGKILL);
            child->is_ending = true;
            child->wants_report = wants_report;
            return;
        }
    }
    if (wants_report)
        report(order->worker_id, NEVER_STARTED);
}

// Never waits, since a large process takes long to end. Returns how soon to try again, or -1.
static int reap_children(Zygote *zygote) {
    int again_ms = -1;
    for (uint32_t i = zygote->child_count; i-- > 0;) {
        Child *child = &zygote->children[i];
        int status = 0;
        if (!child->is_ending)
            continue;
        if (waitpid(child->pid, &status, WNOHANG) != 0) {
            if (child->wants_report)
                report(child->id, status);
            *child = zygote->children[--zygote->child_count];
        } else if (again_ms != REPORT_AFTER_MS) {
            again_ms = child->wants_report ? REPORT_AFTER_MS : REAP_AFTER_MS;
        }
    }
    return again_ms;
}

// False when the daemon is gone.
static bool receive_order(Order *order, int *socket) {
    union {
        struct cmsghdr header;
        char space[CMSG_SPACE(sizeof(int))];
    } control;
    struct msghdr message = {
        .msg_iov = &(struct iovec){order, sizeof *order},
        .msg_iovlen = 1,
        .msg_control = &control,
        .msg_controllen = sizeof control,
    };
    if (TEMP_FAILURE_RETRY(recvmsg(CHANNEL_FD, &message, 0)) != sizeof *order)
        return false;
    *socket = -1;
    if (CMSG_FIRSTHDR(&message))
        memcpy(socket, CMSG_DATA(&control.header), sizeof *socket);
    return true;
}

static void obey_orders(Zygote *zygote) {
    for (;;) {
        int again_ms = reap_children(zygote);
        if (poll(&(struct pollfd){CHANNEL_FD, POLLIN, 0}, 1, again_ms) <= 0)
            continue;
        Order order;
        int socket;
        if (!receive_order(&order, &socket))
            return;
        if (order.kind == ORDER_END || order.kind == ORDER_END_AND_REPORT)
            end_child(zygote, &order);
        else
            start_child(zygote, &order, socket);
    }
}

// Reaped here, because a container may have no init process to do it.
static void end_all_children(const Zygote *zygote) {
    for (uint32_t i = 0; i < zygote->child_count; i++)
        kill(zygote->children[i].pid, SIGKILL);
    while (wait(NULL) > 0)
        continue;
}

static const char *prepare(Zygote *zygote) {
    zygote->children = layout_uninherited(MAX_WORKER_PROCESSES * sizeof(Child));
    if (!zygote->children)
        return "reserve memory for the list of workers";
    if (!workshop_open(&zygote->workshop))
        return "reserve memory for the machine";
    if (!filter_build(&zygote->filter))
        return "build the seccomp filter";
    const char *failed_step = confine_zygote();
    if (!failed_step)
        layout_heap();
    return failed_step;
}

static bool greet(const char *failed_step) {
    Greeting greeting = {.version = CLOCHE_VERSION};
    if (failed_step)
        snprintf(greeting.error, sizeof greeting.error, "cannot %s: %s", failed_step,
                 strerror(errno));
    send(CHANNEL_FD, &greeting, sizeof greeting, MSG_NOSIGNAL);
    return !failed_step;
}

static _Noreturn void live(void *serve) {
    Zygote zygote = {.pid = getpid(), .serve = (TaskServer *)serve};
    if (!greet(prepare(&zygote)))
        _exit(1);
    obey_orders(&zygote);
    end_all_children(&zygote);
    _exit(0);
}

int zygote_main(TaskServer *serve) {
    int type = 0;
    if (getsockopt(CHANNEL_FD, SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type}) != 0 ||
        type != SOCK_SEQPACKET) {
        fputs("cloche-worker is started by cloche, not by hand\n", stderr);
        return 2;
    }
    prctl(PR_SET_NAME, "cloche-zygote");
    layout_stack(live, (void *)serve);
    greet("move to a stack of its own");
    return 1;
}
