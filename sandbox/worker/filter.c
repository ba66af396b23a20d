// Any call that is not in this table, and any call made for another architecture, kills the worker.
#include "sandbox/worker/filter.h"

#include "sandbox/protocol.h"

#include <errno.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    int call;
    struct scmp_arg_cmp conditions[2]; // all have to hold; an unused one is zero
} Rule;

// clang-format off
#define IS(argument, value) {argument, SCMP_CMP_EQ, value, 0}
// The upper half of an `int` argument's register is not defined, and the kernel ignores it.
#define INT_IS(argument, value) {argument, SCMP_CMP_MASKED_EQ, UINT32_MAX, value}
#define WITHIN(argument, bits) {argument, SCMP_CMP_MASKED_EQ, UINT32_MAX & ~(uint64_t)(bits), 0}

// No file, nothing shared with another process, and nothing that RLIMIT_DATA does not count.
#define OPTIONAL_MAP_FLAGS (MAP_FIXED | MAP_FIXED_NOREPLACE | MAP_NORESERVE | MAP_POPULATE | MAP_STACK)
#define PRIVATE_MEMORY(argument) \
    {argument, SCMP_CMP_MASKED_EQ, UINT32_MAX & ~(uint64_t)OPTIONAL_MAP_FLAGS, MAP_PRIVATE | MAP_ANONYMOUS}

static const Rule allowed_calls[] = {
    {SCMP_SYS(read), {INT_IS(0, CHANNEL_FD)}},                    // the task
    {SCMP_SYS(write), {INT_IS(0, CHANNEL_FD)}},                   // the outcome
    {SCMP_SYS(mmap), {WITHIN(2, PROT_READ | PROT_WRITE), PRIVATE_MEMORY(3)}}, // malloc, guest memory
    {SCMP_SYS(mremap), {WITHIN(3, MREMAP_MAYMOVE)}},              // realloc
    {SCMP_SYS(munmap), {{0}}},                                    // free
    {SCMP_SYS(mprotect), {WITHIN(2, PROT_READ | PROT_WRITE)}},    // growing the guest's heap
    {SCMP_SYS(mprotect), {INT_IS(2, PROT_READ | PROT_EXEC)}},     // the JIT's code: never writable too
    {SCMP_SYS(madvise), {INT_IS(2, MADV_DONTNEED)}},              // clearing memory for a replay
    {SCMP_SYS(madvise), {INT_IS(2, MADV_HUGEPAGE)}},              // large arrays
    {SCMP_SYS(madvise), {INT_IS(2, MADV_NOHUGEPAGE)}},            // and their edges
    {SCMP_SYS(madvise), {INT_IS(2, MADV_POPULATE_WRITE)}},        // many page faults in one
    {SCMP_SYS(prlimit64), {INT_IS(0, 0), INT_IS(1, RLIMIT_DATA)}}, // lowering its own limits to the
    {SCMP_SYS(prlimit64), {INT_IS(0, 0), INT_IS(1, RLIMIT_AS)}},  // task's; it cannot raise them
    {SCMP_SYS(clock_gettime), {INT_IS(0, CLOCK_MONOTONIC)}},      // the time limit
    {SCMP_SYS(clock_gettime), {INT_IS(0, CLOCK_THREAD_CPUTIME_ID)}}, // likewise
    {SCMP_SYS(rt_sigreturn), {{0}}},                              // leaving the JIT's fault handler
    {SCMP_SYS(rt_sigprocmask), {{0}}},                            // likewise, by a jump
    {SCMP_SYS(exit_group), {{0}}},                                // the end
};
// clang-format on

static int add_rules(scmp_filter_ctx filter) {
    int error = seccomp_attr_set(filter, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_KILL_PROCESS);
    for (size_t i = 0; !error && i < COUNT_OF(allowed_calls); i++) {
        const Rule *rule = &allowed_calls[i];
        unsigned count = (rule->conditions[0].op != 0) + (rule->conditions[1].op != 0);
        error = seccomp_rule_add_exact_array(filter, SCMP_ACT_ALLOW, rule->call, count,
                                             rule->conditions);
    }
    return error;
}

// libseccomp 2.5 exports only to a descriptor. A pipe holds the longest filter that there can be.
static int export_program(scmp_filter_ctx filter, struct sock_fprog *program) {
    int ends[2];
    if (pipe(ends) != 0)
        return -errno;
    int error = seccomp_export_bpf(filter, ends[1]);
    close(ends[1]);
    size_t capacity = BPF_MAXINSNS * sizeof(struct sock_filter);
    program->filter = malloc(capacity);
    ssize_t size = program->filter ? read(ends[0], program->filter, capacity) : -1;
    close(ends[0]);
    if (error || size <= 0)
        return error ? error : -EIO;
    program->len = (unsigned short)((size_t)size / sizeof(struct sock_filter));
    return 0;
}

bool filter_build(struct sock_fprog *program) {
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_KILL_PROCESS);
    if (!filter) {
        errno = ENOSYS;
        return false;
    }
    int error = add_rules(filter);
    if (!error)
        error = export_program(filter, program);
    seccomp_release(filter);
    errno = -error;
    return !error;
}

bool filter_load(const struct sock_fprog *program) {
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, program) == 0;
}
