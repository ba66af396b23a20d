// The statements that keep jobs, written once for both databases.
#include "server/jobs/store.h"

#include "base/text.h"
#include "server/jobs/schema.h"

#include <string.h>

enum { EXPIRED_AT_ONCE = 500 };

// States are spelt as numbers because only then do the partial indexes apply.
_Static_assert(JOB_QUEUED == 0 && JOB_RUNNING == 1 && JOB_DONE == 2, "the SQL spells these out");

#define JOB_COLUMNS "id, kind, state, attempts, language, outcome, created_ms, finished_ms, result"
#define SEQUENCE_OF_ID "(SELECT sequence FROM cloche_jobs WHERE id = $1)"

// NOW is the database's clock, so that replicas need not agree on the time. AMONG(…) picks rows
// that no other replica is working on.
#define STATEMENTS(X, NOW, AMONG, SIZE)                                                            \
    X(INSERT, "INSERT INTO cloche_jobs (id, kind, lane, state, attempts, language, outcome,"       \
              " created_ms, finished_ms, deadline_ms, result) VALUES ($1, $2, $3, $4, 0, $5, $6,"  \
              " " NOW " - $7, " NOW ", " NOW " + $8, $9) ON CONFLICT (id) DO NOTHING"              \
              " RETURNING created_ms, finished_ms")                                                \
    X(INSERT_REQUEST, "INSERT INTO cloche_requests VALUES (" SEQUENCE_OF_ID ", $2)")               \
    X(FINISH, "UPDATE cloche_jobs SET state = 2, outcome = $2, finished_ms = " NOW ","             \
              " deadline_ms = " NOW " + $3, result = $4 WHERE id = $1 AND state <> 2 RETURNING 1") \
    X(REMOVE_REQUEST, "DELETE FROM cloche_requests WHERE sequence = " SEQUENCE_OF_ID)              \
    X(REMOVE, "DELETE FROM cloche_jobs WHERE id = $1 RETURNING 1")                                 \
    X(CLAIM, "UPDATE cloche_jobs SET state = 1, attempts = attempts + 1, deadline_ms = " NOW       \
             " + $3 WHERE " AMONG(                                                                 \
                 "state = 0 AND lane = $1 ORDER BY sequence LIMIT $2") " RETURNING " JOB_COLUMNS)  \
    X(RENEW, "UPDATE cloche_jobs SET state = 1, deadline_ms = " NOW " + $2"                        \
             " WHERE id = $1 AND state <> 2 RETURNING 1")                                          \
    X(RELEASE, "UPDATE cloche_jobs SET state = 0, attempts = attempts - 1"                         \
               " WHERE id = $1 AND state = 1")                                                     \
    X(REQUEUE,                                                                                     \
      "UPDATE cloche_jobs SET state = 0 WHERE " AMONG("state = 1 AND deadline_ms < " NOW))         \
    X(EXPIRE, "DELETE FROM cloche_jobs WHERE " AMONG("state = 2 AND deadline_ms < " NOW            \
                                                     " LIMIT $1") " RETURNING 1")                  \
    X(COUNT_QUEUED, "SELECT count(*) FROM cloche_jobs WHERE state = 0 AND lane = $1")              \
    X(FETCH, "SELECT " JOB_COLUMNS " FROM cloche_jobs"                                             \
             " WHERE id = $1 AND (state <> 2 OR deadline_ms >= " NOW ")")                          \
    X(FETCH_REQUEST, "SELECT request FROM cloche_requests WHERE sequence = " SEQUENCE_OF_ID)       \
    X(LIST,                                                                                        \
      "SELECT id FROM cloche_jobs WHERE kind = $1 ORDER BY sequence DESC LIMIT $2 OFFSET $3")      \
    X(COUNT, "SELECT count(*) FROM cloche_jobs WHERE kind = $1")                                   \
    X(TALLY, "SELECT created_ms / 86400000, language, state, outcome, count(*) FROM cloche_jobs"   \
             " WHERE kind = $1 GROUP BY 1, 2, 3, 4")                                               \
    X(MEASURE, "SELECT " SIZE)                                                                     \
    X(ANNOUNCE, "SELECT pg_notify('cloche_jobs', $1)")

