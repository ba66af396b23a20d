// The checks that a request passes on its headers alone, before any of its body is kept.
#include "server/http/internal.h"

#include "server/access.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *last_value;
    int count;
} HeaderSearch;

static enum MHD_Result note_header(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    HeaderSearch *search = context;
    if (strcasecmp(name, search->name) == 0) {
        search->last_value = value;
        search->count++;
    }
    return MHD_YES;
}

static HeaderSearch search_headers(const Exchange *exchange, const char *name) {
    HeaderSearch search = {.name = name};
    MHD_get_connection_values(exchange->transport, MHD_HEADER_KIND, note_header, &search);
    return search;
}

static struct in6_addr as_ipv6(struct in_addr address) {
    struct in6_addr mapped = {.s6_addr = {[10] = 0xff, [11] = 0xff}};
    memcpy(&mapped.s6_addr[12], &address, sizeof address);
    return mapped;
}

// Only the last entry is the proxy's own word. The client wrote any before it.
static bool find_forwarded_address(const Exchange *exchange, struct in6_addr *address) {
    const char *list = search_headers(exchange, "X-Forwarded-For").last_value;
    if (!list)
        return false;
    const char *last = strrchr(list, ',') ?: list;
    last += strspn(last, ", \t");
    struct in_addr short_address;
    if (inet_pton(AF_INET, last, &short_address) != 1)
        return inet_pton(AF_INET6, last, address) == 1;
    *address = as_ipv6(short_address);
    return true;
}

static struct in6_addr client_address(const Exchange *exchange) {
    struct in6_addr address;
    if (exchange_server(exchange)->settings->trust_proxy &&
        find_forwarded_address(exchange, &address))
        return address;
    const void *peer =
        MHD_get_connection_info(exchange->transport, MHD_CONNECTION_INFO_CLIENT_ADDRESS)
            ->client_addr;
    if (((const struct sockaddr *)peer)->sa_family == AF_INET6)
        return ((const struct sockaddr_in6 *)peer)->sin6_addr;
    return as_ipv6(((const struct sockaddr_in *)peer)->sin_addr);
}

const char *allowed_origin(const Exchange *exchange) {
    const char *origin = exchange_header(exchange, "Origin");
    return origin && access_allows_origin(exchange_server(exchange)->access, origin) ? origin
                                                                                     : NULL;
}

bool is_preflight(const Exchange *exchange) {
    return strcmp(exchange->method, "OPTIONS") == 0;
}

void answer_preflight(Exchange *exchange) {
    reply_header(exchange, "Allow", exchange->match.allowed_methods);
    if (allowed_origin(exchange)) {
        reply_header(exchange, "Access-Control-Allow-Methods", exchange->match.allowed_methods);
        reply_header(
            exchange, "Access-Control-Allow-Headers",
            "Authorization, Content-Type, Prefer, X-Auth-Token, X-Auth-User, X-Request-Id");
        reply_header(exchange, "Access-Control-Max-Age", "600");
    }
    reply_buffer(exchange, 204, NULL, &(Buffer){0});
}

// A proxy in front might find the body's end elsewhere than we do, and pass on a hidden request.
static bool check_framing(Exchange *exchange) {
    HeaderSearch coding = search_headers(exchange, "Transfer-Encoding");
    if (coding.count + search_headers(exchange, "Content-Length").count <= 1 &&
        (!coding.count || strcasecmp(coding.last_value, "chunked") == 0))
        return true;
    reply_header(exchange, "Connection", "close");
    return refuse(&exchange->refusal, 400,
                  "give either one Content-Length or Transfer-Encoding: chunked");
}

static bool check_route(Exchange *exchange) {
    const RouteMatch *match = &exchange->match;
    if (!match->route)
        return refuse(&exchange->refusal, 404, "there is no route %.100s; /docs lists them",
                      exchange->path);
    if (match->has_method || is_preflight(exchange))
        return true;
    reply_header(exchange, "Allow", match->allowed_methods);
    return refuse(&exchange->refusal, 405, "%.100s takes %s, not %.16s", exchange->path,
                  match->allowed_methods, exchange->method);
}

