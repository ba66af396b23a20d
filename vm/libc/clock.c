// The virtual clock: it starts from the request's, and moves with cycles and with sleep.
#include "vm/libc/state.h"

#include <time.h>

#define NS_PER_SECOND 1000000000ULL
// Keeps the clock from wrapping: about 146 years.
#define MOST_SLEPT_NS (1ULL << 62)
#define UPTIME_NS (1000 * NS_PER_SECOND)

enum {
    CYCLES_PER_NS = 6,
    // Each look at the clock moves it on, so that a loop that waits for it is cheap in cycles.
    POLL_NS = 500,
    READ_CYCLES = 40,
    NS_PER_TICK = 10000000,
};

static uint64_t processor_ns(Machine *machine) {
    machine->libc->polling_ns += POLL_NS;
    return machine_cycles(machine) / CYCLES_PER_NS + machine->libc->polling_ns;
}

static uint64_t elapsed_ns(Machine *machine) {
    return processor_ns(machine) + machine->libc->slept_ns;
}

static void sleep_for(Machine *machine, uint64_t seconds, uint64_t ns) {
    Libc *libc = machine->libc;
    ns += min_u64(seconds, MOST_SLEPT_NS / NS_PER_SECOND) * NS_PER_SECOND;
    libc->slept_ns = min_u64(libc->slept_ns + ns, MOST_SLEPT_NS);
}

// Stores a struct timespec, or with a unit of 1000 ns a struct timeval.
static void store_time(Machine *machine, uint64_t pointer, uint64_t start_seconds, uint64_t ns,
                       uint64_t unit_ns) {
    uint64_t time[2] = {start_seconds + ns / NS_PER_SECOND, ns % NS_PER_SECOND / unit_ns};
    guest_put(machine, pointer, time, sizeof time);
}

BUILTIN(time) {
    uint64_t now = (uint64_t)machine->options.clock + elapsed_ns(machine) / NS_PER_SECOND;
    if (arguments[0].u64)
        guest_store(machine, arguments[0].u64, now, sizeof now);
    result->u64 = now;
}

BUILTIN(clock) {
    result->u64 = processor_ns(machine) / 1000;
}

BUILTIN(clock_gettime) {
    uint32_t clock = arguments[0].u32;
    uint64_t pointer = arguments[1].u64;
    if (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE)
        store_time(machine, pointer, machine->options.clock, elapsed_ns(machine), 1);
    else if (clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID)
        store_time(machine, pointer, 0, processor_ns(machine), 1);
    else if (clock <= CLOCK_BOOTTIME)
        store_time(machine, pointer, 0, UPTIME_NS + elapsed_ns(machine), 1);
    result->i64 = clock <= CLOCK_BOOTTIME ? 0 : fail_with(machine, EINVAL);
}

BUILTIN(clock_getres) {
    bool is_known = arguments[0].u32 <= CLOCK_BOOTTIME;
    if (is_known && arguments[1].u64)
        store_time(machine, arguments[1].u64, 0, 1, 1);
    result->i64 = is_known ? 0 : fail_with(machine, EINVAL);
}

BUILTIN(timespec_get) {
    bool is_known = arguments[1].i32 == TIME_UTC;
    if (is_known)
        store_time(machine, arguments[0].u64, machine->options.clock, elapsed_ns(machine), 1);
    result->i64 = is_known ? TIME_UTC : 0;
}

BUILTIN(gettimeofday) {
    if (arguments[0].u64)
        store_time(machine, arguments[0].u64, machine->options.clock, elapsed_ns(machine), 1000);
    if (arguments[1].u64)
        guest_store(machine, arguments[1].u64, 0, 2 * sizeof(int));
    result->i64 = 0;
}

BUILTIN(times) {
    uint64_t used[4] = {processor_ns(machine) / NS_PER_TICK};
    if (arguments[0].u64)
        guest_put(machine, arguments[0].u64, used, sizeof used);
    result->u64 = (UPTIME_NS + elapsed_ns(machine)) / NS_PER_TICK;
}

BUILTIN(getrusage) {
    uint64_t usage[18] = {0};
    if (arguments[0].i32 == 0) {
        uint64_t ns = processor_ns(machine);
        usage[0] = ns / NS_PER_SECOND;
        usage[1] = ns % NS_PER_SECOND / 1000;
        usage[4] = (machine->program->static_bytes + machine->libc->heap.peak_bytes) / KIB;
    }
    guest_put(machine, arguments[1].u64, usage, sizeof usage);
    result->i64 = 0;
}

BUILTIN(sleep) {
    sleep_for(machine, arguments[0].u32, 0);
    result->i64 = 0;
}

BUILTIN(usleep) {
    sleep_for(machine, 0, arguments[0].u32 * 1000ULL);
    result->i64 = 0;
}

BUILTIN(nanosleep) {
    uint64_t seconds = guest_load_u64(machine, arguments[0].u64);
    uint64_t ns = guest_load_u64(machine, arguments[0].u64 + sizeof seconds);
    bool is_valid = seconds <= INT64_MAX && ns < NS_PER_SECOND;
    if (is_valid)
        sleep_for(machine, seconds, ns);
    result->i64 = is_valid ? 0 : fail_with(machine, EINVAL);
}

const Builtin clock_builtins[] = {
    ROW(time, "l:p", READ_CYCLES, 0),           ROW(clock, "l:", READ_CYCLES, 0),
    ROW(clock_gettime, "i:ip", READ_CYCLES, 0), ROW(clock_getres, "i:ip", READ_CYCLES, 0),
    ROW(timespec_get, "i:pi", READ_CYCLES, 0),  ROW(gettimeofday, "i:pp", READ_CYCLES, 0),
    ROW(times, "l:p", READ_CYCLES, 0),          ROW(getrusage, "i:ip", 80, 0),
    ROW(sleep, "u:u", READ_CYCLES, 0),          ROW(usleep, "i:u", READ_CYCLES, 0),
    ROW(nanosleep, "i:pp", READ_CYCLES, 0),     END_OF_TABLE,
};
