// Every flag of every command, in one table. `--max-heap` is also CLOCHE_MAX_HEAP.
#pragma once

#include "api/run_request.h"

typedef enum {
    FOR_SERVE = 1 << 0,
    FOR_RUN = 1 << 1,
    FOR_COMPILE = 1 << 2,
    FOR_DUMP = 1 << 3,
    FOR_JUDGE = 1 << 4,
} CommandSet;

typedef VECTOR(const char *) TextList;

enum { MAX_WORKERS = 1024 };
#define CLOCK_NOT_GIVEN UINT64_MAX

// A new setting is a member here and a row in settings_table.c.
typedef struct {
    Policy policy;
    const char *worker_path;
    uint64_t workers, queue, memory;

    const char *host, *tls_cert, *tls_key, *token_file, *lessons_directory;
    TextList tokens, cors_origins;
    uint64_t port, max_body, request_memory, connections;
    uint64_t idle_seconds, request_seconds, drain_seconds;
    uint64_t rate_limit, rate_burst;
    bool trust_proxy, quiet;

    const char *database, *admin_token;
    TextList callback_hosts;
    uint64_t max_jobs, keep_seconds, lease_seconds;
    bool wide_limits;

    const char *compare, *tolerance, *checker;
    bool stop_on_failure;

    const char *language, *engine, *standard, *output_path, *trace_level;
    TextList defines, undefines, data_files;
    uint64_t cycles; // 0 when not given
    uint64_t clock, trace_from, trace_steps;
    bool check, trace, listing, profile, json, warnings_are_errors;

    bool wants_help;
    TextList operands;  // what is not a flag
    TextList arguments; // what follows `--`
    Arena arena;
} Settings;

typedef enum {
    SETTING_SWITCH, // bool
    SETTING_NUMBER, // uint64_t: 1000, 2e10
    SETTING_SIZE,   // uint64_t: 4096, 64K, 256M, 2G
    SETTING_TEXT,   // const char *, NULL when not given
    SETTING_LIST,   // TextList: the flag repeats; the variable has commas between items
} SettingKind;

typedef struct {
    const char *name;
    CommandSet commands;
    SettingKind kind;
    size_t offset;          // in Settings
    const char *value_name; // in --help
    const char *help;
    uint64_t least, most; // of a number or size; a `most` of 0 is no bound
    char letter;          // the short flag, if any
    bool is_secret;       // wiped from the command line that `ps` shows
} Setting;

// Ends with a NULL name.
extern const Setting setting_table[];
Settings default_settings(void);

// Reads the environment, then the words after the command. False with the reason in `error`.
bool read_settings(Settings *settings, CommandSet command, int word_count, char **words,
                   Buffer *error);
void write_settings_help(Buffer *text, CommandSet command);
