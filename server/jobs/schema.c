// The schema as a list of steps. A step that was released never changes: add another.
#include "server/jobs/schema.h"

#include <stdio.h>

// `deadline_ms` is the end of a running job's lease, and the expiry of a finished one. Requests
// have their own table because SQLite rewrites a whole row whenever its state changes.
#define VERSION_1(SERIAL, KEY, BYTES)                                                        \
    "CREATE TABLE cloche_jobs ("                                                             \
    " sequence " SERIAL " PRIMARY KEY, id TEXT NOT NULL UNIQUE,"                             \
    " kind BIGINT NOT NULL, lane BIGINT NOT NULL, state BIGINT NOT NULL,"                    \
    " attempts BIGINT NOT NULL, language BIGINT NOT NULL, outcome BIGINT NOT NULL,"          \
    " created_ms BIGINT NOT NULL, finished_ms BIGINT NOT NULL, deadline_ms BIGINT NOT NULL," \
    " result " BYTES " NOT NULL);"                                                           \
    "CREATE TABLE cloche_requests ("                                                         \
    " sequence " KEY " PRIMARY KEY REFERENCES cloche_jobs ON DELETE CASCADE,"                \
    " request " BYTES " NOT NULL);"                                                          \
    "CREATE INDEX cloche_jobs_queued ON cloche_jobs (lane, sequence) WHERE state = 0;"       \
    "CREATE INDEX cloche_jobs_running ON cloche_jobs (deadline_ms) WHERE state = 1;"         \
    "CREATE INDEX cloche_jobs_done ON cloche_jobs (deadline_ms) WHERE state = 2;"

static const char *const STEPS[][DIALECT_COUNT] = {
    {VERSION_1("INTEGER", "INTEGER", "BLOB"), VERSION_1("BIGSERIAL", "BIGINT", "BYTEA")},
};

#define VERSION_TABLE "CREATE TABLE IF NOT EXISTS cloche_schema (version BIGINT NOT NULL);"

// The lock's number is "cloche" in ASCII.
static const char *const BEGIN_ALONE[DIALECT_COUNT] = {
    "BEGIN IMMEDIATE;" VERSION_TABLE,
    "BEGIN; SELECT pg_advisory_xact_lock(109317141784677);" VERSION_TABLE,
};

static void take_version(void *version, const DatabaseValue *columns) {
    *(int64_t *)version = columns[0].integer;
}

DatabaseStatus schema_prepare(Database *database) {
    const DatabaseDriver *driver = database->driver;
    int64_t version = 0, newest = COUNT_OF(STEPS);
    Query read_version = {.sql = "SELECT coalesce(max(version), 0) FROM cloche_schema",
                          .visit_row = take_version,
                          .context = &version};
    DatabaseStatus status = driver->run_script(database, BEGIN_ALONE[driver->dialect]);
    if (status == DATABASE_OK)
        status = driver->query(database, &read_version);
    if (status == DATABASE_OK && (version < 0 || version > newest)) {
        buffer_truncate(database->error, 0);
        buffer_format(database->error,
                      "its schema has version %lld, and this cloche knows only up to %lld",
                      (long long)version, (long long)newest);
        return DATABASE_FAILED;
    }
    while (status == DATABASE_OK && version < newest) {
        status = driver->run_script(database, STEPS[version++][driver->dialect]);
        char record[64];
        snprintf(record, sizeof record, "INSERT INTO cloche_schema VALUES (%lld)",
                 (long long)version);
        if (status == DATABASE_OK)
            status = driver->run_script(database, record);
    }
    return status == DATABASE_OK ? driver->run_script(database, "COMMIT") : status;
}