#define SQLITE_NOW "CAST((julianday('now') - 2440587.5) * 86400000 AS INTEGER)"
#define SQLITE_AMONG(where) "sequence IN (SELECT sequence FROM cloche_jobs WHERE " where ")"
#define SQLITE_SIZE "page_count * page_size FROM pragma_page_count, pragma_page_size"

// An array is computed once; as a join the subquery could be run again, past its limit.
#define POSTGRES_NOW "(extract(epoch FROM statement_timestamp()) * 1000)::bigint"
#define POSTGRES_AMONG(where)                                             \
    "sequence = ANY (ARRAY(SELECT sequence FROM cloche_jobs WHERE " where \
    " FOR UPDATE SKIP LOCKED))"
#define POSTGRES_SIZE "pg_database_size(current_database())"

#define STATEMENT_NAME(name, sql) STATEMENT_##name,
#define STATEMENT_SQL(name, sql) (sql),

typedef enum { STATEMENTS(STATEMENT_NAME, , , ) STATEMENT_TOTAL } Statement;

_Static_assert(SCHEMA_SLOT_COUNT + STATEMENT_TOTAL <= MAX_PREPARED_STATEMENTS, "too few slots");

static const char *const SQL[DIALECT_COUNT][STATEMENT_TOTAL] = {
    {STATEMENTS(STATEMENT_SQL, SQLITE_NOW, SQLITE_AMONG, SQLITE_SIZE)},
    {STATEMENTS(STATEMENT_SQL, POSTGRES_NOW, POSTGRES_AMONG, POSTGRES_SIZE)},
};

#define INTEGER(value) ((DatabaseValue){.type = VALUE_INTEGER, .integer = (int64_t)(value)})
#define TEXT(value) ((DatabaseValue){.type = VALUE_TEXT, .bytes = bytes_of(value)})
#define BLOB(buffer) ((DatabaseValue){.type = VALUE_BLOB, .bytes = buffer_bytes(buffer)})
#define WITH(...) (DatabaseValue[]){__VA_ARGS__}, COUNT_OF(((DatabaseValue[]){__VA_ARGS__}))
#define WITH_NOTHING NULL, 0

// Where a statement's rows go: `take` gets the columns of row number `count`.
typedef struct Rows Rows;
struct Rows {
    bool (*take)(Rows *rows, const DatabaseValue *columns); // false without memory; may be NULL
    void *target;
    uint32_t count;
    bool failed;
};

static void visit_row(void *context, const DatabaseValue *columns) {
    Rows *rows = context;
    if (rows->take && !rows->take(rows, columns))
        rows->failed = true;
    rows->count++;
}

static uint32_t read_rows(Store *store, Statement statement, const DatabaseValue *parameters,
                          unsigned parameter_count, Rows rows) {
    if (store->status != DATABASE_OK)
        return 0;
    const DatabaseDriver *driver = store->database->driver;
    Query query = {SCHEMA_SLOT_COUNT + statement,
                   SQL[driver->dialect][statement],
                   parameters,
                   parameter_count,
                   visit_row,
                   &rows};
    store->status = driver->query(store->database, &query);
    if (store->status == DATABASE_OK && rows.failed) {
        store->status = DATABASE_FAILED;
        buffer_truncate(&store->error, 0);
        buffer_append_text(&store->error, "a job could not be read into memory");
    }
    return rows.count;
}

// Returns the number of rows.
static uint32_t execute(Store *store, Statement statement, const DatabaseValue *parameters,
                        unsigned parameter_count) {
    return read_rows(store, statement, parameters, parameter_count, (Rows){0});
}

static void run_script(Store *store, const char *sql) {
    if (store->status == DATABASE_OK)
        store->status = store->database->driver->run_script(store->database, sql);
}

static bool take_integer(Rows *rows, const DatabaseValue *columns) {
    *(int64_t *)rows->target = columns[0].integer;
    return true;
}

static int64_t read_integer(Store *store, Statement statement, const DatabaseValue *parameters,
                            unsigned parameter_count) {
    int64_t value = 0;
    read_rows(store, statement, parameters, parameter_count,
              (Rows){.take = take_integer, .target = &value});
    return value;
}

