// Signals that a program sends itself. One that sets no handler calls the builtins `raise` and
// `abort` instead.
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

int __cloche_raise(int number);
void __cloche_abort(void) __attribute__((noreturn));

// Signal n is bit n - 1.
typedef unsigned long Mask;

typedef struct {
    __sighandler_t handler;
    Mask mask;
    int flags;
} Action;

static Action actions[NSIG];
static Mask blocked, pending;

static Mask bit_of(int number) {
    return 1UL << (number - 1);
}

static int refuse(int error) {
    errno = error;
    return -1;
}

static int is_signal(int number) {
    return number > 0 && number < NSIG;
}

static void run_action(int number) {
    Action action = actions[number];
    if (action.handler == SIG_DFL) {
        __cloche_raise(number);
        return;
    }
    if (action.handler == SIG_IGN)
        return;
    Mask before = blocked;
    // sigsetjmp saves no mask here, so blocking a signal during its own handler would lose every
    // later one of a program whose handler leaves by siglongjmp. SA_NODEFER is always in effect.
    blocked |= action.mask & ~bit_of(number);
    if (action.flags & SA_RESETHAND)
        actions[number].handler = SIG_DFL;
    if (action.flags & SA_SIGINFO) {
        siginfo_t information = {.si_signo = number, .si_pid = getpid(), .si_uid = getuid()};
        ((void (*)(int, siginfo_t *, void *))action.handler)(number, &information, NULL);
    } else {
        action.handler(number);
    }
    blocked = before;
}

static void deliver_pending(void) {
    while (pending & ~blocked) {
        int number = __builtin_ctzl(pending & ~blocked) + 1;
        pending &= ~bit_of(number);
        run_action(number);
    }
}

static int send_signal(int number) {
    if (!is_signal(number))
        return number ? refuse(EINVAL) : 0;
    pending |= bit_of(number);
    deliver_pending();
    return 0;
}

int raise(int number) {
    return send_signal(number);
}

int kill(pid_t process, int number) {
    return process == 0 || process == getpid() ? send_signal(number) : refuse(EPERM);
}

void abort(void) {
    if (actions[SIGABRT].handler != SIG_DFL)
        run_action(SIGABRT);
    __cloche_abort();
}

int sigaction(int number, const struct sigaction *action, struct sigaction *previous) {
    if (!is_signal(number) || (action && (number == SIGKILL || number == SIGSTOP)))
        return refuse(EINVAL);
    Action before = actions[number];
    if (action)
        actions[number] = (Action){action->sa_handler, action->sa_mask.__bits[0], action->sa_flags};
    if (previous)
        *previous = (struct sigaction){
            .sa_handler = before.handler, .sa_mask = {{before.mask}}, .sa_flags = before.flags};
    return 0;
}

__sighandler_t signal(int number, __sighandler_t handler) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, previous;
    return sigaction(number, &action, &previous) < 0 ? SIG_ERR : previous.sa_handler;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *previous) {
    Mask before = blocked;
    if (set && how != SIG_BLOCK && how != SIG_UNBLOCK && how != SIG_SETMASK)
        return refuse(EINVAL);
    if (set) {
        Mask given = set->__bits[0] & ~bit_of(SIGKILL) & ~bit_of(SIGSTOP);
        blocked = how == SIG_BLOCK     ? blocked | given
                  : how == SIG_UNBLOCK ? blocked & ~given
                                       : given;
    }
    if (previous)
        *previous = (sigset_t){{before}};
    deliver_pending();
    return 0;
}

int sigpending(sigset_t *set) {
    *set = (sigset_t){{pending}};
    return 0;
}

int sigemptyset(sigset_t *set) {
    *set = (sigset_t){{0}};
    return 0;
}

int sigfillset(sigset_t *set) {
    *set = (sigset_t){{~0UL}};
    return 0;
}

int sigaddset(sigset_t *set, int number) {
    if (!is_signal(number))
        return refuse(EINVAL);
    set->__bits[0] |= bit_of(number);
    return 0;
}

int sigdelset(sigset_t *set, int number) {
    if (!is_signal(number))
        return refuse(EINVAL);
    set->__bits[0] &= ~bit_of(number);
    return 0;
}

int sigismember(const sigset_t *set, int number) {
    return is_signal(number) ? (set->__bits[0] & bit_of(number)) != 0 : refuse(EINVAL);
}
