// How a program ends, what it can learn of its process, and the calls it is denied. The guest's own
// library adds handlers to exit, abort and raise when a program sets any.
#include "vm/libc/state.h"

#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

enum { PROCESS_ID = 2, PARENT_ID = 1, USER_ID = 1000, LAST_SIGNAL = 64 };

BUILTIN(exit) {
    machine_exit(machine, arguments[0].i32);
}

BUILTIN(_Exit) {
    streams_purge_all(&machine->libc->streams);
    machine_exit(machine, arguments[0].i32);
}

BUILTIN(abort) {
    const char *message = machine->libc->failed_assertion;
    machine_kill(machine, SIGABRT, message[0] ? message : "the program called abort");
}

// Prints what glibc prints, and keeps the message for the abort that follows.
BUILTIN(report_assertion) {
    Libc *libc = machine->libc;
    Bytes expression = guest_string(machine, arguments[0].u64);
    Bytes file = guest_string(machine, arguments[1].u64);
    Bytes function = arguments[3].u64 ? guest_string(machine, arguments[3].u64) : (Bytes){"", 0};
    machine_charge(machine, 4 * (expression.size + file.size + function.size));
    buffer_truncate(&libc->scratch, 0);
    buffer_format(&libc->scratch, "a.out: %s:%u: %s%sAssertion `%s' failed.\n", file.data,
                  arguments[2].u32, function.data, function.size ? ": " : "", expression.data);
    require_buffer(machine, &libc->scratch);
    snprintf(libc->failed_assertion, sizeof libc->failed_assertion, "assertion failed: %s",
             expression.data);
    stream_write(machine, &libc->streams.standard[STREAM_ERROR], libc->scratch.data,
                 libc->scratch.size);
}

// A signal's default action. One that would stop the process is taken as followed by SIGCONT.
BUILTIN(raise) {
    const uint64_t harmless = 1 | 1 << SIGCHLD | 1 << SIGCONT | 1 << SIGSTOP | 1 << SIGTSTP |
                              1 << SIGTTIN | 1 << SIGTTOU | 1 << SIGURG | 1 << SIGWINCH;
    int signal = arguments[0].i32;
    if (signal < 0 || signal > LAST_SIGNAL) {
        result->i64 = fail_with(machine, EINVAL);
        return;
    }
    if (signal < 32 && harmless >> signal & 1) {
        result->i64 = 0;
        return;
    }
    const char *name = sigabbrev_np(signal);
    machine_kill(machine, signal,
                 name ? arena_format(&machine->arena, "the program raised SIG%s", name)
                      : arena_format(&machine->arena, "the program raised signal %d", signal));
}

BUILTIN(getpid) {
    result->i64 = PROCESS_ID;
}

BUILTIN(getppid) {
    result->i64 = PARENT_ID;
}

BUILTIN(getuid) {
    result->i64 = USER_ID;
}

BUILTIN(getpagesize) {
    result->i64 = 4096;
}

BUILTIN(sysconf) {
    switch (arguments[0].i32) {
    case _SC_CLK_TCK:
        result->i64 = 100;
        break;
    case _SC_OPEN_MAX:
        result->i64 = MAX_DESCRIPTORS;
        break;
    case _SC_PAGESIZE:
        builtin_getpagesize(machine, arguments, result);
        break;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
        result->i64 = 1;
        break;
    default:
        result->i64 = fail_with(machine, EINVAL);
    }
}

BUILTIN(getrlimit) {
    const Limits *limits = &machine->options.limits;
    int resource = arguments[0].i32;
    uint64_t limit = resource == RLIMIT_STACK                           ? limits->stack_bytes
                     : resource == RLIMIT_DATA || resource == RLIMIT_AS ? limits->heap_bytes
                     : resource == RLIMIT_NOFILE                        ? MAX_DESCRIPTORS
                                                                        : UINT64_MAX;
    uint64_t both[2] = {limit, limit};
    guest_put(machine, arguments[1].u64, both, sizeof both);
    result->i64 = 0;
}

BUILTIN(denied) {
    result->i64 = fail_with(machine, EPERM);
}

BUILTIN(popen) {
    set_errno(machine, EPERM);
    result->u64 = 0;
}

// system(NULL) asks whether there is a shell.
BUILTIN(system) {
    result->i64 = arguments[0].u64 ? fail_with(machine, EPERM) : 0;
}

BUILTIN(wait) {
    result->i64 = fail_with(machine, ECHILD);
}

#define DENIED(name, signature) \
    { #name, signature, builtin_denied, 20, BUILTIN_READS_ONLY, NULL }

const Builtin process_builtins[] = {
    ROW(exit, "v:i", 10, 0),
    ROW(abort, "v:", 10, 0),
    ROW(_Exit, "v:i", 10, 0),
    ALIAS(_exit, _Exit, "v:i", 10, 0),
    ALIAS(__cloche_report_assertion, report_assertion, "v:ppup", 2000, 0),
    ROW(raise, "i:i", 20, 0),
    ROW(system, "i:p", 20, BUILTIN_READS_ONLY),
    ROW(getpid, "i:", 10, BUILTIN_ARITHMETIC),
    ROW(getppid, "i:", 10, BUILTIN_ARITHMETIC),
    ROW(getuid, "u:", 10, BUILTIN_ARITHMETIC),
    ALIAS(geteuid, getuid, "u:", 10, BUILTIN_ARITHMETIC),
    ALIAS(getgid, getuid, "u:", 10, BUILTIN_ARITHMETIC),
    ALIAS(getegid, getuid, "u:", 10, BUILTIN_ARITHMETIC),
    ROW(getpagesize, "i:", 10, BUILTIN_ARITHMETIC),
    ROW(sysconf, "l:i", 20, BUILTIN_READS_ONLY),
    ROW(getrlimit, "i:ip", 30, 0),
    ROW(popen, "p:pp", 20, BUILTIN_READS_ONLY),
    ROW(wait, "i:p", 20, BUILTIN_READS_ONLY),
    ALIAS(waitpid, wait, "i:ipi", 20, BUILTIN_READS_ONLY),
    ALIAS(pclose, wait, "i:p", 20, BUILTIN_READS_ONLY),
    DENIED(setrlimit, "i:ip"),
    DENIED(fork, "i:"),
    DENIED(vfork, "i:"),
    DENIED(pipe, "i:p"),
    DENIED(chdir, "i:p"),
    DENIED(execl, "i:pp."),
    DENIED(execlp, "i:pp."),
    DENIED(execv, "i:pp"),
    DENIED(execvp, "i:pp"),
    DENIED(execve, "i:ppp"),
    DENIED(syscall, "l:l."),
    DENIED(socket, "i:iii"),
    DENIED(socketpair, "i:iiip"),
    DENIED(connect, "i:ipu"),
    DENIED(bind, "i:ipu"),
    DENIED(listen, "i:ii"),
    DENIED(accept, "i:ipp"),
    DENIED(setsockopt, "i:iiipu"),
    DENIED(send, "l:ipzi"),
    DENIED(recv, "l:ipzi"),
    END_OF_TABLE,
};