static bool replace_contents(Buffer *buffer, Bytes bytes) {
    buffer_free(buffer);
    buffer_append(buffer, bytes.data, bytes.size);
    return !buffer->failed;
}

static bool take_bytes(Rows *rows, const DatabaseValue *columns) {
    return replace_contents(rows->target, columns[0].bytes);
}

static bool take_id(Rows *rows, const DatabaseValue *columns) {
    return job_set_id((Job *)rows->target + rows->count, columns[0].bytes);
}

static bool take_job(Rows *rows, const DatabaseValue *columns) {
    Job *job = (Job *)rows->target + rows->count;
    job->exists = true;
    job->kind = (JobKind)columns[1].integer;
    job->state = (JobState)columns[2].integer;
    job->attempts = columns[3].integer;
    job->language = columns[4].integer;
    job->outcome = columns[5].integer;
    job->created_ms = columns[6].integer;
    job->finished_ms = columns[7].integer;
    return take_id(rows, columns) && replace_contents(&job->result, columns[8].bytes);
}

static bool take_times(Rows *rows, const DatabaseValue *columns) {
    Job *job = rows->target;
    job->created_ms = columns[0].integer;
    job->finished_ms = columns[1].integer;
    return true;
}

static bool take_tally(Rows *rows, const DatabaseValue *columns) {
    Tally tally = {columns[0].integer, columns[1].integer, columns[2].integer, columns[3].integer,
                   columns[4].integer};
    Buffer *tallies = rows->target;
    buffer_append(tallies, &tally, sizeof tally);
    return !tallies->failed;
}

bool store_is_postgres(const Store *store) {
    return strncmp(store->location, "postgresql://", 13) == 0 ||
           strncmp(store->location, "postgres://", 11) == 0;
}

void store_open(Store *store) {
    bool is_postgres = store_is_postgres(store);
    store->status = (is_postgres ? postgres_open : sqlite_open)(store->location, &store->error,
                                                                &store->database);
    if (store->status == DATABASE_OK)
        store->status = schema_prepare(store->database);
    if (is_postgres)
        run_script(store, "LISTEN cloche_jobs");
    if (store->status != DATABASE_OK)
        store_close(store);
}

void store_close(Store *store) {
    if (store->database)
        store->database->driver->close(store->database);
    store->database = NULL;
}

void store_recover(Store *store) {
    if (store->status == DATABASE_UNREACHABLE) {
        store_close(store);
    } else if (store->database) {
        // This fails when the database has rolled back by itself, which is not worth a report.
        Buffer ignored = {0};
        store->database->error = &ignored;
        DatabaseStatus status = store->database->driver->run_script(store->database, "ROLLBACK");
        store->database->error = &store->error;
        buffer_free(&ignored);
        if (status == DATABASE_UNREACHABLE)
            store_close(store);
    }
    store->status = DATABASE_OK;
}

void store_begin(Store *store) {
    run_script(store, store_is_postgres(store) ? "BEGIN ISOLATION LEVEL READ COMMITTED"
                                               : "BEGIN IMMEDIATE");
}

void store_commit(Store *store) {
    run_script(store, "COMMIT");
}

void store_insert(Store *store, Job *job) {
    int64_t age_ms = job->finished_ms - job->created_ms;
    if (read_rows(store, STATEMENT_INSERT,
                  WITH(TEXT(job->id), INTEGER(job->kind), INTEGER(job_lane(job)),
                       INTEGER(job->state), INTEGER(job->language), INTEGER(job->outcome),
                       INTEGER(age_ms), INTEGER(store->keep_ms), BLOB(&job->result)),
                  (Rows){.take = take_times, .target = job}))
        execute(store, STATEMENT_INSERT_REQUEST, WITH(TEXT(job->id), BLOB(&job->request)));
}

