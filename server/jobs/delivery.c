// Callbacks with libcurl. Only the URL that was checked is contacted: no redirects and no proxies.
#include "server/jobs/delivery.h"

#include "api/judge0/catalogue.h"
#include "api/shared_library.h"

#include <curl/curl.h>
#include <stdatomic.h>
#include <stdlib.h>

#define FUNCTIONS(X)      \
    X(curl_easy_cleanup)  \
    X(curl_easy_getinfo)  \
    X(curl_easy_init)     \
    X(curl_easy_perform)  \
    X(curl_easy_setopt)   \
    X(curl_easy_strerror) \
    X(curl_global_init)   \
    X(curl_slist_append)  \
    X(curl_slist_free_all)

enum { FIRST_PAUSE_MS = 500, PAUSE_STEP_MS = 50 };

typedef struct {
    FUNCTIONS(SHARED_FUNCTION_FIELD)
} Curl;

struct Delivery {
    Curl call;
    Buffer url, json;
    uv_thread_t thread;
    uv_async_t ended;
    atomic_bool is_cancelled;
    const char *failure;
    void (*done)(void *context, const char *failure);
    void *context;
};

static bool load_curl(Curl *call, Buffer *error) {
    static const char *const names[] = {FUNCTIONS(SHARED_FUNCTION_NAME)};
    static const SharedLibrary library = {{"libcurl.so.4"}, names, COUNT_OF(names)};
    return shared_library_load(&library, call, error);
}

bool deliveries_prepare(Buffer *error) {
    Curl call;
    if (!load_curl(&call, error))
        return false;
    CURLcode code = call.curl_global_init(CURL_GLOBAL_DEFAULT);
    if (code != CURLE_OK)
        buffer_append_text(error, call.curl_easy_strerror(code));
    return code == CURLE_OK;
}

static size_t discard_reply(const char *data, size_t size, size_t count, void *context) {
    (void)data;
    (void)context;
    return size * count;
}

static int should_abort(void *context, curl_off_t download_size, curl_off_t downloaded,
                        curl_off_t upload_size, curl_off_t uploaded) {
    (void)download_size, (void)downloaded, (void)upload_size, (void)uploaded;
    return ((Delivery *)context)->is_cancelled;
}

static bool configure(Delivery *delivery, CURL *handle, struct curl_slist *headers) {
    __typeof__(delivery->call.curl_easy_setopt) set = delivery->call.curl_easy_setopt;
    return !set(handle, CURLOPT_URL, delivery->url.data) &&
           !set(handle, CURLOPT_PROTOCOLS_STR, "http,https") &&
           !set(handle, CURLOPT_FOLLOWLOCATION, 0L) && !set(handle, CURLOPT_PROXY, "") &&
           !set(handle, CURLOPT_CUSTOMREQUEST, "PUT") &&
           !set(handle, CURLOPT_HTTPHEADER, headers) &&
           !set(handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)delivery->json.size) &&
           !set(handle, CURLOPT_POSTFIELDS, delivery->json.data) &&
           !set(handle, CURLOPT_USERAGENT, "cloche/" CLOCHE_VERSION) &&
           !set(handle, CURLOPT_TIMEOUT, (long)JUDGE0_CALLBACK_SECONDS) &&
           !set(handle, CURLOPT_NOSIGNAL, 1L) &&
           !set(handle, CURLOPT_WRITEFUNCTION, discard_reply) &&
           !set(handle, CURLOPT_XFERINFOFUNCTION, should_abort) &&
           !set(handle, CURLOPT_XFERINFODATA, delivery) && !set(handle, CURLOPT_NOPROGRESS, 0L);
}

// As with Judge0, any HTTP reply counts as received.
static const char *try_repeatedly(Delivery *delivery, CURL *handle) {
    CURLcode code = CURLE_OK;
    for (int tries = 0; tries < JUDGE0_CALLBACK_TRIES && !delivery->is_cancelled; tries++) {
        for (int ms = 0; ms < tries * tries * FIRST_PAUSE_MS && !delivery->is_cancelled;
             ms += PAUSE_STEP_MS)
            uv_sleep(PAUSE_STEP_MS);
        long status = 0;
        code = delivery->call.curl_easy_perform(handle);
        (delivery->call.curl_easy_getinfo)(handle, CURLINFO_RESPONSE_CODE, &status);
        if (status >= 200)
            return NULL;
    }
    return delivery->call.curl_easy_strerror(code);
}

static void deliver(void *context) {
    Delivery *delivery = context;
    const Curl *call = &delivery->call;
    CURL *handle = call->curl_easy_init();
    struct curl_slist *headers = call->curl_slist_append(NULL, "Content-Type: application/json");
    bool is_ready = handle && headers && call->curl_slist_append(headers, "Expect:") &&
                    configure(delivery, handle, headers);
    delivery->failure = is_ready ? try_repeatedly(delivery, handle) : "libcurl could not be set up";
    call->curl_easy_cleanup(handle);
    call->curl_slist_free_all(headers);
    uv_async_send(&delivery->ended);
}

static void destroy(uv_handle_t *handle) {
    Delivery *delivery = handle->data;
    buffer_free(&delivery->url);
    buffer_free(&delivery->json);
    free(delivery);
}

static void on_ended(uv_async_t *ended) {
    Delivery *delivery = ended->data;
    uv_thread_join(&delivery->thread);
    if (!delivery->is_cancelled)
        delivery->done(delivery->context, delivery->failure);
    uv_close((uv_handle_t *)ended, destroy);
}

Delivery *delivery_start(uv_loop_t *loop, const char *url, Bytes json,
                         void (*done)(void *context, const char *failure), void *context) {
    Delivery *delivery = calloc(1, sizeof *delivery);
    if (!delivery || uv_async_init(loop, &delivery->ended, on_ended) != 0) {
        free(delivery);
        return NULL;
    }
    delivery->ended.data = delivery;
    delivery->done = done;
    delivery->context = context;
    buffer_append_text(&delivery->url, url);
    buffer_append(&delivery->json, json.data, json.size);
    Buffer error = {0};
    bool has_started = !delivery->url.failed && !delivery->json.failed &&
                       load_curl(&delivery->call, &error) &&
                       uv_thread_create(&delivery->thread, deliver, delivery) == 0;
    buffer_free(&error);
    if (has_started)
        return delivery;
    uv_close((uv_handle_t *)&delivery->ended, destroy);
    return NULL;
}

void delivery_cancel(Delivery *delivery) {
    delivery->is_cancelled = true;
}
