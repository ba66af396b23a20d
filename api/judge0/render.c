// The table of a submission's fields, and how each is written.
#include "api/judge0/render.h"

#include "api/base64.h"
#include "api/judge0/record.h"
#include "base/text.h"

#include <string.h>
#include <time.h>

typedef enum { FROM_REQUEST, FROM_RESULT, FROM_VIEW } Source;

typedef enum {
    AS_BYTES,  // text, or base64 when that was asked for
    AS_BASE64, // always
    AS_STRING,
    AS_LITERAL, // a number or a boolean
    AS_TOKEN,
    AS_STATUS,
    AS_STATUS_ID,
    AS_LANGUAGE,
    AS_LANGUAGE_ID,
    AS_CREATED,
    AS_FINISHED,
} Form;

typedef struct {
    const char *name;
    Source source;
    Form form;
} Field;

// The first of these are the ones given when the client names none.
enum { DEFAULT_FIELD_COUNT = 8 };

static const Field FIELDS[] = {
    {"stdout", FROM_RESULT, AS_BYTES},
    {"time", FROM_RESULT, AS_STRING},
    {"memory", FROM_RESULT, AS_LITERAL},
    {"stderr", FROM_RESULT, AS_BYTES},
    {"token", FROM_VIEW, AS_TOKEN},
    {"compile_output", FROM_RESULT, AS_BYTES},
    {"message", FROM_RESULT, AS_BYTES},
    {"status", FROM_VIEW, AS_STATUS},
    {"status_id", FROM_VIEW, AS_STATUS_ID},
    {"language", FROM_VIEW, AS_LANGUAGE},
    {"language_id", FROM_VIEW, AS_LANGUAGE_ID},
    {"created_at", FROM_VIEW, AS_CREATED},
    {"finished_at", FROM_VIEW, AS_FINISHED},
    {"exit_code", FROM_RESULT, AS_LITERAL},
    {"exit_signal", FROM_RESULT, AS_LITERAL},
    {"wall_time", FROM_RESULT, AS_STRING},
    {"source_code", FROM_REQUEST, AS_BYTES},
    {"stdin", FROM_REQUEST, AS_BYTES},
    {"expected_output", FROM_REQUEST, AS_BYTES},
    {"additional_files", FROM_REQUEST, AS_BASE64},
    {"compiler_options", FROM_REQUEST, AS_STRING},
    {"command_line_arguments", FROM_REQUEST, AS_STRING},
    {"callback_url", FROM_REQUEST, AS_STRING},
    {"cpu_time_limit", FROM_REQUEST, AS_STRING},
    {"cpu_extra_time", FROM_REQUEST, AS_STRING},
    {"wall_time_limit", FROM_REQUEST, AS_STRING},
    {"memory_limit", FROM_REQUEST, AS_LITERAL},
    {"stack_limit", FROM_REQUEST, AS_LITERAL},
    {"max_processes_and_or_threads", FROM_REQUEST, AS_LITERAL},
    {"max_file_size", FROM_REQUEST, AS_LITERAL},
    {"number_of_runs", FROM_REQUEST, AS_LITERAL},
    {"enable_per_process_and_thread_time_limit", FROM_REQUEST, AS_LITERAL},
    {"enable_per_process_and_thread_memory_limit", FROM_REQUEST, AS_LITERAL},
    {"redirect_stderr_to_stdout", FROM_REQUEST, AS_LITERAL},
    {"enable_network", FROM_REQUEST, AS_LITERAL},
};

static Judge0Fields first_fields(size_t count) {
    return (1ULL << count) - 1;
}

static Judge0Fields fields_named(Bytes name) {
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if (bytes_equal(name, FIELDS[i].name))
            return 1ULL << i;
    return bytes_equal(name, "*") ? first_fields(COUNT_OF(FIELDS)) : 0;
}

Judge0Fields read_judge0_fields(const char *list, Buffer *invalid) {
    Judge0Fields fields = 0;
    while (list && *list) {
        Bytes name = {list, strcspn(list, ",")};
        list += name.size + (list[name.size] == ',');
        Judge0Fields named = fields_named(name);
        fields |= named;
        if (!named && name.size) {
            buffer_append_text(invalid, invalid->size ? ", " : "");
            buffer_append(invalid, name.data, name.size);
        }
    }
    return fields ? fields : first_fields(DEFAULT_FIELD_COUNT);
}

bool judge0_fields_need_request(Judge0Fields fields) {
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if ((fields >> i & 1) && FIELDS[i].source == FROM_REQUEST)
            return true;
    return false;
}

// Ruby ends every 60 characters, and the last, with a newline.
static void write_base64_lines(Buffer *json, Bytes bytes) {
    enum { BYTES_PER_LINE = 45 };
    buffer_append_byte(json, '"');
    for (size_t at = 0; at < bytes.size; at += BYTES_PER_LINE) {
        append_base64(json, (Bytes){bytes.data + at, min_u64(BYTES_PER_LINE, bytes.size - at)});
        buffer_append_text(json, "\\n");
    }
    buffer_append_byte(json, '"');
}

void write_judge0_time(Buffer *text, int64_t unix_ms) {
    time_t seconds = unix_ms / 1000;
    struct tm parts = {0};
    char date[64];
    gmtime_r(&seconds, &parts);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", &parts);
    buffer_format(text, "%s.%03dZ", date, (int)(unix_ms % 1000));
}

static void write_view_field(Buffer *json, const Judge0View *view, Form form) {
    long long language = view->language;
    if (form == AS_TOKEN) {
        append_json_string(json, bytes_of(view->token));
    } else if (form == AS_STATUS) {
        buffer_format(json, "{\"id\":%d,\"description\":\"%s\"}", view->status,
                      judge0_status_name(view->status));
    } else if (form == AS_LANGUAGE) {
        buffer_format(json, "{\"id\":%lld,\"name\":\"%s\"}", language,
                      judge0_language_name(language) ?: "C");
    } else if (form == AS_STATUS_ID || form == AS_LANGUAGE_ID) {
        buffer_format(json, "%lld", form == AS_STATUS_ID ? (long long)view->status : language);
    } else if (form == AS_FINISHED && view->status <= JUDGE0_PROCESSING) {
        buffer_append_text(json, "null");
    } else {
        buffer_append_byte(json, '"');
        write_judge0_time(json, form == AS_CREATED ? view->created_ms : view->finished_ms);
        buffer_append_byte(json, '"');
    }
}

static bool write_stored_field(Buffer *json, const Judge0View *view, const Field *field,
                               bool is_base64) {
    Bytes value =
        record_field(field->source == FROM_REQUEST ? view->request : view->result, field->name);
    if (!value.data) {
        buffer_append_text(json, "null");
    } else if (field->form == AS_LITERAL) {
        buffer_append(json, value.data, value.size);
    } else if (field->form == AS_BASE64 || (field->form == AS_BYTES && is_base64)) {
        write_base64_lines(json, value);
    } else {
        if (!utf8_is_valid(value))
            return false;
        append_json_string(json, value);
    }
    return true;
}

bool write_judge0_submission(Buffer *json, const Judge0View *view, Judge0Fields fields,
                             bool is_base64) {
    char separator = '{';
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        if (!(fields >> i & 1))
            continue;
        buffer_format(json, "%c\"%s\":", separator, FIELDS[i].name);
        separator = ',';
        if (FIELDS[i].source == FROM_VIEW)
            write_view_field(json, view, FIELDS[i].form);
        else if (!write_stored_field(json, view, &FIELDS[i], is_base64))
            return false;
    }
    buffer_append_byte(json, '}');
    return true;
}