bool store_finish(Store *store, const Job *job) {
    if (job->kind == JOB_CALLBACK)
        return store_remove(store, job->id);
    // Only Judge0's routes give a request back. Dropping it first makes room for the result.
    if (job->kind != JOB_JUDGE0)
        execute(store, STATEMENT_REMOVE_REQUEST, WITH(TEXT(job->id)));
    return execute(
        store, STATEMENT_FINISH,
        WITH(TEXT(job->id), INTEGER(job->outcome), INTEGER(store->keep_ms), BLOB(&job->result)));
}

bool store_remove(Store *store, const char *id) {
    return execute(store, STATEMENT_REMOVE, WITH(TEXT(id)));
}

static void fetch_request(Store *store, Job *job) {
    read_rows(store, STATEMENT_FETCH_REQUEST, WITH(TEXT(job->id)),
              (Rows){.take = take_bytes, .target = &job->request});
}

uint32_t store_claim(Store *store, Lane lane, Job *jobs, uint32_t most) {
    uint32_t count = read_rows(store, STATEMENT_CLAIM,
                               WITH(INTEGER(lane), INTEGER(most), INTEGER(store->lease_ms)),
                               (Rows){.take = take_job, .target = jobs});
    for (uint32_t i = 0; i < count; i++)
        fetch_request(store, &jobs[i]);
    return count;
}

bool store_renew(Store *store, const char *id) {
    return execute(store, STATEMENT_RENEW, WITH(TEXT(id), INTEGER(store->lease_ms)));
}

void store_release(Store *store, const char *id) {
    execute(store, STATEMENT_RELEASE, WITH(TEXT(id)));
}

void store_requeue_abandoned(Store *store) {
    execute(store, STATEMENT_REQUEUE, WITH_NOTHING);
}

bool store_expire(Store *store) {
    return execute(store, STATEMENT_EXPIRE, WITH(INTEGER(EXPIRED_AT_ONCE))) == EXPIRED_AT_ONCE;
}

void store_shrink(Store *store) {
    if (!store_is_postgres(store))
        run_script(store, "PRAGMA incremental_vacuum(8192); PRAGMA wal_checkpoint(PASSIVE)");
}

uint64_t store_count_queued(Store *store) {
    return (uint64_t)read_integer(store, STATEMENT_COUNT_QUEUED, WITH(INTEGER(LANE_PROGRAMS)));
}

uint64_t store_free_disk_bytes(Store *store) {
    if (!store->database || !store->database->driver->free_disk_bytes)
        return UINT64_MAX;
    return store->database->driver->free_disk_bytes(store->database);
}

void store_fetch(Store *store, Job *job, bool wants_request) {
    job->exists = false;
    // The request comes first: were the job removed in between, it would exist without one.
    if (wants_request)
        fetch_request(store, job);
    read_rows(store, STATEMENT_FETCH, WITH(TEXT(job->id)), (Rows){.take = take_job, .target = job});
}

uint32_t store_list(Store *store, JobKind kind, uint64_t offset, Job *jobs, uint32_t most) {
    return read_rows(store, STATEMENT_LIST, WITH(INTEGER(kind), INTEGER(most), INTEGER(offset)),
                     (Rows){.take = take_id, .target = jobs});
}

int64_t store_count(Store *store, JobKind kind) {
    return read_integer(store, STATEMENT_COUNT, WITH(INTEGER(kind)));
}

void store_tally(Store *store, JobKind kind, Buffer *tallies) {
    buffer_free(tallies);
    read_rows(store, STATEMENT_TALLY, WITH(INTEGER(kind)),
              (Rows){.take = take_tally, .target = tallies});
}

int64_t store_size_bytes(Store *store) {
    return read_integer(store, STATEMENT_MEASURE, WITH_NOTHING);
}

void store_announce(Store *store, const char *id) {
    if (store_is_postgres(store))
        execute(store, STATEMENT_ANNOUNCE, WITH(TEXT(id)));
}

void store_read_announcements(Store *store, void (*visit)(void *context, const char *id),
                              void *context) {
    if (store->status == DATABASE_OK && store->database->driver->read_notifications)
        store->status =
            store->database->driver->read_notifications(store->database, visit, context);
}

int store_announcement_socket(Store *store) {
    if (!store->database || !store->database->driver->notification_socket)
        return -1;
    return store->database->driver->notification_socket(store->database);
}
