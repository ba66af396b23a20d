// What a handler can ask about its request.
#include "server/http/internal.h"

#include <stdlib.h>
#include <string.h>

Server *exchange_server(const Exchange *exchange) {
    return exchange->http->server;
}

Arena *exchange_arena(Exchange *exchange) {
    return &exchange->arena;
}

const char *exchange_path(const Exchange *exchange) {
    return exchange->path;
}

const char *exchange_parameter(const Exchange *exchange) {
    return exchange->parameter;
}

Bytes exchange_body(const Exchange *exchange) {
    return buffer_bytes(&exchange->body);
}

const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->transport, MHD_HEADER_KIND, name);
}

const char *exchange_query(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->transport, MHD_GET_ARGUMENT_KIND, name);
}

bool exchange_header_has(const Exchange *exchange, const char *name, const char *word) {
    size_t size = strlen(word);
    for (const char *item = exchange_header(exchange, name); item; item = strchr(item, ',')) {
        item += strspn(item, ", \t");
        if (strncasecmp(item, word, size) == 0 && strchr(",; \t", item[size]))
            return true;
    }
    return false;
}

uint64_t announced_body_bytes(const Exchange *exchange) {
    if (exchange_header(exchange, "Transfer-Encoding"))
        return UINT64_MAX;
    const char *length = exchange_header(exchange, "Content-Length");
    return length ? min_u64(strtoull(length, NULL, 10), INT64_MAX) : 0;
}
