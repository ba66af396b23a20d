// Serves the files that web/build.js made, compressed and under a strict Content-Security-Policy.

#include "server/pages.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

// Nothing inline and nothing from elsewhere. Icons in the libraries' styles are data: URLs.
static const char CONTENT_SECURITY_POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
    "img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'";

enum { LONGEST_NAME = 128 };

static const struct {
    const char *suffix, *type;
} MEDIA_TYPES[] = {
    {".html", "text/html; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".svg", "image/svg+xml"},
    {".woff2", "font/woff2"},
    {".txt", TEXT_TYPE},
};

static const char *media_type_of(const char *name) {
    for (size_t i = 0; i < COUNT_OF(MEDIA_TYPES); i++)
        if (has_suffix(name, MEDIA_TYPES[i].suffix))
            return MEDIA_TYPES[i].type;
    return NULL;
}

static const EmbeddedFile *find_file(const char *prefix, const char *name, const char *suffix) {
    char path[LONGEST_NAME];
    int length = snprintf(path, sizeof path, "%s%s%s", prefix, name, suffix);
    return length < LONGEST_NAME ? embedded_find(page_files, path) : NULL;
}

// "gzip;q=0" is a refusal.
static bool accepts_gzip(const Exchange *exchange) {
    const char *header = exchange_header(exchange, "Accept-Encoding");
    const char *coding = header ? strcasestr(header, "gzip") : NULL;
    if (!coding)
        return false;
    const char *weight = coding + strcspn(coding, ",=");
    return *weight != '=' || strtod(weight + 1, NULL) > 0;
}

static void serve_file(Exchange *exchange, const char *folder, const char *name) {
    const EmbeddedFile *file = find_file(folder, name, "");
    const char *type = media_type_of(name);
    if (!file || !type) {
        reply_refusal(exchange, 404, "the pages have no such file");
        return;
    }
    // One tag covers the whole build, and every use asks again, so that a browser never mixes
    // the files of two versions.
    const char *tag = embedded_find(page_files, "etag")->start;
    reply_header(exchange, "ETag", tag);
    reply_header(exchange, "Cache-Control", "no-cache");
    reply_header(exchange, "Vary", "Accept-Encoding");
    reply_header(exchange, "Content-Security-Policy", CONTENT_SECURITY_POLICY);

    const EmbeddedFile *compressed = accepts_gzip(exchange) ? find_file(folder, name, ".gz") : NULL;
    const char *known_tags = exchange_header(exchange, "If-None-Match");
    bool is_known = known_tags && strstr(known_tags, strchr(tag, '"'));
    if (compressed && !is_known)
        reply_header(exchange, "Content-Encoding", "gzip");
    // libmicrohttpd sends no body with a 304, only the length that it would have had.
    reply_static(exchange, is_known ? 304 : 200, type,
                 embedded_bytes(compressed ? compressed : file));
}

// A page's links are relative, so "/docs/" would look for its files in the wrong place.
static void serve_page(Exchange *exchange, const char *relative_path, const char *name) {
    if (!has_suffix(exchange_path(exchange), "/")) {
        serve_file(exchange, "", name);
        return;
    }
    reply_header(exchange, "Location", relative_path);
    reply_static(exchange, 308, NULL, bytes_of(""));
}

static void handle_playground(Exchange *exchange) {
    serve_file(exchange, "", "playground.html");
}

static void handle_tutorial(Exchange *exchange) {
    serve_page(exchange, "../tutorial", "tutorial.html");
}

static void handle_reference(Exchange *exchange) {
    serve_page(exchange, "../docs", "reference.html");
}

static void handle_embed_script(Exchange *exchange) {
    serve_file(exchange, "assets/", "embed.js");
}

static void handle_asset(Exchange *exchange) {
    serve_file(exchange, "assets/", exchange_parameter(exchange));
}

const Route page_routes[] = {
    {"GET", "/", handle_playground, .is_public = true},
    {"GET", "/tutorial", handle_tutorial, .is_public = true},
    {"GET", "/docs", handle_reference, .is_public = true},
    {"GET", "/embed.js", handle_embed_script, .is_public = true},
    {"GET", "/assets/{name}", handle_asset, .is_public = true},
    {"GET", "/lessons", handle_lessons, .is_public = true},
    {0},
};
