// The database driver for SQLite.
#include "api/shared_library.h"
#include "server/jobs/database.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define FUNCTIONS(X)                \
    X(sqlite3_bind_blob64)          \
    X(sqlite3_bind_int64)           \
    X(sqlite3_bind_parameter_count) \
    X(sqlite3_bind_parameter_name)  \
    X(sqlite3_bind_text64)          \
    X(sqlite3_busy_timeout)         \
    X(sqlite3_clear_bindings)       \
    X(sqlite3_close)                \
    X(sqlite3_column_blob)          \
    X(sqlite3_column_bytes)         \
    X(sqlite3_column_count)         \
    X(sqlite3_column_int64)         \
    X(sqlite3_column_type)          \
    X(sqlite3_errmsg)               \
    X(sqlite3_exec)                 \
    X(sqlite3_extended_errcode)     \
    X(sqlite3_finalize)             \
    X(sqlite3_open_v2)              \
    X(sqlite3_prepare_v2)           \
    X(sqlite3_reset)                \
    X(sqlite3_step)

typedef struct {
    Database base;
    struct {
        FUNCTIONS(SHARED_FUNCTION_FIELD)
    } call;
    sqlite3 *connection;
    sqlite3_stmt *prepared[MAX_PREPARED_STATEMENTS];
    char *path;
} Sqlite;

enum { BUSY_TIMEOUT_MS = 5000 };

// With a write-ahead log, only synchronous=FULL puts each commit on disk before it returns.
static const char SETTINGS[] = "PRAGMA auto_vacuum = INCREMENTAL;"
                               "PRAGMA journal_mode = WAL;"
                               "PRAGMA synchronous = FULL;"
                               "PRAGMA journal_size_limit = 8388608;"
                               "PRAGMA temp_store = MEMORY;"
                               "PRAGMA foreign_keys = ON;";

static DatabaseStatus fail(Sqlite *sqlite) {
    int code = sqlite->call.sqlite3_extended_errcode(sqlite->connection);
    buffer_truncate(sqlite->base.error, 0);
    buffer_format(sqlite->base.error, "%s: %s", sqlite->path,
                  sqlite->call.sqlite3_errmsg(sqlite->connection));
    // A quota or a limit on file size shows as a failed write.
    bool is_full =
        code == SQLITE_FULL || code == SQLITE_IOERR_WRITE || code == SQLITE_IOERR_SHMSIZE;
    return is_full ? DATABASE_FULL : DATABASE_FAILED;
}

static int bind_value(Sqlite *sqlite, sqlite3_stmt *statement, int index, DatabaseValue value) {
    // A null pointer would bind NULL, not an empty string.
    const char *data = value.bytes.data ? value.bytes.data : "";
    switch (value.type) {
    case VALUE_INTEGER:
        return sqlite->call.sqlite3_bind_int64(statement, index, value.integer);
    case VALUE_TEXT:
        return sqlite->call.sqlite3_bind_text64(statement, index, data, value.bytes.size,
                                                SQLITE_STATIC, SQLITE_UTF8);
    default:
        return sqlite->call.sqlite3_bind_blob64(statement, index, data, value.bytes.size,
                                                SQLITE_STATIC);
    }
}

// To SQLite "$2" is a name, and names are numbered in the order in which they first appear.
static int bind_parameters(Sqlite *sqlite, sqlite3_stmt *statement, const Query *query) {
    int count = sqlite->call.sqlite3_bind_parameter_count(statement), code = SQLITE_OK;
    for (int index = 1; index <= count && code == SQLITE_OK; index++) {
        const char *name = sqlite->call.sqlite3_bind_parameter_name(statement, index);
        code = bind_value(sqlite, statement, index,
                          query->parameters[strtoul(name + 1, NULL, 10) - 1]);
    }
    return code;
}

static bool visit_row(Sqlite *sqlite, sqlite3_stmt *statement, const Query *query) {
    DatabaseValue columns[MAX_DATABASE_VALUES] = {0};
    int count = sqlite->call.sqlite3_column_count(statement);
    for (int i = 0; i < count; i++) {
        if (sqlite->call.sqlite3_column_type(statement, i) == SQLITE_INTEGER) {
            columns[i].integer = sqlite->call.sqlite3_column_int64(statement, i);
            continue;
        }
        const char *data = sqlite->call.sqlite3_column_blob(statement, i);
        if (!data && sqlite->call.sqlite3_extended_errcode(sqlite->connection) == SQLITE_NOMEM)
            return false;
        columns[i].type = VALUE_BLOB;
        columns[i].bytes =
            (Bytes){data ? data : "", (size_t)sqlite->call.sqlite3_column_bytes(statement, i)};
    }
    query->visit_row(query->context, columns);
    return true;
}