// CORS only hides the reply. Any page could still make its visitors' browsers run programs here.
static bool check_site(Exchange *exchange) {
    if (strcmp(exchange->match.route->method, "GET") == 0 || allowed_origin(exchange) ||
        !exchange_header_has(exchange, "Sec-Fetch-Site", "cross-site"))
        return true;
    return refuse(&exchange->refusal, 403, "this page's origin is not allowed; see --cors-origin");
}

static const char *presented_token(const Exchange *exchange) {
    const char *authorization = exchange_header(exchange, "Authorization");
    if (authorization && strncasecmp(authorization, "Bearer ", 7) == 0)
        return authorization + 7 + strspn(authorization + 7, " ");
    const char *token = exchange_header(exchange, "X-Auth-Token");
    // Other services' clients send it bare, or in the query.
    if (!token && exchange->match.route->refuse)
        token = authorization ?: exchange_query(exchange, "X-Auth-Token");
    return token;
}

// Wrong tokens count against their address. An IPv6 client has a whole /64 to choose from.
static bool check_rate(Exchange *exchange, uint32_t token_number, const struct in6_addr *address) {
    Bytes key = {(const char *)address, IN6_IS_ADDR_V4MAPPED(address) ? sizeof *address : 8};
    if (token_number)
        key = (Bytes){(const char *)&token_number, sizeof token_number};
    const Server *server = exchange_server(exchange);
    uint64_t wait_seconds = access_throttle(server->access, key, exchange->start_ns / 1000);
    if (!wait_seconds)
        return true;
    reply_header(exchange, "Retry-After", arena_format(&exchange->arena, "%" PRIu64, wait_seconds));
    return refuse(&exchange->refusal, 429, "the limit is %" PRIu64 " requests a minute",
                  server->settings->rate_limit);
}

static bool check_client(Exchange *exchange, const struct in6_addr *address) {
    const Access *access = exchange_server(exchange)->access;
    if (exchange->match.route->is_public)
        return true;
    const char *token = access_needs_token(access) ? presented_token(exchange) : NULL;
    uint32_t token_number = token ? access_find_token(access, token) : 0;
    if (!check_rate(exchange, token_number, address))
        return false;
    if (token_number || !access_needs_token(access))
        return true;
    reply_header(exchange, "WWW-Authenticate", "Bearer realm=\"cloche\"");
    return refuse(&exchange->refusal, 401,
                  token ? "the token in `Authorization` is not one of this service's"
                        : "a token is needed: send `Authorization: Bearer TOKEN`");
}

static bool check_body(Exchange *exchange) {
    uint64_t size = announced_body_bytes(exchange);
    // A route that needs no token must not be a way to fill our memory.
    uint64_t most = exchange->match.route->is_public || is_preflight(exchange)
                        ? SMALL_MESSAGE_BYTES
                        : exchange_server(exchange)->settings->max_body;
    if (size > most && (size != UINT64_MAX || most == SMALL_MESSAGE_BYTES))
        return refuse(&exchange->refusal, 413, "the body is larger than %" PRIu64 " bytes", most);
    const char *coding = exchange_header(exchange, "Content-Encoding");
    if (coding && strcasecmp(coding, "identity") != 0 && strcasecmp(coding, "utf-8") != 0)
        return refuse(&exchange->refusal, 415, "`Content-Encoding` %.20s is not supported", coding);
    return true;
}

void admit_request(Exchange *exchange) {
    struct in6_addr address = client_address(exchange);
    if (IN6_IS_ADDR_V4MAPPED(&address))
        inet_ntop(AF_INET, &address.s6_addr[12], exchange->client, sizeof exchange->client);
    else
        inet_ntop(AF_INET6, &address, exchange->client, sizeof exchange->client);

    if (exchange_server(exchange)->is_draining)
        refuse(&exchange->refusal, 503, "the service is stopping");
    else if (check_framing(exchange) && check_route(exchange) &&
             (is_preflight(exchange) || (check_site(exchange) && check_client(exchange, &address))))
        check_body(exchange);
}
