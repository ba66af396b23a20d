// One connection to SQLite or PostgreSQL: statements with parameters in, rows out.
// Every call blocks, and only one thread may use a connection at a time.
#pragma once

#include "base/buffer.h"

typedef enum { DIALECT_SQLITE, DIALECT_POSTGRES, DIALECT_COUNT } Dialect;

typedef enum {
    DATABASE_OK,
    DATABASE_FULL,        // no room on its disk
    DATABASE_UNREACHABLE, // the connection is lost; a new one may work
    DATABASE_FAILED,
} DatabaseStatus;

// A parameter or a column. A column's bytes last until the row's visitor returns.
typedef struct {
    enum { VALUE_INTEGER, VALUE_TEXT, VALUE_BLOB } type;
    int64_t integer;
    Bytes bytes;
} DatabaseValue;

enum { MAX_DATABASE_VALUES = 10, MAX_PREPARED_STATEMENTS = 32 };

typedef struct {
    unsigned slot;   // below MAX_PREPARED_STATEMENTS; a slot always has the same SQL and types
    const char *sql; // with parameters $1, $2, …
    const DatabaseValue *parameters;
    unsigned parameter_count;
    void (*visit_row)(void *context, const DatabaseValue *columns); // may be NULL
    void *context;
} Query;

typedef struct Database Database;

typedef struct {
    Dialect dialect;
    DatabaseStatus (*query)(Database *database, const Query *query);
    // Statements without parameters or rows, separated by semicolons.
    DatabaseStatus (*run_script)(Database *database, const char *sql);
    void (*close)(Database *database);
    // The rest are NULL where the database has no such thing.
    uint64_t (*free_disk_bytes)(Database *database);
    // Becomes readable when a notification may have arrived.
    int (*notification_socket)(Database *database);
    DatabaseStatus (*read_notifications)(Database *database,
                                         void (*visit)(void *context, const char *payload),
                                         void *context);
} DatabaseDriver;

struct Database {
    const DatabaseDriver *driver;
    Buffer *error; // the opener's; each failure replaces its contents with the reason
};

// SQLite's file and the folders above it are created, for their owner alone.
DatabaseStatus sqlite_open(const char *path, Buffer *error, Database **database);
DatabaseStatus postgres_open(const char *url, Buffer *error, Database **database);
