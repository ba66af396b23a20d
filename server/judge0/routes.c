// The table of Judge0's routes, and those of them that only describe the service.
#include "server/judge0/routes.h"

#include "base/embedded.h"
#include "base/text.h"
#include "server/jobs/jobs.h"
#include "server/judge0/call.h"

#include <stdlib.h>
#include <sys/utsname.h>

extern const EmbeddedFile license_files[];

static void list_languages(Exchange *exchange) {
    reply_json(exchange, 200, judge0_languages(false));
}

static void list_all_languages(Exchange *exchange) {
    reply_json(exchange, 200, judge0_languages(true));
}

static void show_language(Exchange *exchange) {
    json_t *language = judge0_language_details(strtoll(exchange_parameter(exchange), NULL, 10));
    if (language)
        reply_json(exchange, 200, language);
    else
        reply_refusal(exchange, 404, "Not Found");
}

static void list_statuses(Exchange *exchange) {
    reply_json(exchange, 200, judge0_statuses());
}

static void show_config(Exchange *exchange) {
    reply_json(exchange, 200, judge0_config_info(&exchange_server(exchange)->jobs->judge0));
}

// Judge0 gives all of lscpu. Strangers who may run code here get no more than they need.
static void show_system(Exchange *exchange) {
    const Server *server = exchange_server(exchange);
    struct utsname system = {0};
    uname(&system);
    reply_json(exchange, 200,
               json_pack("{ss so so}", "Architecture", system.machine, "CPU(s)",
                         json_sprintf("%u", pool_statistics(server->pool).workers), "Mem",
                         json_sprintf("%.1fG", (double)uv_get_total_memory() / GIB)));
}

static void show_about(Exchange *exchange) {
    reply_json(exchange, 200,
               json_pack("{ss ss ss ss}", "version", JUDGE0_VERSION, "homepage", "/", "source_code",
                         "/docs", "maintainer", "cloche " CLOCHE_VERSION));
}

static void show_version(Exchange *exchange) {
    reply_static(exchange, 200, TEXT_TYPE, bytes_of(JUDGE0_VERSION));
}

static void show_license(Exchange *exchange) {
    reply_static(exchange, 200, TEXT_TYPE, embedded_bytes(embedded_find(license_files, "LICENSE")));
}

static void show_sandbox(Exchange *exchange) {
    reply_static(
        exchange, 200, TEXT_TYPE,
        bytes_of("cloche " CLOCHE_VERSION ": a virtual machine under seccomp, not isolate\n"));
}

static void show_workers(Exchange *exchange) {
    const Server *server = exchange_server(exchange);
    PoolStatistics pool = pool_statistics(server->pool);
    reply_json(exchange, 200,
               json_pack("[{ss sI si si si si sI}]", "queue", JUDGE0_VERSION, "size",
                         (json_int_t)queue_statistics(server->jobs->queue).queued, "available",
                         pool.workers, "idle", pool.workers - pool.running, "working", pool.running,
                         "paused", 0, "failed", (json_int_t)pool.worker_failures));
}

// The token was checked before any handler is called.
static void authenticate(Exchange *exchange) {
    reply_buffer(exchange, 200, NULL, &(Buffer){0});
}

static void authorize_user(Exchange *exchange) {
    if (authorize(exchange))
        authenticate(exchange);
}

#define JUDGE0_ROUTE(verb, route_path, handler) \
    { .method = verb, .path = route_path, .handle = handler, .refuse = refuse_as_judge0 }

const Route judge0_routes[] = {
    JUDGE0_ROUTE("POST", "/submissions", create_submission),
    JUDGE0_ROUTE("GET", "/submissions", list_submissions),
    JUDGE0_ROUTE("POST", "/submissions/batch", create_submission_batch),
    JUDGE0_ROUTE("GET", "/submissions/batch", show_submission_batch),
    JUDGE0_ROUTE("GET", "/submissions/{token}", show_submission),
    JUDGE0_ROUTE("DELETE", "/submissions/{token}", delete_submission),
    JUDGE0_ROUTE("GET", "/languages", list_languages),
    JUDGE0_ROUTE("GET", "/languages/all", list_all_languages),
    JUDGE0_ROUTE("GET", "/languages/{id}", show_language),
    JUDGE0_ROUTE("GET", "/statuses", list_statuses),
    JUDGE0_ROUTE("GET", "/config_info", show_config),
    JUDGE0_ROUTE("GET", "/system_info", show_system),
    JUDGE0_ROUTE("GET", "/statistics", show_statistics),
    JUDGE0_ROUTE("GET", "/about", show_about),
    JUDGE0_ROUTE("GET", "/version", show_version),
    JUDGE0_ROUTE("GET", "/license", show_license),
    JUDGE0_ROUTE("GET", "/isolate", show_sandbox),
    JUDGE0_ROUTE("GET", "/workers", show_workers),
    JUDGE0_ROUTE("POST", "/authenticate", authenticate),
    JUDGE0_ROUTE("POST", "/authorize", authorize_user),
    {0},
};
