#include "server/log.h"

#include "base/text.h"
#include "server/server.h"

#include <errno.h>
#include <pthread.h>
#include <time.h>
#include <unistd.h>

#define MAX_BACKLOG_BYTES (4 * MIB)
// Lines gather for this long, so that a busy service does not switch threads for each.
enum { GATHER_US = 20000 };

// A process has one stderr, so this is the one piece of state that is not passed around.
static struct {
    pthread_mutex_t lock;
    pthread_cond_t has_news;
    pthread_t writer;
    bool is_started, is_stopping;
    Buffer backlog;
    uint64_t dropped_lines;
} shared = {.lock = PTHREAD_MUTEX_INITIALIZER, .has_news = PTHREAD_COND_INITIALIZER};

static void write_all(Bytes text) {
    while (text.size) {
        ssize_t count = TEMP_FAILURE_RETRY(write(STDERR_FILENO, text.data, text.size));
        if (count < 0 && errno == EAGAIN)
            usleep(GATHER_US);
        else if (count <= 0)
            return;
        else
            text = (Bytes){text.data + count, text.size - (size_t)count};
    }
}

static void *keep_writing(void *unused) {
    for (bool is_last = false; !is_last;) {
        pthread_mutex_lock(&shared.lock);
        while (!shared.backlog.size && !shared.is_stopping)
            pthread_cond_wait(&shared.has_news, &shared.lock);
        Buffer lines = shared.backlog;
        shared.backlog = (Buffer){0};
        is_last = shared.is_stopping;
        pthread_mutex_unlock(&shared.lock);
        write_all(buffer_bytes(&lines));
        buffer_free(&lines);
        if (!is_last)
            usleep(GATHER_US);
    }
    return unused;
}

void log_start(void) {
    pthread_mutex_lock(&shared.lock);
    shared.is_started = pthread_create(&shared.writer, NULL, keep_writing, NULL) == 0;
    pthread_mutex_unlock(&shared.lock);
}

void log_stop(void) {
    if (!shared.is_started)
        return;
    pthread_mutex_lock(&shared.lock);
    shared.is_stopping = true;
    pthread_cond_signal(&shared.has_news);
    pthread_mutex_unlock(&shared.lock);
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec++;
    pthread_timedjoin_np(shared.writer, NULL, &deadline);
}

void log_open_line(Buffer *line, const char *level) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    struct tm parts;
    char text[32];
    strftime(text, sizeof text, "%FT%T", gmtime_r(&now.tv_sec, &parts));
    buffer_format(line, "{\"time\":\"%s.%03ldZ\",\"level\":\"%s\"", text, now.tv_nsec / 1000000,
                  level);
}

void log_close_line(Buffer *line) {
    buffer_append_text(line, "}\n");
    pthread_mutex_lock(&shared.lock);
    if (line->failed || shared.backlog.size > MAX_BACKLOG_BYTES) {
        shared.dropped_lines++;
    } else if (shared.is_started) {
        buffer_append(&shared.backlog, line->data, line->size);
        pthread_cond_signal(&shared.has_news);
    } else {
        write_all(buffer_bytes(line));
    }
    pthread_mutex_unlock(&shared.lock);
    buffer_free(line);
}

uint64_t log_dropped_lines(void) {
    pthread_mutex_lock(&shared.lock);
    uint64_t count = shared.dropped_lines;
    pthread_mutex_unlock(&shared.lock);
    return count;
}

void log_event(const char *level, const char *format, ...) {
    Buffer message = {0}, line = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    log_open_line(&line, level);
    buffer_append_text(&line, ",\"message\":");
    append_json_string(&line, buffer_bytes(&message));
    log_close_line(&line);
    buffer_free(&message);
}
