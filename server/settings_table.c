// The flags, their defaults and their help, in the order that --help shows them.
#include "server/settings.h"

#include "vm/memory.h"

Settings default_settings(void) {
    return (Settings){
        .policy = DEFAULT_POLICY,
        .queue = 10000,
        .host = "127.0.0.1",
        .port = 8080,
        .max_body = 128 * MIB,
        .connections = 10000,
        .idle_seconds = 30,
        .request_seconds = 120,
        .drain_seconds = 60,
        .max_jobs = 100000,
        .keep_seconds = 86400,
        .lease_seconds = 15,
        .clock = CLOCK_NOT_GIVEN,
        .trace_steps = DEFAULT_TRACE_STEPS,
    };
}

#define RUNNERS (FOR_RUN | FOR_JUDGE)
#define COMPILERS (FOR_RUN | FOR_JUDGE | FOR_COMPILE | FOR_DUMP)
#define EVERY (FOR_SERVE | COMPILERS)

#define MAX_CYCLES (1ULL << 53)
#define MAX_OUTPUT_BYTES GIB
#define DAY_SECONDS 86400ULL

// The help may be followed by further members.
#define ROW(flag, used_by, type, member, value, ...)                                    \
    {                                                                                   \
        .name = flag, .commands = used_by, .kind = SETTING_##type,                      \
        .offset = offsetof(Settings, member), .value_name = value, .help = __VA_ARGS__, \
    }

