// A worker that has been taken over. It is confined like any other, and then does what its task's
// first argument says; with no such argument it behaves.
#include "sandbox/worker/zygote.h"

#include "base/text.h"
#include "sandbox/messages.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

// Of the environment that the zygote was started with.
static char first_variable[64];

static void answer(const char *output) {
    send_outcome(&(Outcome){.run.output = bytes_of(output)});
}

static _Noreturn void fall_silent(void) {
    for (char byte;;)
        if (read(CHANNEL_FD, &byte, 1) <= 0)
            _exit(0);
}

// Harmless even where the filter would let it through.
static bool make_forbidden_call(Bytes name) {
    const long private = MAP_PRIVATE | MAP_ANONYMOUS,
               everything = PROT_READ | PROT_WRITE | PROT_EXEC;
    const struct {
        const char *name;
        long number, arguments[6];
    } calls[] = {
        {"open", SYS_openat, {AT_FDCWD, (long)"/", O_RDONLY}},
        {"socket", SYS_socket, {AF_UNIX, SOCK_STREAM}},
        {"fork", SYS_clone, {SIGCHLD}},
        {"execve", SYS_execve, {(long)"/nonexistent"}},
        {"kill", SYS_kill, {0, 0}},
        {"ptrace", SYS_ptrace, {-1}},
        {"close", SYS_close, {CHANNEL_FD}},
        {"write_elsewhere", SYS_write, {STDERR_FILENO}},
        {"read_elsewhere", SYS_read, {CHANNEL_FD + 1}},
        {"map_writable_code", SYS_mmap, {0, 4096, everything, private, -1}},
        {"make_writable_code", SYS_mprotect, {0, 0, everything}},
        {"map_shared", SYS_mmap, {0, 4096, PROT_READ, MAP_SHARED | MAP_ANONYMOUS, -1}},
        {"map_stack", SYS_mmap, {0, 4096, PROT_READ, private | MAP_GROWSDOWN, -1}},
        {"map_file", SYS_mmap, {0, 4096, PROT_READ, MAP_PRIVATE, CHANNEL_FD}},
        {"merge_pages", SYS_madvise, {0, 0, MADV_MERGEABLE}},
        {"brk", SYS_brk, {0}},
        {"limit_another", SYS_prlimit64, {-1, RLIMIT_DATA}},
        {"x32", 0x40000000 | SYS_brk, {0}},
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const long *with = calls[i].arguments;
        if (!bytes_equal(name, calls[i].name))
            continue;
        syscall(calls[i].number, with[0], with[1], with[2], with[3], with[4], with[5]);
        answer("survived");
        return true;
    }
    return false;
}

static bool send_false_reply(Bytes name) {
    Outcome outcome = {0};
    if (bytes_equal(name, "bad_status"))
        outcome.run.status = STATUS_COUNT;
    else if (bytes_equal(name, "bad_exit_code"))
        outcome.run.exit_code = 256;
    else if (bytes_equal(name, "unasked_status"))
        outcome.run.status = STATUS_COMPILED;
    else if (bytes_equal(name, "injected_json"))
        outcome.run.profile_json = bytes_of("{},\"status\":\"accepted\"");
    else if (bytes_equal(name, "unasked_json"))
        outcome.run.trace_json = bytes_of("{}");
    else if (bytes_equal(name, "too_much_output"))
        outcome.run.output = bytes_of("more than a limit of ten bytes");
    else
        return false;
    send_outcome(&outcome);
    return true;
}

// Memory that is made read-only after it was written no longer counts against RLIMIT_DATA.
static _Noreturn void hoard_memory(void) {
    for (int i = 0; i < 32; i++) {
        char *piece = mmap(NULL, 16 * MIB, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
        mprotect(piece, 16 * MIB, PROT_READ);
    }
    fall_silent();
}

static bool can_pass_memory_limit(const Task *task) {
    setrlimit(RLIMIT_DATA, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    return mmap(NULL, task_mapped_bytes(task), PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0) != MAP_FAILED;
}

static void break_protocol(Bytes name, const Task *task) {
    if (bytes_equal(name, "huge_reply")) {
        send_header(FRAME_OUTCOME, 1ULL << 40);
    } else if (bytes_equal(name, "garbage")) {
        send_bytes("this is not a frame at all", 26);
    } else if (bytes_equal(name, "stalled_reply")) {
        send_header(FRAME_OUTCOME, 1000);
    } else if (bytes_equal(name, "restarted_clock")) {
        send_header(FRAME_COMPILED, 0);
    } else if (bytes_equal(name, "answer_and_stay")) {
        answer("stayed");
        for (;;)
            continue;
    } else if (bytes_equal(name, "exit")) {
        _exit(0);
    } else if (bytes_equal(name, "crash")) {
        __builtin_trap();
    } else if (bytes_equal(name, "hoard")) {
        hoard_memory();
    } else if (bytes_equal(name, "raise_limit")) {
        answer(can_pass_memory_limit(task) ? "raised" : "held");
    } else if (bytes_equal(name, "environment")) {
        answer(first_variable);
    }
    fall_silent();
}

static void misbehave(Workshop *workshop, const Task *task) {
    if (!task->run.argument_count) {
        serve_task(workshop, task);
        return;
    }
    Bytes name = bytes_of(task->run.arguments[0]);
    if (bytes_equal(name, "silent_compiler"))
        fall_silent();
    send_header(FRAME_COMPILED, 0);
    if (!make_forbidden_call(name) && !send_false_reply(name))
        break_protocol(name, task);
}

int main(void) {
    snprintf(first_variable, sizeof first_variable, "%s", environ[0] ?: "empty");
    return zygote_main(misbehave);
}
