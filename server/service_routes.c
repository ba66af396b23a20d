// The routes that describe the service itself.
#include "server/exchange.h"

#include "base/embedded.h"
#include "server/jobs/jobs.h"
#include "server/metrics.h"

extern const EmbeddedFile service_files[];

static void handle_health(Exchange *exchange) {
    PoolStatistics pool = pool_statistics(exchange_server(exchange)->pool);
    if (pool.is_healthy)
        reply_json(exchange, 200, json_pack("{s:s}", "status", "ok"));
    else
        reply_refusal(exchange, 503, "no worker can be started");
}

static json_t *limits_json(const RequestLimits *limits) {
    return json_pack("{s:I,s:I,s:I,s:I,s:I}", "cycles", (json_int_t)limits->cycles, "heap",
                     (json_int_t)limits->heap, "stack", (json_int_t)limits->stack, "output",
                     (json_int_t)limits->output, "time_ms", (json_int_t)limits->time_ms);
}

static json_t *names_json(const char *const *names) {
    json_t *list = json_array();
    for (; *names; names++)
        json_array_append_new(list, json_string(*names));
    return list;
}

static void handle_info(Exchange *exchange) {
    const Settings *settings = exchange_server(exchange)->settings;
    const Policy *policy = &settings->policy;
    json_t *limits = json_pack("{s:o,s:o}", "default", limits_json(&policy->defaults), "max",
                               limits_json(&policy->most));
    const struct {
        const char *name;
        uint64_t value;
    } fixed[] = {
        {"checked_cycles", policy->checked_cycles}, {"body", settings->max_body},
        {"source", policy->source_bytes},           {"files", policy->files},
        {"compile_memory", policy->compile_memory}, {"compile_ms", policy->compile_ms},
    };
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        json_object_set_new(limits, fixed[i].name, json_integer((json_int_t)fixed[i].value));
    reply_json(exchange, 200,
               json_pack("{s:s,s:s,s:o,s:o,s:I,s:o}", "name", "cloche", "version", CLOCHE_VERSION,
                         "languages", names_json(language_names), "engines",
                         names_json(engine_names), "workers", (json_int_t)settings->workers,
                         "limits", limits));
}

static void handle_metrics(Exchange *exchange) {
    Buffer text = {0};
    write_metrics(&text, exchange_server(exchange));
    write_jobs_metrics(&text, exchange_server(exchange)->jobs);
    reply_buffer(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", &text);
}

static void handle_openapi(Exchange *exchange) {
    reply_static(exchange, 200, "application/yaml",
                 embedded_bytes(embedded_find(service_files, "openapi.yaml")));
}

const Route service_routes[] = {
    {"GET", "/health", handle_health, true, NULL},
    {"GET", "/info", handle_info, false, NULL},
    {"GET", "/metrics", handle_metrics, false, NULL},
    {"GET", "/openapi.yaml", handle_openapi, true, NULL},
    {0},
};
