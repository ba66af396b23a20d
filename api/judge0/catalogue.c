// The tables behind Judge0's information routes.
#include "api/judge0/catalogue.h"

#include "api/judge0/archive.h"

#include <math.h>
#include <stdio.h>

// Clients look these names up, so they stay Judge0's. In the order of the names.
static const struct {
    int id;
    const char *name;
} LANGUAGES[] = {
    {110, "C (Clang 19.1.7)"}, {75, "C (Clang 7.0.1)"}, {103, "C (GCC 14.1.0)"},
    {48, "C (GCC 7.4.0)"},     {49, "C (GCC 8.3.0)"},   {50, "C (GCC 9.2.0)"},
};

static Judge0Limit bounded(const Judge0Service *service, Judge0Limit stock, double allowed) {
    stock.most = service->has_wide_limits ? allowed : fmin(stock.most, allowed);
    stock.usual = fmin(stock.usual, stock.most);
    stock.least = fmin(stock.least, stock.most);
    return stock;
}

static double whole_kib(uint64_t bytes) {
    return ceil((double)bytes / KIB);
}

Judge0Limits judge0_limits(const Judge0Service *service) {
    const Policy *policy = service->policy;
    double seconds = (double)policy->most.time_ms / 1000;
    return (Judge0Limits){{
        bounded(service, (Judge0Limit){"cpu_time_limit", 5, 0, 15, true}, seconds),
        {"cpu_extra_time", 1, 0, service->has_wide_limits ? fmax(5, seconds) : 5, true},
        {"wall_time_limit", 10, 1, service->has_wide_limits ? fmax(20, 2 * seconds) : 20, true},
        bounded(service, (Judge0Limit){"memory_limit", 128000, 2048, 512000, false},
                whole_kib(policy->most.heap)),
        bounded(service, (Judge0Limit){"stack_limit", 64000, 0, 128000, false},
                whole_kib(policy->most.stack)),
        {"max_processes_and_or_threads", 60, 1, 120, false},
        {"max_file_size", whole_kib(policy->defaults.output), 0, whole_kib(policy->most.output),
         false},
        {"number_of_runs", 1, 1, 20, false},
    }};
}

static json_t *limit_value(const Judge0Limit *limit, double value) {
    return limit->is_seconds ? json_real(value) : json_integer((json_int_t)value);
}

json_t *judge0_config_info(const Judge0Service *service) {
    const struct {
        const char *name;
        bool is_on;
    } switches[] = {
        {"maintenance_mode", false},
        {"enable_wait_result", true},
        {"enable_compiler_options", true},
        {"enable_command_line_arguments", true},
        {"enable_submission_delete", service->allows_deleting},
        {"enable_callbacks", service->callback_host_count > 0},
        {"enable_additional_files", true},
        {"enable_batched_submissions", true},
        {"enable_network", false},
        {"allow_enable_network", false},
        {"enable_per_process_and_thread_time_limit", false},
        {"allow_enable_per_process_and_thread_time_limit", true},
        {"enable_per_process_and_thread_memory_limit", false},
        {"allow_enable_per_process_and_thread_memory_limit", true},
        {"redirect_stderr_to_stdout", false},
        {"use_docs_as_homepage", false},
    };
    json_t *info =
        json_pack("{s[] si sf sf sI sI si}", "allowed_languages_for_compile_options",
                  "callbacks_max_tries", JUDGE0_CALLBACK_TRIES, "callbacks_timeout",
                  (double)JUDGE0_CALLBACK_SECONDS, "submission_cache_duration", 0.0,
                  "max_extract_size", (json_int_t)(MAX_UNPACKED_BYTES / KIB), "max_queue_size",
                  (json_int_t)service->queue_limit, "max_submission_batch_size", JUDGE0_BATCH_SIZE);
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        json_object_set_new(info, switches[i].name, json_boolean(switches[i].is_on));
    Judge0Limits limits = judge0_limits(service);
    for (size_t i = 0; i < COUNT_OF(limits.items); i++) {
        const Judge0Limit *limit = &limits.items[i];
        char most_name[64];
        snprintf(most_name, sizeof most_name, "max_%s", limit->name);
        json_object_set_new(info, limit->name, limit_value(limit, limit->usual));
        json_object_set_new(info, most_name, limit_value(limit, limit->most));
    }
    return info;
}

const char *judge0_language_name(int64_t id) {
    for (size_t i = 0; i < COUNT_OF(LANGUAGES); i++)
        if (LANGUAGES[i].id == id)
            return LANGUAGES[i].name;
    return NULL;
}

json_t *judge0_languages(bool says_if_archived) {
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(LANGUAGES); i++)
        json_array_append_new(list, json_pack("{si ss so*}", "id", LANGUAGES[i].id, "name",
                                              LANGUAGES[i].name, "is_archived",
                                              says_if_archived ? json_false() : NULL));
    return list;
}

json_t *judge0_language_details(int64_t id) {
    const char *name = judge0_language_name(id);
    if (!name)
        return NULL;
    return json_pack("{sI ss sb ss ss ss}", "id", (json_int_t)id, "name", name, "is_archived",
                     false, "source_file", "main.c", "compile_cmd",
                     "cloche compile %s main.c -o main.cbc", "run_cmd", "cloche run main.cbc");
}

const char *judge0_status_name(Judge0Status status) {
    static const char *const names[] = {"Unknown",
#define X(name, description) description,
                                        JUDGE0_STATUSES(X)
#undef X
    };
    return names[status < JUDGE0_STATUS_END ? status : JUDGE0_NO_STATUS];
}

json_t *judge0_status(Judge0Status status) {
    return json_pack("{si ss}", "id", status, "description", judge0_status_name(status));
}

json_t *judge0_statuses(void) {
    json_t *list = json_array();
    for (Judge0Status status = JUDGE0_IN_QUEUE; status < JUDGE0_STATUS_END; status++)
        json_array_append_new(list, judge0_status(status));
    return list;
}
