// Closing a socket that has unread bytes resets it, and the client may never see why it was
// refused. So after an early reply the rest of the upload is read and dropped, for a short while.
#include "server/http/internal.h"

#include "sandbox/record.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { LINGER_MS = 5000, MAX_LINGERERS = 128 };

struct Lingerer {
    Http *http;
    int socket;
    uint64_t deadline_ms;
    uv_poll_t poll;
    LIST_ENTRY(Lingerer) link;
};

static void on_closed(uv_handle_t *handle) {
    free(handle->data);
}

static void end(Lingerer *lingerer) {
    LIST_REMOVE(lingerer, link);
    lingerer->http->lingerer_count--;
    uv_close((uv_handle_t *)&lingerer->poll, on_closed);
    close(lingerer->socket);
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)events;
    Lingerer *lingerer = poll->data;
    char dropped[64 * KIB];
    ssize_t count = recv(lingerer->socket, dropped, sizeof dropped, 0);
    if (status < 0 || count == 0 || (count < 0 && errno != EAGAIN))
        end(lingerer);
}

void linger(Http *http, int socket) {
    int copy = http->lingerer_count < MAX_LINGERERS ? fcntl(socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy < 0)
        return;
    uv_loop_t *loop = http->server->loop;
    Lingerer *lingerer = NEW_RECORD(Lingerer);
    *lingerer = (Lingerer){.http = http, .socket = copy, .deadline_ms = uv_now(loop) + LINGER_MS};
    if (uv_poll_init(loop, &lingerer->poll, copy) != 0) {
        close(copy);
        free(lingerer);
        return;
    }
    shutdown(copy, SHUT_WR);
    lingerer->poll.data = lingerer;
    uv_poll_start(&lingerer->poll, UV_READABLE, on_readable);
    LIST_INSERT_HEAD(&http->lingerers, lingerer, link);
    http->lingerer_count++;
}

void end_lingering(Http *http, bool ends_all) {
    for (Lingerer *lingerer = LIST_FIRST(&http->lingerers), *next; lingerer; lingerer = next) {
        next = LIST_NEXT(lingerer, link);
        if (ends_all || uv_now(http->server->loop) >= lingerer->deadline_ms)
            end(lingerer);
    }
}
