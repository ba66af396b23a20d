// Processor features, the segment register, and the signals by which compiled code faults.
#include "vm/jit/host.h"

#include "vm/engines.h"

#ifdef __x86_64__

#include <asm/hwcap2.h>
#include <asm/prctl.h>
#include <cpuid.h>
#include <pthread.h>
#include <signal.h>
#include <sys/auxv.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>

// Signal handlers belong to the process, so this cannot be a machine's. It is written once.
static struct {
    pthread_once_t once;
    bool is_ready;
    Features features;
    struct sigaction earlier_segv, earlier_fpe;
} process = {.once = PTHREAD_ONCE_INIT};

static _Thread_local Runtime *running __attribute__((tls_model("initial-exec")));

static _Noreturn void report_fault(Runtime *runtime) {
    __asm__ volatile("emms");
    if (runtime->fault_site->kind == SITE_DIVISION)
        machine_trap(runtime->machine, runtime->division_fault);
    machine_fault_access(runtime->machine, runtime->fault_address,
                         runtime->fault_site->kind == SITE_WRITE);
}

static uint64_t divisor_of(const Runtime *runtime, const CodeSite *site, const greg_t *registers) {
    static const uint8_t numbers[] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
                                      REG_RSI, REG_RDI, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                      REG_R12, REG_R13, REG_R14, REG_R15};
    uint64_t divisor = runtime->spare[0].u64;
    if (is_register(site->divisor))
        divisor = registers[numbers[site->divisor]];
    else if (site->divisor != SPARE_SLOT)
        memcpy(&divisor, (char *)registers[REG_RSP] + site->divisor - FIRST_SLOT, sizeof divisor);
    return site->is_wide ? divisor : (uint32_t)divisor;
}

static void pass_on(int number, siginfo_t *info, void *context) {
    const struct sigaction *earlier =
        number == SIGFPE ? &process.earlier_fpe : &process.earlier_segv;
    if (earlier->sa_flags & SA_SIGINFO) {
        earlier->sa_sigaction(number, info, context);
    } else if (earlier->sa_handler != SIG_DFL && earlier->sa_handler != SIG_IGN) {
        earlier->sa_handler(number);
    } else if (info->si_code > 0) {
        // The instruction faults again, and the kernel does not let a blocked fault be caught.
        sigaddset(&((ucontext_t *)context)->uc_sigmask, number);
    } else if (earlier->sa_handler == SIG_DFL) {
        sigaction(number, earlier, NULL);
        raise(number);
    }
}

// Returns into report_fault, so that the kernel restores the signal mask first.
static void handle_signal(int number, siginfo_t *info, void *context) {
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    Runtime *runtime = running;
    const CodeSite *site =
        runtime && info->si_code > 0 ? find_site(runtime, registers[REG_RIP], false) : NULL;
    if (!site || (number == SIGFPE) != (site->kind == SITE_DIVISION)) {
        pass_on(number, info, context);
        return;
    }
    Machine *machine = runtime->machine;
    runtime->fault_address = (uint32_t)((uintptr_t)info->si_addr - machine->memory.base);
    // An update of memory that can be read has failed in its write, which is the next site.
    if (site->kind == SITE_READ && site + 1 < runtime->sites + runtime->site_count &&
        site[1].offset == site->offset &&
        memory_readable_bytes(&machine->memory, runtime->fault_address))
        site++;
    if (site->kind == SITE_DIVISION)
        runtime->division_fault =
            divisor_of(runtime, site, registers) ? FAULT_SIGNED_OVERFLOW : FAULT_DIVISION_BY_ZERO;
    runtime->fault_site = site;
    runtime->exit_rsp = registers[REG_RSP];
    machine->fuel = registers[REG_R15] - site->pending;
    registers[REG_RSP] = (registers[REG_RSP] & -16) - 8;
    registers[REG_RDI] = (greg_t)runtime;
    registers[REG_RIP] = (greg_t)report_fault;
}

static Features detect_features(void) {
    unsigned a, b, c, d;
    Features features = {0};
    if (__get_cpuid(1, &a, &b, &c, &d)) {
        features.sse3 = c & bit_SSE3;
        features.sse4 = c & bit_SSE4_1;
        features.popcnt = c & bit_POPCNT;
    }
    features.bmi = __get_cpuid_count(7, 0, &a, &b, &c, &d) && b & bit_BMI && b & bit_BMI2;
    features.lzcnt = __get_cpuid(0x80000001, &a, &b, &c, &d) && c & bit_LZCNT;
    return features;
}

static void prepare_process(void) {
    struct sigaction action = {.sa_sigaction = handle_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    process.features = detect_features();
    process.is_ready = sigaction(SIGSEGV, &action, &process.earlier_segv) == 0 &&
                       sigaction(SIGFPE, &action, &process.earlier_fpe) == 0;
}

const Features *prepare_host(void) {
    pthread_once(&process.once, prepare_process);
    return process.is_ready ? &process.features : NULL;
}

static bool handles(int number) {
    struct sigaction current;
    return sigaction(number, NULL, &current) == 0 && current.sa_sigaction == handle_signal;
}

bool jit_lost_its_handlers(void) {
    return prepare_host() && !(handles(SIGSEGV) && handles(SIGFPE));
}

// Guest accesses would land in the host's own memory if this failed quietly.
static uintptr_t exchange_segment(uintptr_t base) {
    uintptr_t earlier = 0;
    if (getauxval(AT_HWCAP2) & HWCAP2_FSGSBASE)
        __asm__ volatile("rdgsbase %0; wrgsbase %1" : "=&r"(earlier) : "r"(base));
    else if (syscall(SYS_arch_prctl, ARCH_GET_GS, &earlier) != 0 ||
             syscall(SYS_arch_prctl, ARCH_SET_GS, base) != 0)
        __builtin_trap();
    return earlier;
}

void attach_thread(Runtime *runtime) {
    runtime->outer = running;
    running = runtime;
    if (runtime->machine->memory.base)
        runtime->outer_segment = exchange_segment(runtime->machine->memory.base);
}

void detach_thread(Runtime *runtime) {
    running = runtime->outer;
    if (runtime->machine->memory.base)
        exchange_segment(runtime->outer_segment);
}

#else

const Features *prepare_host(void) {
    return NULL;
}

bool jit_lost_its_handlers(void) {
    return false;
}

void attach_thread(Runtime *runtime) {
    (void)runtime;
}

void detach_thread(Runtime *runtime) {
    (void)runtime;
}

#endif
