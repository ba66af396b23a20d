// GET /statistics: counts of the submissions that have not expired.
#include "server/jobs/jobs.h"
#include "server/judge0/call.h"
#include "server/judge0/callback.h"
#include "server/judge0/routes.h"

#include <stdlib.h>
#include <time.h>

// Counting reads every row, so the answer is kept, and only the admin may ask for a new one.
enum { CACHE_MS = 10 * 60 * 1000, DAY_MS = 24 * 60 * 60 * 1000, DAYS_SHOWN = 30, MAX_ID = 128 };

static json_t *time_text(int64_t unix_ms, size_t most_characters) {
    Buffer text = {0};
    write_judge0_time(&text, unix_ms);
    json_t *string = json_stringn(buffer_bytes(&text).data, min_u64(text.size, most_characters));
    buffer_free(&text);
    return string;
}

static const char *status_label(int64_t id) {
    return judge0_status_name((Judge0Status)id);
}

// Most frequent first. Empties `counts`.
static json_t *ranking(int64_t counts[MAX_ID], const char *key,
                       const char *(*name_of)(int64_t id)) {
    json_t *list = json_array();
    for (;;) {
        int most = 0;
        for (int id = 1; id < MAX_ID; id++)
            most = counts[id] > counts[most] ? id : most;
        if (!counts[most])
            return list;
        json_array_append_new(list, json_pack("{s{si ss?} sI}", key, "id", most, "name",
                                              name_of(most), "count", (json_int_t)counts[most]));
        counts[most] = 0;
    }
}

static json_t *statistics_of(const Operation *operation) {
    int64_t now_ms = time(NULL) * 1000LL, today = now_ms / DAY_MS, total = 0;
    int64_t by_language[MAX_ID] = {0}, by_status[MAX_ID] = {0}, by_age[DAYS_SHOWN + 1] = {0};
    const Tally *tallies = (const Tally *)operation->tallies.data;
    for (size_t i = 0; i < operation->tallies.size / sizeof(Tally); i++) {
        const Tally *tally = &tallies[i];
        Job job = {.state = (JobState)tally->state, .outcome = tally->outcome};
        total += tally->count;
        by_language[(uint64_t)tally->language % MAX_ID] += tally->count;
        by_status[view_of_job(&job).status % MAX_ID] += tally->count;
        if (today - tally->day <= DAYS_SHOWN)
            by_age[tally->day < today ? today - tally->day : 0] += tally->count;
    }
    json_t *days = json_object();
    for (int age = 1; age <= DAYS_SHOWN; age++) {
        json_t *date = time_text((today - age) * DAY_MS, sizeof "YYYY-MM-DD" - 1);
        json_object_set_new(days, json_string_value(date), json_integer(by_age[age]));
        json_decref(date);
    }
    return json_pack("{so so s{sI sI so} so so s{so sI}}", "created_at",
                     time_text(now_ms, SIZE_MAX), "cached_until",
                     time_text(now_ms + CACHE_MS, SIZE_MAX), "submissions", "total",
                     (json_int_t)total, "today", (json_int_t)by_age[0], "last_30_days", days,
                     "languages", ranking(by_language, "language", judge0_language_name),
                     "statuses", ranking(by_status, "status", status_label), "database",
                     "size_pretty", json_sprintf("%lld kB", (long long)operation->total / 1024),
                     "size_in_bytes", (json_int_t)operation->total);
}

static void keep_and_reply(Exchange *exchange) {
    const Server *server = exchange_server(exchange);
    Jobs *jobs = server->jobs;
    json_decref(jobs->statistics);
    jobs->statistics = statistics_of(&((Judge0Call *)exchange_state(exchange))->operation);
    jobs->statistics_until_ms = uv_now(server->loop) + CACHE_MS;
    reply_json(exchange, 200, json_incref(jobs->statistics));
}

void show_statistics(Exchange *exchange) {
    const Server *server = exchange_server(exchange);
    bool is_fresh =
        server->jobs->statistics && uv_now(server->loop) < server->jobs->statistics_until_ms;
    if (is_fresh && !(query_is_true(exchange, "invalidate_cache") && is_admin(exchange)))
        reply_json(exchange, 200, json_incref(server->jobs->statistics));
    else if (begin_judge0_call(exchange, 0))
        perform_judge0_operation(exchange, OPERATION_TALLY, 0, keep_and_reply);
}
