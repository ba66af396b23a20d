// Opens the listening socket. Doing it here, and not in the library, gives errors their cause.
#include "server/http/internal.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

enum { BACKLOG = 4096 };

static int listen_at(const struct addrinfo *address) {
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0)
        return -1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (bind(fd, address->ai_addr, address->ai_addrlen) == 0 && listen(fd, BACKLOG) == 0)
        return fd;
    int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

static void describe(Listener *listener, bool has_tls) {
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN + 16] = "", port[8] = "";
    getsockname(listener->socket, (struct sockaddr *)&address, &size);
    getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    listener->is_loopback = strncmp(host, "127.", 4) == 0 || strcmp(host, "::1") == 0;
    snprintf(listener->url, sizeof listener->url,
             address.ss_family == AF_INET6 ? "%s://[%s]:%s" : "%s://%s:%s",
             has_tls ? "https" : "http", host, port);
}

bool listener_open(Listener *listener, const Settings *settings, Buffer *error) {
    char port[8];
    snprintf(port, sizeof port, "%u", (unsigned)settings->port);
    struct addrinfo *addresses, hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int failure = getaddrinfo(settings->host, port, &hints, &addresses);
    if (failure || !addresses) {
        buffer_format(error, "--host %s: %s", settings->host, gai_strerror(failure));
        return false;
    }
    // Of a name's addresses, such as localhost's, more clients try the IPv4 one.
    const struct addrinfo *chosen = addresses;
    for (const struct addrinfo *next = addresses; next && chosen->ai_family != AF_INET;
         next = next->ai_next)
        if (next->ai_family == AF_INET)
            chosen = next;
    listener->socket = listen_at(chosen);
    if (listener->socket < 0)
        buffer_format(error,
                      "cannot listen on %s port %s: %s; choose another with --host or --port",
                      settings->host, port, strerror(errno));
    else
        describe(listener, settings->tls_cert);
    freeaddrinfo(addresses);
    return listener->socket >= 0;
}
