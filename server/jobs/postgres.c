// The database driver for PostgreSQL. Parameters and columns travel in binary.
#include "api/shared_library.h"
#include "server/jobs/database.h"

#include <endian.h>
#include <libpq-fe.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FUNCTIONS(X)        \
    X(PQclear)              \
    X(PQconnectdbParams)    \
    X(PQconninfoFree)       \
    X(PQconninfoParse)      \
    X(PQconsumeInput)       \
    X(PQerrorMessage)       \
    X(PQexec)               \
    X(PQexecPrepared)       \
    X(PQfinish)             \
    X(PQfreemem)            \
    X(PQftype)              \
    X(PQgetlength)          \
    X(PQgetvalue)           \
    X(PQnfields)            \
    X(PQnotifies)           \
    X(PQntuples)            \
    X(PQprepare)            \
    X(PQresultErrorField)   \
    X(PQresultStatus)       \
    X(PQsetNoticeProcessor) \
    X(PQsocket)             \
    X(PQstatus)

typedef struct {
    Database base;
    struct {
        FUNCTIONS(SHARED_FUNCTION_FIELD)
    } call;
    PGconn *connection;
    bool is_prepared[MAX_PREPARED_STATEMENTS];
} Postgres;

// Fixed in the system catalogue pg_type.
enum { BYTEA_OID = 17, INT8_OID = 20, TEXT_OID = 25 };
enum { BINARY_FORMAT = 1 };

// A replica that freezes inside a transaction must not keep its jobs locked from the others.
// Plans that were made while the queue was empty would go on scanning it when it is long.
static const char SETTINGS[] = "SET statement_timeout = '60s'; SET enable_seqscan = off; SET "
                               "enable_bitmapscan = off; SET jit = off;"
                               "SET idle_in_transaction_session_timeout = '30s';"
                               "SELECT set_config('synchronous_commit', 'on', false)"
                               " WHERE current_setting('synchronous_commit') = 'off';";

static DatabaseStatus fail(Postgres *postgres, const PGresult *result) {
    const char *message = postgres->call.PQerrorMessage(postgres->connection);
    const char *state = result ? postgres->call.PQresultErrorField(result, PG_DIAG_SQLSTATE) : NULL;
    buffer_truncate(postgres->base.error, 0);
    // Later lines may quote a row, and so someone's program.
    buffer_append(postgres->base.error, message, strcspn(message, "\n"));
    bool is_shutting_down = state && strncmp(state, "57P", 3) == 0;
    if (postgres->call.PQstatus(postgres->connection) != CONNECTION_OK || is_shutting_down)
        return DATABASE_UNREACHABLE;
    return state && strcmp(state, "53100") == 0 ? DATABASE_FULL : DATABASE_FAILED;
}

static DatabaseStatus status_of(Postgres *postgres, const PGresult *result) {
    ExecStatusType status = postgres->call.PQresultStatus(result);
    bool is_fine = status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK;
    return is_fine ? DATABASE_OK : fail(postgres, result);
}

static DatabaseStatus discard(Postgres *postgres, PGresult *result) {
    DatabaseStatus status = status_of(postgres, result);
    postgres->call.PQclear(result);
    return status;
}

static DatabaseStatus prepare(Postgres *postgres, const char *name, const Query *query) {
    static const Oid oids[] = {
        [VALUE_INTEGER] = INT8_OID, [VALUE_TEXT] = TEXT_OID, [VALUE_BLOB] = BYTEA_OID};
    Oid types[MAX_DATABASE_VALUES];
    for (unsigned i = 0; i < query->parameter_count; i++)
        types[i] = oids[query->parameters[i].type];
    DatabaseStatus status =
        discard(postgres, postgres->call.PQprepare(postgres->connection, name, query->sql,
                                                   (int)query->parameter_count, types));
    postgres->is_prepared[query->slot] = status == DATABASE_OK;
    return status;
}

static PGresult *execute(Postgres *postgres, const char *name, const Query *query) {
    uint64_t integers[MAX_DATABASE_VALUES];
    const char *values[MAX_DATABASE_VALUES];
    int sizes[MAX_DATABASE_VALUES], formats[MAX_DATABASE_VALUES];
    for (unsigned i = 0; i < query->parameter_count; i++) {
        DatabaseValue value = query->parameters[i];
        if (value.type == VALUE_INTEGER) {
            integers[i] = htobe64((uint64_t)value.integer);
            value.bytes = (Bytes){(const char *)&integers[i], sizeof integers[i]};
        }
        values[i] = value.bytes.data ? value.bytes.data : "";
        sizes[i] = (int)value.bytes.size;
        formats[i] = BINARY_FORMAT;
    }
    return postgres->call.PQexecPrepared(postgres->connection, name, (int)query->parameter_count,
                                         values, sizes, formats, BINARY_FORMAT);
}

