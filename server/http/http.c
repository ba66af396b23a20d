// Drives libmicrohttpd from the loop, and watches its connections for slow and departed clients.
#include "server/http/internal.h"

#include "sandbox/record.h"
#include "server/commands.h"

#include <gnutls/gnutls.h>
#include <malloc.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SWEEP_MS = 100, OTHER_DESCRIPTORS = 256 };
#define CONNECTION_MEMORY_BYTES (32 * KIB) // bounds a request's headers

static void keep_spinning(uv_idle_t *spinner) {
    (void)spinner;
}

void http_wake(Http *http) {
    http->has_work = true;
    uv_idle_start(&http->spinner, keep_spinning);
}

static void on_activity(uv_poll_t *poll, int status, int events) {
    (void)status, (void)events;
    http_wake(poll->data);
}

static void run_library(uv_check_t *runner) {
    Http *http = runner->data;
    if (!http->has_work)
        return;
    http->has_work = false;
    MHD_run(http->daemon);
    // It serves each connection once a call, and asks for no wait when it has more to do.
    MHD_UNSIGNED_LONG_LONG wait_ms;
    if (MHD_get_timeout(http->daemon, &wait_ms) == MHD_YES && wait_ms == 0)
        http->has_work = true;
    if (!http->has_work)
        uv_idle_stop(&http->spinner);
}

void connection_allow(Http *http, Connection *connection, uint64_t seconds) {
    connection->deadline_ms = seconds ? uv_now(http->server->loop) + seconds * 1000 : 0;
}

static bool has_left(const Connection *connection) {
    return poll(&(struct pollfd){connection->socket, POLLRDHUP, 0}, 1, 0) > 0;
}

// The library does not look at a suspended connection, and its own time-out starts again with every
// byte, so a client could trickle for ever.
static void inspect(Http *http, Connection *connection) {
    Exchange *exchange = connection->exchange;
    if (connection->deadline_ms && uv_now(http->server->loop) >= connection->deadline_ms) {
        shutdown(connection->socket, SHUT_RDWR);
        connection->deadline_ms = 0;
    } else if (exchange && exchange_can_be_abandoned(exchange) &&
               uv_hrtime() - exchange->start_ns > SWEEP_MS * 1000000ULL && has_left(connection)) {
        exchange->is_abandoned = true;
        exchange->abandon(exchange);
        exchange_resume(exchange);
    } else if (exchange && !exchange->is_handled && has_left(connection)) {
        // The library misses a hang-up that comes together with data. This makes it look again.
        shutdown(connection->socket, SHUT_RD);
    }
}

static void sweep(uv_timer_t *sweeper) {
    Http *http = sweeper->data;
    for (Connection *each = LIST_FIRST(&http->connections); each; each = LIST_NEXT(each, link))
        inspect(http, each);
    end_lingering(http, false);
    http_wake(http);
    if (!http->statistics.connections && !http->lingerer_count) {
        uv_timer_stop(sweeper);
        malloc_trim(0);
    }
}

