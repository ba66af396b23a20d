// The three kinds of body, and the query, as one object of fields.
#include "server/http/internal.h"

#include "api/form.h"
#include "base/text.h"

#include <string.h>

enum { MAX_FORM_FIELDS = 8192, FORM_WINDOW_BYTES = 16 * KIB };

typedef struct {
    json_t *fields;
    Problem *problem;
    Arena *arena;
    uint32_t count;
    const char *name, *file_name; // of the field being gathered; no name before the first
    Buffer value;
} Form;

static bool end_field(Form *form) {
    if (form->value.failed)
        return refuse(form->problem, 503, "the service is out of memory");
    bool is_added = !form->name || add_form_field(form->fields, form->name, form->file_name,
                                                  buffer_bytes(&form->value), form->problem);
    buffer_free(&form->value);
    return is_added;
}

static enum MHD_Result take_piece(void *context, enum MHD_ValueKind kind, const char *name,
                                  const char *file_name, const char *type, const char *encoding,
                                  const char *data, uint64_t offset, size_t size) {
    (void)kind, (void)type, (void)encoding;
    Form *form = context;
    if (offset == 0) {
        if (!end_field(form))
            return MHD_NO;
        if (++form->count > MAX_FORM_FIELDS) {
            refuse(form->problem, 413, "the form has more than %d fields", MAX_FORM_FIELDS);
            return MHD_NO;
        }
        form->name = arena_string(form->arena, name ?: "");
        form->file_name = file_name ? arena_string(form->arena, file_name) : NULL;
    }
    buffer_append(&form->value, data, size);
    return MHD_YES;
}

static bool read_form(Exchange *exchange, Problem *problem) {
    Form form = {.fields = exchange->fields, .problem = problem, .arena = &exchange->arena};
    struct MHD_PostProcessor *parser =
        MHD_create_post_processor(exchange->transport, FORM_WINDOW_BYTES, take_piece, &form);
    if (!parser)
        return refuse(problem, 400, "the form's `Content-Type` has no usable boundary");
    problem->status = 0;
    Bytes body = exchange_body(exchange);
    bool is_whole = MHD_post_process(parser, body.data, body.size) == MHD_YES;
    is_whole &= MHD_destroy_post_processor(parser) == MHD_YES;
    if (!is_whole && !problem->status)
        refuse(problem, 400, "the form is malformed or cut short");
    bool is_read = !problem->status && end_field(&form);
    buffer_free(&form.value);
    return is_read;
}

static enum MHD_Result take_query_field(void *context, enum MHD_ValueKind kind, const char *name,
                                        size_t name_size, const char *value, size_t size) {
    (void)kind;
    Form *query = context;
    bool is_added = !name_size || add_form_field(query->fields, name, NULL,
                                                 (Bytes){value ?: "", size}, query->problem);
    return is_added ? MHD_YES : MHD_NO;
}

static bool read_query(Exchange *exchange, Problem *problem) {
    Form query = {.fields = exchange->fields, .problem = problem};
    problem->status = 0;
    MHD_get_connection_values_n(exchange->transport, MHD_GET_ARGUMENT_KIND, take_query_field,
                                &query);
    return !problem->status;
}

static bool read_body(Exchange *exchange, Problem *problem) {
    Bytes body = exchange_body(exchange);
    if (body.size &&
        (exchange_header_has(exchange, "Content-Type", JSON_TYPE) || looks_like_json(body)))
        return (exchange->fields = parse_json_object(body, problem));
    exchange->fields = json_object();
    if (!body.size)
        return true;
    if (exchange_header_has(exchange, "Content-Type", "multipart/form-data") ||
        (exchange_header_has(exchange, "Content-Type", "application/x-www-form-urlencoded") &&
         looks_like_form(body)))
        return read_form(exchange, problem);
    return add_form_field(exchange->fields, "source", NULL, body, problem);
}

json_t *exchange_fields(Exchange *exchange, Problem *problem) {
    if (!exchange->fields && !(read_body(exchange, problem) && read_query(exchange, problem))) {
        json_decref(exchange->fields);
        exchange->fields = NULL;
    }
    return exchange->fields;
}
