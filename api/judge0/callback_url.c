// Parses URLs with libcurl, which also makes the call, so that the two cannot disagree on the host.
#include "api/judge0/callback_url.h"

#include "api/shared_library.h"

#include <curl/curl.h>
#include <string.h>

#define FUNCTIONS(X) X(curl_free) X(curl_url) X(curl_url_cleanup) X(curl_url_get) X(curl_url_set)

enum { MAX_URL_BYTES = 8192 };

typedef struct {
    FUNCTIONS(SHARED_FUNCTION_FIELD)
} UrlFunctions;

// The port, or the end of the text when there is none. An IPv6 address is in brackets.
static const char *end_of_host(const char *text) {
    size_t size = text[0] == '[' ? strspn(text + 1, "0123456789abcdefABCDEF:.") + 1 : 0;
    if (size)
        return text[size] == ']' ? text + size + 1 : text;
    return text + strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_");
}

bool is_callback_host(const char *text) {
    const char *end = end_of_host(text);
    return end != text &&
           (!*end || (*end == ':' && end[1] && !end[1 + strspn(end + 1, "0123456789")]));
}

static bool is_listed(const char *host, const char *port, const Judge0Service *service) {
    for (uint32_t i = 0; i < service->callback_host_count; i++) {
        const char *listed = service->callback_hosts[i], *end = end_of_host(listed);
        size_t size = (size_t)(end - listed);
        if (strlen(host) == size && strncasecmp(host, listed, size) == 0 &&
            (!*end || strcmp(end + 1, port) == 0))
            return true;
    }
    return false;
}

static const char *check_parts(const UrlFunctions *call, CURLU *parts,
                               const Judge0Service *service) {
    char *scheme = NULL, *host = NULL, *port = NULL;
    call->curl_url_get(parts, CURLUPART_SCHEME, &scheme, 0);
    call->curl_url_get(parts, CURLUPART_HOST, &host, 0);
    call->curl_url_get(parts, CURLUPART_PORT, &port, CURLU_DEFAULT_PORT);
    const char *refusal = NULL;
    if (!scheme || !host || !port || (strcmp(scheme, "http") != 0 && strcmp(scheme, "https") != 0))
        refusal = "must be an http or https URL";
    else if (!is_listed(host, port, service))
        refusal = "its host is not one that this service may call back";
    call->curl_free(scheme);
    call->curl_free(host);
    call->curl_free(port);
    return refusal;
}

const char *check_callback_url(const char *url, const Judge0Service *service) {
    static const char *const names[] = {FUNCTIONS(SHARED_FUNCTION_NAME)};
    static const SharedLibrary library = {{"libcurl.so.4"}, names, COUNT_OF(names)};
    if (service->callback_host_count == 0)
        return "setting callback is not allowed";
    if (strlen(url) > MAX_URL_BYTES)
        return "is too long (maximum is 8192 characters)";
    UrlFunctions call;
    Buffer error = {0};
    bool is_loaded = shared_library_load(&library, &call, &error);
    buffer_free(&error);
    CURLU *parts = is_loaded ? call.curl_url() : NULL;
    if (!parts)
        return "callbacks are not available";
    const char *refusal = call.curl_url_set(parts, CURLUPART_URL, url, 0) == CURLUE_OK
                              ? check_parts(&call, parts, service)
                              : "must be an http or https URL";
    call.curl_url_cleanup(parts);
    return refusal;
}