static DatabaseStatus run_query(Database *database, const Query *query) {
    Sqlite *sqlite = (Sqlite *)database;
    sqlite3_stmt **statement = &sqlite->prepared[query->slot];
    if (!*statement && sqlite->call.sqlite3_prepare_v2(sqlite->connection, query->sql, -1,
                                                       statement, NULL) != SQLITE_OK)
        return fail(sqlite);
    int code = bind_parameters(sqlite, *statement, query);
    if (code == SQLITE_OK) {
        do
            code = sqlite->call.sqlite3_step(*statement);
        while (code == SQLITE_ROW && (!query->visit_row || visit_row(sqlite, *statement, query)));
    }
    DatabaseStatus status = code == SQLITE_DONE ? DATABASE_OK : fail(sqlite);
    sqlite->call.sqlite3_reset(*statement);
    sqlite->call.sqlite3_clear_bindings(*statement);
    return status;
}

static DatabaseStatus run_script(Database *database, const char *sql) {
    Sqlite *sqlite = (Sqlite *)database;
    int code = sqlite->call.sqlite3_exec(sqlite->connection, sql, NULL, NULL, NULL);
    return code == SQLITE_OK ? DATABASE_OK : fail(sqlite);
}

static uint64_t free_disk_bytes(Database *database) {
    struct statvfs disk;
    if (statvfs(((Sqlite *)database)->path, &disk) != 0 || disk.f_blocks == 0)
        return UINT64_MAX;
    return (uint64_t)disk.f_bavail * disk.f_frsize;
}

static void close_database(Database *database) {
    Sqlite *sqlite = (Sqlite *)database;
    if (sqlite->connection) {
        for (size_t i = 0; i < COUNT_OF(sqlite->prepared); i++)
            sqlite->call.sqlite3_finalize(sqlite->prepared[i]);
        sqlite->call.sqlite3_close(sqlite->connection);
    }
    free(sqlite->path);
    free(sqlite);
}

// Jobs hold people's source code and expected outputs. SQLite gives its log the file's mode.
static DatabaseStatus create_private_file(char *path, Buffer *error) {
    int cause = 0;
    for (char *slash = strchr(path + 1, '/'); slash && !cause; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (access(path, F_OK) != 0 && mkdir(path, 0700) != 0 && errno != EEXIST)
            cause = errno;
        *slash = '/';
    }
    if (!cause) {
        int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
        if (file >= 0)
            return close(file), DATABASE_OK;
        cause = errno;
    }
    buffer_format(error, "%s: %s", path, strerror(cause));
    return cause == ENOSPC || cause == EDQUOT ? DATABASE_FULL : DATABASE_FAILED;
}

static DatabaseStatus connect_to_file(Sqlite *sqlite) {
    static const char *const names[] = {FUNCTIONS(SHARED_FUNCTION_NAME)};
    static const SharedLibrary library = {{"libsqlite3.so.0"}, names, COUNT_OF(names)};
    if (!shared_library_load(&library, &sqlite->call, sqlite->base.error))
        return DATABASE_FAILED;
    DatabaseStatus status = create_private_file(sqlite->path, sqlite->base.error);
    if (status != DATABASE_OK)
        return status;
    if (sqlite->call.sqlite3_open_v2(sqlite->path, &sqlite->connection,
                                     SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
                                     NULL) != SQLITE_OK)
        return fail(sqlite);
    sqlite->call.sqlite3_busy_timeout(sqlite->connection, BUSY_TIMEOUT_MS);
    return run_script(&sqlite->base, SETTINGS);
}

DatabaseStatus sqlite_open(const char *path, Buffer *error, Database **database) {
    static const DatabaseDriver driver = {.dialect = DIALECT_SQLITE,
                                          .query = run_query,
                                          .run_script = run_script,
                                          .close = close_database,
                                          .free_disk_bytes = free_disk_bytes};
    buffer_truncate(error, 0);
    // A bare ":memory:" or "file:…" would mean something else to SQLite, and not be durable.
    Buffer plain_path = {0};
    buffer_format(&plain_path, "%s%s", path[0] == '/' ? "" : "./", path);
    Sqlite *sqlite = plain_path.failed ? NULL : calloc(1, sizeof *sqlite);
    if (!sqlite) {
        buffer_free(&plain_path);
        buffer_append_text(error, "out of memory");
        return DATABASE_FAILED;
    }
    sqlite->base = (Database){&driver, error};
    sqlite->path = plain_path.data;
    DatabaseStatus status = connect_to_file(sqlite);
    if (status == DATABASE_OK)
        *database = &sqlite->base;
    else
        close_database(&sqlite->base);
    return status;
}
