#include "server/access.h"

#include "base/text.h"
#include "sandbox/record.h"

#include <errno.h>
#include <gnutls/crypto.h>
#include <gnutls/gnutls.h>
#include <string.h>
#include <sys/random.h>

enum { DIGEST_BYTES = 32, CLIENT_SETS = 8192, CLIENTS_PER_SET = 8 };

// Digests have one length, so comparing them does not even tell how long a token is.
typedef struct {
    unsigned char bytes[DIGEST_BYTES];
} Digest;

// A token bucket in one number: the time at which it will be full again.
typedef struct {
    uint64_t key, full_at_us;
} Client;

struct Access {
    const Settings *settings;
    unsigned char secret[DIGEST_BYTES];
    VECTOR(Digest) tokens;
    Client (*clients)[CLIENTS_PER_SET];
    Arena arena;
};

static Digest digest_of(const Access *access, Bytes text) {
    Digest digest;
    // Two failures would compare equal, and let anyone in.
    if (gnutls_hmac_fast(GNUTLS_MAC_SHA256, access->secret, sizeof access->secret, text.data,
                         text.size, digest.bytes) != 0)
        abort();
    return digest;
}

static bool add_token(Access *access, Bytes token) {
    for (size_t i = 0; i < token.size; i++)
        if ((unsigned char)token.data[i] <= ' ' || (unsigned char)token.data[i] > '~')
            return false;
    VECTOR_PUSH(&access->arena, &access->tokens, digest_of(access, token));
    return token.size;
}

static Bytes trim_line(const char *line, size_t size) {
    size_t start = strncmp(line, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    start += strspn(line + start, " \t");
    while (size > start && line[size - 1] && strchr(" \t\r\n", line[size - 1]))
        size--;
    return (Bytes){line + start, size - start};
}

static bool add_token_file(Access *access, const char *path, Buffer *error) {
    FILE *file = fopen(path, "re");
    if (!file) {
        buffer_format(error, "--token-file: cannot read %s: %s", path, strerror(errno));
        return false;
    }
    uint32_t count_before = access->tokens.count;
    char *line = NULL;
    size_t capacity = 0;
    ssize_t size;
    for (int number = 1; !error->size && (size = getline(&line, &capacity, file)) > 0; number++) {
        Bytes token = trim_line(line, (size_t)size);
        if (token.size && token.data[0] != '#' && !add_token(access, token))
            buffer_format(error,
                          "--token-file: %s:%d: a token is visible ASCII without spaces, in a "
                          "UTF-8 file",
                          path, number);
    }
    free(line);
    fclose(file);
    if (!error->size && access->tokens.count == count_before)
        buffer_format(error, "--token-file: %s has no token in it", path);
    return !error->size;
}

static bool is_origin(const char *text) {
    const char *host = strstr(text, "://");
    if (!host)
        return strcmp(text, "*") == 0;
    host += 3;
    const char *rest = host + strcspn(host, "/?#* ");
    return rest != host && (!*rest || strcmp(rest, "/") == 0);
}

static bool read_access_settings(Access *access, const Settings *settings, Buffer *error) {
    for (uint32_t i = 0; i < settings->tokens.count; i++) {
        if (!add_token(access, bytes_of(settings->tokens.items[i]))) {
            buffer_append_text(error,
                               "--token: a token is visible ASCII, not empty, without spaces");
            return false;
        }
    }
    for (uint32_t i = 0; i < settings->cors_origins.count; i++) {
        if (!is_origin(settings->cors_origins.items[i])) {
            buffer_format(error, "--cors-origin: %s is neither * nor like https://example.com",
                          settings->cors_origins.items[i]);
            return false;
        }
    }
    return !settings->token_file || add_token_file(access, settings->token_file, error);
}

Access *access_create(const Settings *settings, Buffer *error) {
    Access *access = NEW_RECORD(Access);
    access->settings = settings;
    if (settings->rate_limit)
        access->clients = allocate_record(CLIENT_SETS * sizeof *access->clients);
    if (getrandom(access->secret, sizeof access->secret, 0) != sizeof access->secret)
        buffer_format(error, "cannot get random bytes: %s", strerror(errno));
    else if (read_access_settings(access, settings, error))
        return access;
    access_destroy(access);
    return NULL;
}

void access_destroy(Access *access) {
    if (!access)
        return;
    arena_release(&access->arena);
    free(access->clients);
    free(access);
}

bool access_needs_token(const Access *access) {
    return access->tokens.count;
}

uint32_t access_find_token(const Access *access, const char *token) {
    Digest given = digest_of(access, bytes_of(token));
    uint32_t found = 0;
    for (uint32_t i = 0; i < access->tokens.count; i++)
        if (gnutls_memcmp(given.bytes, access->tokens.items[i].bytes, DIGEST_BYTES) == 0)
            found = i + 1;
    return found;
}

bool access_allows_origin(const Access *access, const char *origin) {
    const TextList *allowed = &access->settings->cors_origins;
    for (uint32_t i = 0; i < allowed->count; i++) {
        const char *item = allowed->items[i];
        size_t size = strlen(item) - has_suffix(item, "/");
        if (strcmp(item, "*") == 0 || (strncasecmp(item, origin, size) == 0 && !origin[size]))
            return true;
    }
    return false;
}

// The table has a fixed size. A newcomer replaces whoever in its set is nearest to a full bucket,
// and the keyed hash stops anyone from choosing the set.
static Client *find_client(Access *access, Bytes name) {
    uint64_t key;
    memcpy(&key, digest_of(access, name).bytes, sizeof key);
    Client *set = access->clients[key % CLIENT_SETS], *idlest = set;
    for (Client *client = set; client < set + CLIENTS_PER_SET; client++) {
        if (client->key == key)
            return client;
        if (client->full_at_us < idlest->full_at_us)
            idlest = client;
    }
    *idlest = (Client){key, 0};
    return idlest;
}

uint64_t access_throttle(Access *access, Bytes key, uint64_t now_us) {
    const Settings *settings = access->settings;
    if (!settings->rate_limit)
        return 0;
    uint64_t cost_us = 60000000 / settings->rate_limit;
    uint64_t capacity_us = cost_us * (settings->rate_burst ?: settings->rate_limit);
    Client *client = find_client(access, key);
    uint64_t full_at_us = max_u64(client->full_at_us, now_us) + cost_us;
    if (full_at_us - now_us > capacity_us)
        return (full_at_us - now_us - capacity_us + 999999) / 1000000;
    client->full_at_us = full_at_us;
    return 0;
}
