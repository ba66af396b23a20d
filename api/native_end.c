// Translates statuses and faults into signals and one-line messages.
#include "api/native_end.h"

#include <signal.h>

int native_signal(const Outcome *outcome) {
    int signal = outcome->run.fault.signal;
    switch (outcome->run.status) {
    case STATUS_CYCLE_LIMIT:
    case STATUS_TIME_LIMIT:
    case STATUS_MEMORY_LIMIT:
        return SIGKILL;
    case STATUS_OUTPUT_LIMIT:
        return SIGXFSZ;
    case STATUS_RUNTIME_ERROR:
        // A fault that only checked mode sees is a sanitizer's report, which ends in abort().
        return signal > 0 && signal < NSIG ? signal : SIGABRT;
    default:
        return 0;
    }
}

const char *native_signal_name(int signal) {
#define NAME(signal) [signal] = #signal
    static const char *const names[NSIG] = {
        NAME(SIGHUP),  NAME(SIGINT),  NAME(SIGQUIT), NAME(SIGILL),  NAME(SIGTRAP), NAME(SIGABRT),
        NAME(SIGBUS),  NAME(SIGFPE),  NAME(SIGKILL), NAME(SIGUSR1), NAME(SIGSEGV), NAME(SIGUSR2),
        NAME(SIGPIPE), NAME(SIGALRM), NAME(SIGTERM), NAME(SIGXCPU), NAME(SIGXFSZ), NAME(SIGSYS)};
#undef NAME
    return signal > 0 && signal < NSIG && names[signal] ? names[signal] : "SIGKILL";
}

void write_end_message(Buffer *text, const Outcome *outcome) {
    const Fault *fault = &outcome->run.fault;
    switch (outcome->run.status) {
    case STATUS_EXITED:
        if (outcome->run.exit_code)
            buffer_format(text, "Exited with error status %d", outcome->run.exit_code);
        return;
    case STATUS_CYCLE_LIMIT:
    case STATUS_TIME_LIMIT:
        buffer_append_text(text, "Time limit exceeded");
        return;
    case STATUS_INTERNAL_ERROR:
        buffer_append_text(text, outcome->failure ? outcome->failure : "Internal error");
        return;
    case STATUS_MEMORY_LIMIT:
        buffer_append_text(text, "Memory limit exceeded: ");
        break;
    case STATUS_OUTPUT_LIMIT:
        buffer_append_text(text, "Output limit exceeded: ");
        break;
    case STATUS_RUNTIME_ERROR:
        buffer_format(text, "%s: ", fault_kind_name(fault->kind));
        break;
    default:
        return;
    }
    buffer_append_text(text, fault->message ? fault->message : "");
    if (fault->backtrace.count)
        buffer_format(text, " (%s, line %u)", fault->backtrace.items[0].file,
                      fault->backtrace.items[0].line);
}
