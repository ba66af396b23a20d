#include "sandbox/worker/confine.h"

#include "sandbox/protocol.h"

#include <fcntl.h>
#include <grp.h>
#include <linux/capability.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { NOBODY = 65534 };

// Address space that is reserved but holds nothing: the guest's window and what shadows it.
#define RESERVED_ADDRESS_BYTES (16 * GIB)

// Soft and hard alike, so that it cannot be raised again. A lower limit stays.
static bool limit(int resource, uint64_t value) {
    struct rlimit current;
    if (getrlimit(resource, &current) != 0)
        return false;
    value = min_u64(value, current.rlim_max);
    return setrlimit(resource, &(struct rlimit){value, value}) == 0;
}

static bool close_inherited_descriptors(void) {
    for (int fd = 0; fd < CHANNEL_FD; fd++)
        close(fd);
    if (close_range(CHANNEL_FD + 1, ~0U, 0) == 0)
        return true;
    // Kernels before 5.9.
    for (long fd = sysconf(_SC_OPEN_MAX) - 1; fd > CHANNEL_FD; fd--)
        close((int)fd);
    return true;
}

// When the machine runs out of memory, the kernel should end a worker and not the daemon. This is
// only a preference, so a missing /proc is no failure.
static bool volunteer_for_oom_killer(void) {
    int fd = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
    if (fd >= 0) {
        ssize_t written = write(fd, "1000", 4);
        (void)written;
        close(fd);
    }
    return true;
}

static bool leave_directory(void) {
    return chdir("/") == 0;
}

// A root that has no capabilities, or no other user in its namespace, has to stay what it is.
static bool drop_privileges(void) {
    if (geteuid() == 0 && setgroups(0, NULL) == 0 && setresgid(NOBODY, NOBODY, NOBODY) == 0 &&
        setresuid(NOBODY, NOBODY, NOBODY) != 0)
        return false;
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    struct __user_cap_data_struct held[_LINUX_CAPABILITY_U32S_3] = {0}, none[COUNT_OF(held)] = {0};
    if (syscall(SYS_capget, &header, held) != 0)
        return false;
    // A service manager's own filter may forbid capset, so it is only called when there is need.
    return !(held[0].permitted | held[1].permitted) || syscall(SYS_capset, &header, none) == 0;
}

static bool forbid_new_privileges(void) {
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0;
}

// No core file holds a user's program, and no other process of the same user can look inside.
static bool forbid_dumps(void) {
    return limit(RLIMIT_CORE, 0) && prctl(PR_SET_DUMPABLE, 0) == 0;
}

static bool limit_resources(void) {
    return limit(RLIMIT_FSIZE, 0) && limit(RLIMIT_MEMLOCK, 0) && limit(RLIMIT_MSGQUEUE, 0) &&
           limit(RLIMIT_NOFILE, 8) && limit(RLIMIT_STACK, 0);
}

// A service manager signals every process, but the daemon lets running work finish.
static bool ignore_stop_signals(void) {
    return signal(SIGTERM, SIG_IGN) != SIG_ERR && signal(SIGINT, SIG_IGN) != SIG_ERR &&
           signal(SIGHUP, SIG_IGN) != SIG_ERR;
}

// After drop_privileges, which would clear it. If the parent is gone already, the zygote meets the
// end of its control socket.
static bool die_with_parent(void) {
    return prctl(PR_SET_PDEATHSIG, SIGKILL) == 0;
}

const char *confine_zygote(void) {
    static const struct {
        const char *name;
        bool (*take)(void);
    } steps[] = {
        {"close inherited descriptors", close_inherited_descriptors},
        {"set the OOM score", volunteer_for_oom_killer},
        {"leave the working directory", leave_directory},
        {"drop privileges", drop_privileges},
        {"forbid new privileges", forbid_new_privileges},
        {"forbid core dumps", forbid_dumps},
        {"limit resources", limit_resources},
        {"ignore stop signals", ignore_stop_signals},
        {"ask to die with the daemon", die_with_parent},
    };
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (!steps[i].take())
            return steps[i].name;
    return NULL;
}

// This overwrites the control socket, which is the zygote's only other descriptor.
static bool keep_only(int socket) {
    return dup2(socket, CHANNEL_FD) == CHANNEL_FD && close(socket) == 0;
}

bool confine_worker(pid_t zygote, int socket, const struct sock_fprog *filter) {
    return keep_only(socket) && die_with_parent() && getppid() == zygote && filter_load(filter);
}

bool confine_memory(uint64_t bytes) {
    return limit(RLIMIT_DATA, bytes) && limit(RLIMIT_AS, bytes + RESERVED_ADDRESS_BYTES);
}