static void on_connection(void *context, struct MHD_Connection *transport, void **slot,
                          enum MHD_ConnectionNotificationCode event) {
    Http *http = context;
    Connection *connection = *slot;
    if (event == MHD_CONNECTION_NOTIFY_CLOSED) {
        if (connection->has_unread_body)
            linger(http, connection->socket);
        LIST_REMOVE(connection, link);
        http->statistics.connections--;
        free(connection);
        return;
    }
    *slot = connection = NEW_RECORD(Connection);
    connection->socket =
        MHD_get_connection_info(transport, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    connection_allow(http, connection, http->server->settings->idle_seconds);
    LIST_INSERT_HEAD(&http->connections, connection, link);
    http->statistics.connections++;
    if (!uv_is_active((uv_handle_t *)&http->sweeper))
        uv_timer_start(&http->sweeper, sweep, SWEEP_MS, SWEEP_MS);
}

// Connections must never take the descriptors that workers need.
static unsigned connection_limit(const Settings *settings) {
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    getrlimit(RLIMIT_NOFILE, &files);
    uint64_t reserved = min_u64(OTHER_DESCRIPTORS + 3 * settings->workers, files.rlim_cur / 2);
    uint64_t limit = min_u64(settings->connections, files.rlim_cur - reserved);
    if (limit < settings->connections)
        log_event("info", "the limit on open files allows only %u connections", (unsigned)limit);
    return (unsigned)limit;
}

// The library would only say that it could not start.
static bool load_tls(Http *http, const Settings *settings, Buffer *error) {
    if (!read_file(&http->arena, settings->tls_cert, &http->tls_certificate) ||
        !read_file(&http->arena, settings->tls_key, &http->tls_key)) {
        buffer_append_text(error, "--tls-cert and --tls-key have to be readable files");
        return false;
    }
    gnutls_datum_t certificate = {(unsigned char *)http->tls_certificate.data,
                                  (unsigned)http->tls_certificate.size};
    gnutls_datum_t key = {(unsigned char *)http->tls_key.data, (unsigned)http->tls_key.size};
    gnutls_certificate_credentials_t trial;
    int failure = gnutls_certificate_allocate_credentials(&trial);
    if (!failure) {
        failure =
            gnutls_certificate_set_x509_key_mem(trial, &certificate, &key, GNUTLS_X509_FMT_PEM);
        gnutls_certificate_free_credentials(trial);
    }
    if (failure < 0)
        buffer_format(error, "--tls-cert and --tls-key are not a PEM certificate and its key: %s",
                      gnutls_strerror(failure));
    return failure >= 0;
}

static struct MHD_Daemon *start_library(Http *http, const Settings *settings) {
    struct MHD_OptionItem tls_options[] = {
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)http->tls_certificate.data},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, (void *)http->tls_key.data},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END, 0, NULL},
    };
    bool has_tls = settings->tls_cert;
    // clang-format off
    return MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | (has_tls ? MHD_USE_TLS : 0), 0, NULL, NULL,
        on_request, http,
        MHD_OPTION_LISTEN_SOCKET, http->listener.socket,
        MHD_OPTION_NOTIFY_COMPLETED, on_request_end, http,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, http,
        MHD_OPTION_CONNECTION_LIMIT, connection_limit(settings),
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY_BYTES,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)settings->idle_seconds,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_ARRAY, has_tls ? tls_options : &tls_options[COUNT_OF(tls_options) - 1],
        MHD_OPTION_END);
    // clang-format on
}

static void join_loop(Http *http, uv_loop_t *loop) {
    uv_poll_init(loop, &http->poll,
                 MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd);
    uv_check_init(loop, &http->runner);
    uv_idle_init(loop, &http->spinner);
    uv_timer_init(loop, &http->sweeper);
    http->poll.data = http->runner.data = http->spinner.data = http->sweeper.data = http;
    http->open_handles = 4;
    uv_poll_start(&http->poll, UV_READABLE, on_activity);
    uv_check_start(&http->runner, run_library);
    http_wake(http);
}

static void destroy(Http *http) {
    arena_release(&http->arena);
    free(http);
}

Http *http_start(Server *server, Buffer *error) {
    const Settings *settings = server->settings;
    Http *http = NEW_RECORD(Http);
    http->server = server;
    if ((!settings->tls_cert || load_tls(http, settings, error)) &&
        listener_open(&http->listener, settings, error) &&
        !(http->daemon = start_library(http, settings)))
        buffer_append_text(error, "libmicrohttpd could not start");
    if (!http->daemon) {
        destroy(http);
        return NULL;
    }
    join_loop(http, server->loop);
    return http;
}

const char *http_url(const Http *http) {
    return http->listener.url;
}

bool http_is_loopback_only(const Http *http) {
    return http->listener.is_loopback;
}

HttpStatistics http_statistics(const Http *http) {
    return http->statistics;
}

void http_stop_listening(Http *http) {
    int socket = MHD_quiesce_daemon(http->daemon);
    if (socket >= 0)
        close(socket);
}

void http_give_up(Http *http) {
    for (Connection *each = LIST_FIRST(&http->connections); each; each = LIST_NEXT(each, link)) {
        Exchange *exchange = each->exchange;
        if (exchange && exchange_can_be_abandoned(exchange)) {
            exchange->abandon(exchange);
            reply_refusal(exchange, 503, "the service is stopping");
        }
    }
}

static void on_closed(uv_handle_t *handle) {
    Http *http = handle->data;
    if (--http->open_handles == 0)
        destroy(http);
}

bool http_stop(Http *http) {
    for (Connection *each = LIST_FIRST(&http->connections); each; each = LIST_NEXT(each, link))
        if (each->exchange && each->exchange->is_suspended)
            return false;
    uv_close((uv_handle_t *)&http->poll, on_closed);
    uv_close((uv_handle_t *)&http->runner, on_closed);
    uv_close((uv_handle_t *)&http->spinner, on_closed);
    uv_close((uv_handle_t *)&http->sweeper, on_closed);
    MHD_stop_daemon(http->daemon);
    end_lingering(http, true);
    return true;
}
