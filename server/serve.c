// `cloche serve`: starts the parts, runs the loop, and stops them in order.
#include "server/commands.h"

#include "base/pages.h"
#include "server/access.h"
#include "server/http/http.h"
#include "server/jobs/jobs.h"
#include "server/log.h"
#include "server/metrics.h"
#include "server/resources.h"

#include <inttypes.h>
#include <malloc.h>
#include <unistd.h>

enum { MAX_SPARES = 3, DRAIN_CHECK_MS = 10, LAST_REPLIES_MS = 2000 };

typedef struct {
    Server server;
    uv_signal_t terminate, interrupt;
    uv_timer_t drain_timer;
    uint64_t give_up_at_ms;
} Service;

// Lowering a maximum lowers the built-in default with it. A default that was asked for has to fit.
static bool settle_limit(uint64_t *chosen, uint64_t built_in, uint64_t most, const char *flag,
                         const char *most_flag) {
    if (*chosen > most && *chosen != built_in) {
        complain("--%s (%" PRIu64 ") is more than --%s (%" PRIu64 ")", flag, *chosen, most_flag,
                 most);
        return false;
    }
    *chosen = min_u64(*chosen, most);
    return true;
}

static bool settle_policy(Policy *policy) {
    Policy built_in = DEFAULT_POLICY;
#define SETTLE(member, flag)                                                                    \
    settle_limit(&policy->defaults.member, built_in.defaults.member, policy->most.member, flag, \
                 "max-" flag)
    return SETTLE(cycles, "cycles") && SETTLE(heap, "heap") && SETTLE(stack, "stack") &&
           SETTLE(output, "output-size") && SETTLE(time_ms, "time-ms") &&
           settle_limit(&policy->checked_cycles, built_in.checked_cycles, policy->most.cycles,
                        "checked-cycles", "max-cycles");
}

static bool settle_settings(Settings *settings) {
    if (settings->operands.count || settings->arguments.count) {
        complain("serve takes only flags; see `cloche serve --help`");
        return false;
    }
    if (!settings->tls_cert != !settings->tls_key) {
        complain("--tls-cert and --tls-key go together");
        return false;
    }
    if (settings->lessons_directory && access(settings->lessons_directory, R_OK | X_OK) != 0) {
        complain("--lessons: %s is not a folder that can be read", settings->lessons_directory);
        return false;
    }
    Resources resources = available_resources();
    // Twice the processors, so that a quick run need not wait behind as many slow ones.
    if (!settings->workers)
        settings->workers = min_u64(2 * resources.processors, MAX_WORKERS);
    if (!settings->memory)
        settings->memory = resources.memory_bytes / 4 * 3;
    if (!settings->request_memory)
        settings->request_memory = min_u64(resources.memory_bytes / 8, 2 * GIB);
    return settle_policy(&settings->policy);
}

static bool start_parts(Server *server) {
    const Settings *settings = server->settings;
    Buffer error = {0};
    server->metrics = metrics_create();
    server->access = access_create(settings, &error);
    if (server->access)
        server->pool = start_pool(settings, (uint32_t)settings->workers,
                                  (uint32_t)min_u64(settings->workers, MAX_SPARES));
    if (server->pool && pool_statistics(server->pool).is_blind)
        log_event("warning", "/proc hides the workers' memory, so each run counts against --memory "
                             "with all that it may need, and fewer may run at once");
    if (server->pool)
        server->jobs = jobs_create(server, &error);
    if (server->jobs)
        server->http = http_start(server, &error);
    if (error.size)
        complain("%s", error.data);
    buffer_free(&error);
    return server->http;
}

// False if something is stuck, so that the rest cannot be taken down in order.
static bool stop_parts(Server *server) {
    if (server->http && !http_stop(server->http))
        return false;
    if (server->jobs)
        jobs_destroy(server->jobs);
    if (server->pool)
        stop_pool(server->pool);
    access_destroy(server->access);
    metrics_destroy(server->metrics);
    return true;
}

static bool is_drained(const Server *server) {
    return !http_statistics(server->http).exchanges && !pool_statistics(server->pool).running;
}

static void check_drain(uv_timer_t *timer) {
    Service *service = timer->data;
    uint64_t now_ms = uv_now(timer->loop);
    if (now_ms >= service->give_up_at_ms)
        http_give_up(service->server.http);
    if (is_drained(&service->server) || now_ms >= service->give_up_at_ms + LAST_REPLIES_MS)
        uv_stop(timer->loop);
}

static void on_stop_signal(uv_signal_t *handle, int number) {
    (void)number;
    Service *service = handle->data;
    Server *server = &service->server;
    if (server->is_draining) {
        service->give_up_at_ms = min_u64(service->give_up_at_ms, uv_now(server->loop));
        return;
    }
    log_event("info", "stopping once running work has finished; signal again to stop at once");
    server->is_draining = true;
    service->give_up_at_ms = uv_now(server->loop) + server->settings->drain_seconds * 1000;
    http_stop_listening(server->http);
    queue_drain(server->jobs->queue);
    uv_timer_start(&service->drain_timer, check_drain, 0, DRAIN_CHECK_MS);
}

static void announce(const Server *server) {
    if (!http_is_loopback_only(server->http) && !access_needs_token(server->access))
        log_event("warning", "anyone who can reach %s can run programs: set --token",
                  http_url(server->http));
    printf("cloche %s is listening on %s with %" PRIu64 " workers\n", CLOCHE_VERSION,
           http_url(server->http), server->settings->workers);
    fflush(stdout);
}

static void run_until_stopped(Service *service) {
    uv_loop_t *loop = service->server.loop;
    uv_signal_init(loop, &service->terminate);
    uv_signal_init(loop, &service->interrupt);
    uv_timer_init(loop, &service->drain_timer);
    service->terminate.data = service->interrupt.data = service->drain_timer.data = service;
    uv_signal_start(&service->terminate, on_stop_signal, SIGTERM);
    uv_signal_start(&service->interrupt, on_stop_signal, SIGINT);
    announce(&service->server);
    log_start();
    uv_run(loop, UV_RUN_DEFAULT);
    uv_close((uv_handle_t *)&service->terminate, NULL);
    uv_close((uv_handle_t *)&service->interrupt, NULL);
    uv_close((uv_handle_t *)&service->drain_timer, NULL);
}

static void *allocate_for_json(size_t size) {
    void *block = malloc(size);
    prefer_huge_pages(block, size);
    return block;
}

// Left to itself, malloc learns to keep blocks as large as the largest that it has seen freed.
static void tune_allocation(void) {
    mallopt(M_MMAP_THRESHOLD, MIB);
    mallopt(M_TRIM_THRESHOLD, 4 * MIB);
    json_set_alloc_funcs(allocate_for_json, free);
}

int serve_command(Settings *settings) {
    if (!settle_settings(settings))
        return EXIT_USAGE;
    signal(SIGPIPE, SIG_IGN);
    tune_allocation();
    signal(SIGXFSZ, SIG_IGN);
    Service service = {.server = {.settings = settings, .loop = uv_default_loop()}};
    bool has_started = start_parts(&service.server);
    if (has_started)
        run_until_stopped(&service);
    bool has_stopped = stop_parts(&service.server);
    if (!has_stopped)
        log_event("error", "stopped with requests unanswered");
    log_stop();
    return has_started && has_stopped ? 0 : 1;
}