// clang-format off
const Setting setting_table[] = {
    ROW("host", FOR_SERVE, TEXT, host, "ADDRESS", "address to listen on"),
    ROW("port", FOR_SERVE, NUMBER, port, "N", "port to listen on; 0 picks a free one", .most = 65535),
    ROW("workers", FOR_SERVE | FOR_JUDGE, NUMBER, workers, "N", "runs at once (default: twice the processors)", .least = 1, .most = MAX_WORKERS),
    ROW("token", FOR_SERVE, LIST, tokens, "TOKEN", "require this bearer token; may be repeated", .is_secret = true),
    ROW("token-file", FOR_SERVE, TEXT, token_file, "FILE", "read tokens, one a line"),
    ROW("cors-origin", FOR_SERVE, LIST, cors_origins, "ORIGIN", "let this site's pages call the API, or * for all; may be repeated"),
    ROW("lessons", FOR_SERVE, TEXT, lessons_directory, "FOLDER", "add the Markdown lessons in this folder to the tutorial"),
    ROW("tls-cert", FOR_SERVE, TEXT, tls_cert, "FILE", "serve HTTPS with this PEM certificate chain"),
    ROW("tls-key", FOR_SERVE, TEXT, tls_key, "FILE", "and this PEM key"),
    ROW("rate-limit", FOR_SERVE, NUMBER, rate_limit, "N", "requests a minute for each token or address (default: no limit)", .most = 60000000),
    ROW("rate-burst", FOR_SERVE, NUMBER, rate_burst, "N", "how many of them may come at once (default: all)", .least = 1, .most = 60000000),
    ROW("trust-proxy", FOR_SERVE, SWITCH, trust_proxy, NULL, "take the client's address from X-Forwarded-For"),
    ROW("quiet", FOR_SERVE, SWITCH, quiet, NULL, "log no line for each request"),
    ROW("queue", FOR_SERVE, NUMBER, queue, "N", "runs that may wait for a worker", .most = 1000000),
    ROW("connections", FOR_SERVE, NUMBER, connections, "N", "open connections", .least = 1, .most = 1000000),
    ROW("memory", FOR_SERVE, SIZE, memory, "SIZE", "for all running workers (default: 3/4 of the machine's)", .least = 1),
    ROW("request-memory", FOR_SERVE, SIZE, request_memory, "SIZE", "for bodies and replies (default: 1/8 of the machine's, at most 2G)", .least = 1),
    ROW("idle-seconds", FOR_SERVE, NUMBER, idle_seconds, "N", "close a connection that is silent, or sends no whole headers, for this long", .least = 1, .most = DAY_SECONDS),
    ROW("request-seconds", FOR_SERVE, NUMBER, request_seconds, "N", "time to send a body, and to read a reply", .least = 1, .most = DAY_SECONDS),
    ROW("drain-seconds", FOR_SERVE, NUMBER, drain_seconds, "N", "time for running work to finish after SIGTERM", .most = DAY_SECONDS),

    ROW("database", FOR_SERVE, TEXT, database, "PATH|URL", "keep jobs in this SQLite file or at this postgresql:// URL (default: $XDG_STATE_HOME/cloche/jobs.db)", .is_secret = true),
    ROW("max-jobs", FOR_SERVE, NUMBER, max_jobs, "N", "jobs that may be queued", .most = 1000000000),
    ROW("keep-seconds", FOR_SERVE, NUMBER, keep_seconds, "N", "how long a job's result is kept", .least = 1, .most = 36500 * DAY_SECONDS),
    ROW("lease-seconds", FOR_SERVE, NUMBER, lease_seconds, "N", "how soon the jobs of a replica that died are queued again", .least = 1, .most = DAY_SECONDS),
    ROW("callback-host", FOR_SERVE, LIST, callback_hosts, "HOST[:PORT]", "let Judge0's callbacks go to this host; may be repeated"),
    ROW("admin-token", FOR_SERVE, TEXT, admin_token, "TOKEN", "Judge0's X-Auth-User, for listing and deleting submissions", .is_secret = true),
    ROW("wide-limits", FOR_SERVE, SWITCH, wide_limits, NULL, "let Judge0 and Piston requests ask for up to --max-time-ms, --max-heap and --max-stack"),

    ROW("compare", FOR_JUDGE, TEXT, compare, "MODE", "lines, exact or tokens (default: lines)"),
    ROW("tolerance", FOR_JUDGE, TEXT, tolerance, "NUMBER", "compare tokens, letting numbers differ by this much"),
    ROW("checker", FOR_JUDGE, TEXT, checker, "FILE", "a C program that is given the input, the output and the answer"),
    ROW("stop-on-failure", FOR_JUDGE, SWITCH, stop_on_failure, NULL, "skip the tests after the first that fails"),

    ROW("output", FOR_COMPILE, TEXT, output_path, "FILE", "where to write the bytecode; - is stdout", .letter = 'o'),
    ROW("check", RUNNERS, SWITCH, check, NULL, "stop at the first memory error or undefined operation, and list leaks"),
    ROW("trace", FOR_RUN, SWITCH, trace, NULL, "show each step and what it changed"),
    ROW("trace-level", FOR_RUN, TEXT, trace_level, "LEVEL", "line or instruction"),
    ROW("trace-from", FOR_RUN, NUMBER, trace_from, "N", "the first step to show", .most = MAX_CYCLES),
    ROW("trace-steps", FOR_RUN, NUMBER, trace_steps, "N", "how many steps to show", .most = MAX_TRACE_STEPS),
    ROW("listing", FOR_RUN, SWITCH, listing, NULL, "show the bytecode under its source lines"),
    ROW("profile", FOR_RUN, SWITCH, profile, NULL, "show the cycles of each function and line"),
    ROW("json", RUNNERS, SWITCH, json, NULL, "print the reply that the service would give"),
    ROW("define", COMPILERS, LIST, defines, "NAME=VALUE", "define a macro; may be repeated", .letter = 'D'),
    ROW("undefine", COMPILERS, LIST, undefines, "NAME", "undefine a macro; may be repeated", .letter = 'U'),
    ROW("file", COMPILERS, LIST, data_files, "FILE", "a file to open or include, but not compile; may be repeated"),
    ROW("language", COMPILERS, TEXT, language, "NAME", "c, minic, asm, bytecode, carp or minivm (default: by the first file)"),
    ROW("std", COMPILERS, TEXT, standard, "NAME", "the C standard, such as c11 (default: gnu17)"),
    ROW("werror", COMPILERS, SWITCH, warnings_are_errors, NULL, "treat warnings as errors"),
    ROW("engine", RUNNERS, TEXT, engine, "NAME", "auto, interpreter or jit"),
    ROW("clock", RUNNERS, NUMBER, clock, "SECONDS", "what time() starts from (default: now)", .most = MAX_CLOCK),

    ROW("cycles", RUNNERS, NUMBER, cycles, "N", "cycle limit (default: 2e10, or 5e8 when checked)", .least = 1, .most = MAX_CYCLES),
    ROW("cycles", FOR_SERVE, NUMBER, policy.defaults.cycles, "N", "cycle limit of a run", .least = 1, .most = MAX_CYCLES),
    ROW("checked-cycles", FOR_SERVE, NUMBER, policy.checked_cycles, "N", "the same when it is checked", .least = 1, .most = MAX_CYCLES),
    ROW("heap", FOR_SERVE | RUNNERS, SIZE, policy.defaults.heap, "SIZE", "limit on a run's static data, heap and files", .least = 1, .most = MAX_HEAP_BYTES),
    ROW("stack", FOR_SERVE | RUNNERS, SIZE, policy.defaults.stack, "SIZE", "limit on a run's stack", .least = 1, .most = MAX_STACK_BYTES),
    ROW("output-size", FOR_SERVE | RUNNERS, SIZE, policy.defaults.output, "SIZE", "limit on a run's stdout and stderr", .most = MAX_OUTPUT_BYTES),
    ROW("time-ms", FOR_SERVE | RUNNERS, NUMBER, policy.defaults.time_ms, "N", "limit on a run's processor time", .least = 1, .most = DAY_SECONDS * 1000),
    ROW("max-cycles", FOR_SERVE, NUMBER, policy.most.cycles, "N", "most cycles that a request may ask for", .least = 1, .most = MAX_CYCLES),
    ROW("max-heap", FOR_SERVE, SIZE, policy.most.heap, "SIZE", "most heap", .least = 1, .most = MAX_HEAP_BYTES),
    ROW("max-stack", FOR_SERVE, SIZE, policy.most.stack, "SIZE", "most stack", .least = 1, .most = MAX_STACK_BYTES),
    ROW("max-output-size", FOR_SERVE, SIZE, policy.most.output, "SIZE", "most output", .most = MAX_OUTPUT_BYTES),
    ROW("max-time-ms", FOR_SERVE, NUMBER, policy.most.time_ms, "N", "most time", .least = 1, .most = DAY_SECONDS * 1000),
    ROW("max-body", FOR_SERVE, SIZE, max_body, "SIZE", "largest request body", .least = 1, .most = GIB),
    ROW("max-source", FOR_SERVE, SIZE, policy.source_bytes, "SIZE", "most source in a request", .least = 1, .most = GIB),
    ROW("max-files", FOR_SERVE, NUMBER, policy.files, "N", "most files in a request", .most = 4096),
    ROW("compile-memory", EVERY, SIZE, policy.compile_memory, "SIZE", "limit on the compiler's memory", .least = MIB, .most = 16 * GIB),
    ROW("compile-ms", EVERY, NUMBER, policy.compile_ms, "N", "limit on the compiler's time", .least = 1, .most = DAY_SECONDS * 1000),
    ROW("worker-path", EVERY, TEXT, worker_path, "FILE", "cloche-worker, if it is not where it was installed"),
    {0},
};
// clang-format on