static DatabaseValue column_value(Postgres *postgres, const PGresult *result, int row, int column) {
    Bytes bytes = {postgres->call.PQgetvalue(result, row, column),
                   (size_t)postgres->call.PQgetlength(result, row, column)};
    uint64_t integer;
    if (postgres->call.PQftype(result, column) != INT8_OID || bytes.size != sizeof integer)
        return (DatabaseValue){.type = VALUE_BLOB, .bytes = bytes};
    memcpy(&integer, bytes.data, sizeof integer);
    return (DatabaseValue){.integer = (int64_t)be64toh(integer)};
}

static DatabaseStatus run_query(Database *database, const Query *query) {
    Postgres *postgres = (Postgres *)database;
    char name[32];
    snprintf(name, sizeof name, "cloche_%u", query->slot);
    DatabaseStatus status =
        postgres->is_prepared[query->slot] ? DATABASE_OK : prepare(postgres, name, query);
    if (status != DATABASE_OK)
        return status;
    PGresult *result = execute(postgres, name, query);
    int row_count = query->visit_row ? postgres->call.PQntuples(result) : 0;
    for (int row = 0; row < row_count; row++) {
        DatabaseValue columns[MAX_DATABASE_VALUES] = {0};
        for (int column = 0; column < postgres->call.PQnfields(result); column++)
            columns[column] = column_value(postgres, result, row, column);
        query->visit_row(query->context, columns);
    }
    return discard(postgres, result);
}

static DatabaseStatus run_script(Database *database, const char *sql) {
    Postgres *postgres = (Postgres *)database;
    return discard(postgres, postgres->call.PQexec(postgres->connection, sql));
}

static int notification_socket(Database *database) {
    Postgres *postgres = (Postgres *)database;
    return postgres->call.PQsocket(postgres->connection);
}

static DatabaseStatus read_notifications(Database *database,
                                         void (*visit)(void *context, const char *payload),
                                         void *context) {
    Postgres *postgres = (Postgres *)database;
    if (!postgres->call.PQconsumeInput(postgres->connection))
        return fail(postgres, NULL), DATABASE_UNREACHABLE;
    for (PGnotify *notice; (notice = postgres->call.PQnotifies(postgres->connection));) {
        visit(context, notice->extra);
        postgres->call.PQfreemem(notice);
    }
    return DATABASE_OK;
}

static void close_database(Database *database) {
    Postgres *postgres = (Postgres *)database;
    if (postgres->connection)
        postgres->call.PQfinish(postgres->connection);
    free(postgres);
}

// libpq would print these in the middle of our log.
static void ignore_notice(void *context, const char *message) {
    (void)context;
    (void)message;
}

static DatabaseStatus connect_to_server(Postgres *postgres, const char *url) {
    static const char *const names[] = {FUNCTIONS(SHARED_FUNCTION_NAME)};
    static const SharedLibrary library = {{"libpq.so.5"}, names, COUNT_OF(names)};
    if (!shared_library_load(&library, &postgres->call, postgres->base.error))
        return DATABASE_FAILED;
    PQconninfoOption *parsed = postgres->call.PQconninfoParse(url, NULL);
    if (!parsed) {
        // libpq's own message repeats the URL, password and all.
        buffer_append_text(
            postgres->base.error,
            "not a URL of the form postgresql://USER:PASSWORD@HOST:PORT/NAME?OPTIONS");
        return DATABASE_FAILED;
    }
    postgres->call.PQconninfoFree(parsed);
    // The URL comes last so that it overrides these, which notice a server that vanished.
    const char *const keys[] = {"connect_timeout",
                                "keepalives_idle",
                                "keepalives_interval",
                                "tcp_user_timeout",
                                "application_name",
                                "dbname",
                                NULL};
    const char *const values[] = {"5", "5", "2", "15000", "cloche", url, NULL};
    postgres->connection = postgres->call.PQconnectdbParams(keys, values, true);
    if (postgres->call.PQstatus(postgres->connection) != CONNECTION_OK)
        return fail(postgres, NULL);
    postgres->call.PQsetNoticeProcessor(postgres->connection, ignore_notice, NULL);
    return run_script(&postgres->base, SETTINGS);
}

DatabaseStatus postgres_open(const char *url, Buffer *error, Database **database) {
    static const DatabaseDriver driver = {.dialect = DIALECT_POSTGRES,
                                          .query = run_query,
                                          .run_script = run_script,
                                          .close = close_database,
                                          .notification_socket = notification_socket,
                                          .read_notifications = read_notifications};
    buffer_truncate(error, 0);
    Postgres *postgres = calloc(1, sizeof *postgres);
    if (!postgres) {
        buffer_append_text(error, "out of memory");
        return DATABASE_FAILED;
    }
    postgres->base = (Database){&driver, error};
    DatabaseStatus status = connect_to_server(postgres, url);
    if (status == DATABASE_OK)
        *database = &postgres->base;
    else
        close_database(&postgres->base);
    return status;
}
