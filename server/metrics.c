#include "server/metrics.h"

#include "sandbox/record.h"
#include "server/http/http.h"
#include "server/log.h"

#include <inttypes.h>
#include <string.h>

static const double bucket_seconds[] = {0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1,
                                        0.25,  0.5,    1,     2.5,  5,     15,   60};

typedef struct {
    int status;
    uint64_t count;
} StatusCount;

typedef struct {
    const char *route;
    VECTOR(StatusCount) statuses;
    uint64_t count, buckets[COUNT_OF(bucket_seconds)];
    double total_seconds;
} RouteMetrics;

struct Metrics {
    VECTOR(RouteMetrics) routes;
    Arena arena;
};

Metrics *metrics_create(void) {
    return NEW_RECORD(Metrics);
}

void metrics_destroy(Metrics *metrics) {
    if (metrics)
        arena_release(&metrics->arena);
    free(metrics);
}

static RouteMetrics *find_route(Metrics *metrics, const char *route) {
    for (uint32_t i = 0; i < metrics->routes.count; i++)
        if (strcmp(metrics->routes.items[i].route, route) == 0)
            return &metrics->routes.items[i];
    VECTOR_PUSH(&metrics->arena, &metrics->routes, (RouteMetrics){.route = route});
    return &metrics->routes.items[metrics->routes.count - 1];
}

void metrics_count_request(Metrics *metrics, const char *route, int status, double seconds) {
    RouteMetrics *counts = find_route(metrics, route);
    counts->count++;
    counts->total_seconds += seconds;
    for (size_t i = 0; i < COUNT_OF(bucket_seconds); i++)
        counts->buckets[i] += seconds <= bucket_seconds[i];
    for (uint32_t i = 0; i < counts->statuses.count; i++) {
        if (counts->statuses.items[i].status == status) {
            counts->statuses.items[i].count++;
            return;
        }
    }
    VECTOR_PUSH(&metrics->arena, &counts->statuses, (StatusCount){status, 1});
}

static void write_heading(Buffer *text, const char *name, const char *type, const char *help) {
    buffer_format(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void write_metric(Buffer *text, const char *name, const char *type, const char *help,
                  uint64_t value) {
    write_heading(text, name, type, help);
    buffer_format(text, "%s %" PRIu64 "\n", name, value);
}

static void write_request_counts(Buffer *text, const Metrics *metrics) {
    const char *name = "cloche_http_requests_total";
    write_heading(text, name, "counter", "Requests by route and HTTP status.");
    for (uint32_t i = 0; i < metrics->routes.count; i++) {
        const RouteMetrics *counts = &metrics->routes.items[i];
        for (uint32_t j = 0; j < counts->statuses.count; j++)
            buffer_format(text, "%s{route=\"%s\",code=\"%d\"} %" PRIu64 "\n", name, counts->route,
                          counts->statuses.items[j].status, counts->statuses.items[j].count);
    }
}

static void write_latencies(Buffer *text, const Metrics *metrics) {
    const char *name = "cloche_http_request_duration_seconds";
    write_heading(text, name, "histogram", "From a request's headers to the end of its reply.");
    for (uint32_t i = 0; i < metrics->routes.count; i++) {
        const RouteMetrics *counts = &metrics->routes.items[i];
        const char *route = counts->route;
        for (size_t j = 0; j < COUNT_OF(bucket_seconds); j++)
            buffer_format(text, "%s_bucket{route=\"%s\",le=\"%g\"} %" PRIu64 "\n", name, route,
                          bucket_seconds[j], counts->buckets[j]);
        buffer_format(text, "%s_bucket{route=\"%s\",le=\"+Inf\"} %" PRIu64 "\n", name, route,
                      counts->count);
        buffer_format(text, "%s_sum{route=\"%s\"} %.6f\n", name, route, counts->total_seconds);
        buffer_format(text, "%s_count{route=\"%s\"} %" PRIu64 "\n", name, route, counts->count);
    }
}

static void write_pool(Buffer *text, const Pool *pool) {
    PoolStatistics now = pool_statistics(pool);
    write_heading(text, "cloche_runs_total", "counter", "Finished runs by status.");
    for (Status status = 0; status < STATUS_COUNT; status++)
        buffer_format(text, "cloche_runs_total{status=\"%s\"} %" PRIu64 "\n", status_name(status),
                      now.outcomes[status]);
    write_metric(text, "cloche_runs_cancelled_total", "counter", "Runs that nobody waited for.",
                 now.cancelled);
    write_metric(text, "cloche_runs_evicted_total", "counter",
                 "Runs that were started again for lack of memory.", now.evicted);
    write_metric(text, "cloche_queue_depth", "gauge", "Runs waiting for a worker.", now.queued);
    write_metric(text, "cloche_workers", "gauge", "Runs that may go on at once.", now.workers);
    write_metric(text, "cloche_workers_busy", "gauge", "Runs going on.", now.running);
    write_metric(text, "cloche_workers_ready", "gauge", "Workers waiting for a run.", now.ready);
    write_metric(text, "cloche_worker_failures_total", "counter",
                 "Workers that crashed, made a forbidden call or sent a bad reply.",
                 now.worker_failures);
    write_metric(text, "cloche_zygote_starts_total", "counter",
                 "Starts of the process that forks workers.", now.zygote_starts);
}

void write_metrics(Buffer *text, const Server *server) {
    write_request_counts(text, server->metrics);
    write_latencies(text, server->metrics);
    write_pool(text, server->pool);
    HttpStatistics http = http_statistics(server->http);
    write_metric(text, "cloche_http_connections", "gauge", "Open connections.", http.connections);
    write_metric(text, "cloche_http_held_bytes", "gauge", "Memory held by bodies and replies.",
                 http.held_bytes);
    write_metric(text, "cloche_log_dropped_lines_total", "counter",
                 "Log lines dropped because stderr was not being read.", log_dropped_lines());
}
