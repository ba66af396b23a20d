// `cloche judge FILE... DIR`: judges a program on a folder of tests, as /judge would.
#include "api/judge/judging.h"
#include "server/commands.h"
#include "server/judge/table.h"
#include "server/resources.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROGRESS_INTERVAL_MS = 50 };

typedef struct {
    uint32_t total;
    uint64_t shown_at_ms;
    bool is_done, is_accepted;
    Buffer json;
} Session;

static bool read_comparison(const Settings *settings, Comparison *comparison) {
    if (!!settings->compare + !!settings->tolerance + !!settings->checker > 1) {
        complain("give only one of --compare, --tolerance and --checker");
        return false;
    }
    if (settings->compare && !compare_mode_named(settings->compare, &comparison->mode)) {
        complain("--compare must be lines, exact or tokens, not \"%s\"", settings->compare);
        return false;
    }
    if (!settings->tolerance)
        return true;
    char *end;
    *comparison = (Comparison){COMPARE_TOLERANCE, strtod(settings->tolerance, &end)};
    if (end != settings->tolerance && !*end && comparison->tolerance >= 0 &&
        isfinite(comparison->tolerance))
        return true;
    complain("--tolerance must be a number such as 1e-6, not \"%s\"", settings->tolerance);
    return false;
}

// The submission's flags and limits are not the checker's.
static bool read_checker(Settings *settings, JudgeRequest *request) {
    request->has_checker = settings->checker;
    if (!request->has_checker)
        return true;
    Settings plain = default_settings();
    plain.arena = settings->arena;
    bool is_read = task_from_files(&plain, &settings->checker, 1, &request->checker);
    settings->arena = plain.arena;
    return is_read;
}

static bool read_request(Settings *settings, JudgeRequest *request, FolderTests *tests) {
    const TextList *operands = &settings->operands;
    if (operands->count < 2) {
        complain("judge needs a program and a folder of tests: cloche judge FILE... DIR");
        return false;
    }
    if (!read_comparison(settings, &request->comparison) || !read_checker(settings, request) ||
        !task_from_files(settings, operands->items, operands->count - 1, &request->submission))
        return false;
    FolderOptions options = {.needs_answers = !request->has_checker,
                             .keeps_bytes = request->comparison.mode == COMPARE_EXACT};
    if (!read_test_folder(&settings->arena, operands->items[operands->count - 1], options, tests))
        return false;
    request->stops_on_failure = settings->stop_on_failure;
    request->test_count = tests->count;
    request->tests = ARENA_ARRAY(&request->arena, JudgeTest, tests->count);
    for (uint32_t i = 0; i < tests->count; i++) {
        request->tests[i] = (JudgeTest){request->submission, tests->items[i].expected};
        request->tests[i].task.run.input = tests->items[i].input;
    }
    return true;
}

static void show_progress(void *context, uint32_t settled_tests) {
    Session *session = context;
    uint64_t now_ms = uv_now(uv_default_loop());
    if (now_ms - session->shown_at_ms >= PROGRESS_INTERVAL_MS) {
        fprintf(stderr, "\r%u of %u tests", settled_tests, session->total);
        session->shown_at_ms = now_ms;
    }
}

static void on_judged(void *context, const char *verdict, Buffer *json) {
    Session *session = context;
    if (session->shown_at_ms)
        fputs("\r\033[K", stderr);
    session->is_done = true;
    session->is_accepted = strcmp(verdict, "accepted") == 0;
    session->json = *json;
    *json = (Buffer){0};
}

static void print_result(const Session *session, const FolderTests *tests, bool as_json) {
    json_t *result = json_loadb(session->json.data, session->json.size, JSON_ALLOW_NUL, NULL);
    if (!as_json) {
        print_verdict_table(result, tests);
    } else {
        for (uint32_t i = 0; i < tests->count; i++)
            json_object_set_new(json_array_get(json_object_get(result, "tests"), i), "name",
                                json_string(tests->items[i].name));
        json_dumpf(result, stdout, JSON_COMPACT | JSON_REAL_PRECISION(15));
        putchar('\n');
    }
    json_decref(result);
}

int judge_command(Settings *settings) {
    JudgeRequest *request = calloc(1, sizeof *request);
    FolderTests tests = {0};
    if (!request || !read_request(settings, request, &tests)) {
        judge_request_destroy(request);
        return EXIT_USAGE;
    }
    uint32_t workers =
        (uint32_t)min_u64(settings->workers ?: 2 * available_resources().processors, tests.count);
    // The pool keeps one worker free of tests.
    Pool *pool = start_pool(settings, workers + 1, workers);
    if (!pool) {
        judge_request_destroy(request);
        return EXIT_USAGE;
    }
    Session session = {.total = tests.count};
    JudgingOptions options = {.loop = uv_default_loop(),
                              .pool = pool,
                              .priority = PRIORITY_BATCH,
                              .progress = isatty(STDERR_FILENO) ? show_progress : NULL,
                              .done = on_judged,
                              .context = &session};
    if (judging_start(request, &options))
        while (!session.is_done)
            uv_run(options.loop, UV_RUN_ONCE);
    stop_pool(pool);
    bool has_result = session.is_done && !session.json.failed;
    if (has_result)
        print_result(&session, &tests, settings->json);
    else
        complain("out of memory");
    buffer_free(&session.json);
    return !has_result ? EXIT_USAGE : session.is_accepted ? EXIT_SUCCESS : EXIT_FAILURE;
}
