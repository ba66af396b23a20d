// The tutorial's lessons. Those of --lessons are read for each request, so that a teacher sees a
// change with a reload; one that has a built-in lesson's name takes its place.

#include "base/text.h"
#include "server/pages.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define BUILT_IN_FOLDER "lessons/"
#define LARGEST_LESSON MIB

typedef struct {
    Buffer json;
    int folder_error; // an errno
} LessonList;

static void add_entry(Buffer *json, const char *name, const char *field, Bytes value) {
    buffer_append_text(json, json->size > 1 ? ",{\"name\":" : "{\"name\":");
    append_json_string(json, bytes_of(name));
    buffer_format(json, ",\"%s\":", field);
    append_json_string(json, value);
    buffer_append_byte(json, '}');
}

// Returns what is wrong with the file, or NULL.
static const char *read_lesson(int file, Buffer *text) {
    struct stat facts;
    if (file < 0 || fstat(file, &facts) != 0)
        return "the server cannot open it";
    if (!S_ISREG(facts.st_mode))
        return "it is not a plain file";
    if ((uint64_t)facts.st_size > LARGEST_LESSON)
        return "it is larger than 1 MiB";
    char *room = buffer_extend(text, (size_t)facts.st_size);
    if (!room || read(file, room, (size_t)facts.st_size) != facts.st_size)
        return "the server cannot read it";
    return utf8_is_valid(buffer_bytes(text)) ? NULL : "it is not saved as UTF-8";
}

static void add_teachers_lessons(Buffer *json, DIR *folder) {
    for (const struct dirent *entry; (entry = readdir(folder));) {
        // Editors and macOS leave hidden files with the same ending.
        if (entry->d_name[0] == '.' || !has_suffix(entry->d_name, ".md"))
            continue;
        Buffer text = {0};
        int file = openat(dirfd(folder), entry->d_name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
        const char *error = read_lesson(file, &text);
        if (error)
            add_entry(json, entry->d_name, "error", bytes_of(error));
        else
            add_entry(json, entry->d_name, "text", buffer_bytes(&text));
        if (file >= 0)
            close(file);
        buffer_free(&text);
    }
}

static void add_built_in_lessons(Buffer *json, DIR *folder) {
    size_t prefix = strlen(BUILT_IN_FOLDER);
    for (const EmbeddedFile *file = page_files; file->name; file++) {
        if (strncmp(file->name, BUILT_IN_FOLDER, prefix) != 0)
            continue;
        const char *name = file->name + prefix;
        if (!folder || faccessat(dirfd(folder), name, F_OK, 0) != 0)
            add_entry(json, name, "text", embedded_bytes(file));
    }
}

static void list_lessons(Exchange *exchange) {
    LessonList *list = exchange_state(exchange);
    const char *path = exchange_server(exchange)->settings->lessons_directory;
    DIR *folder = path ? opendir(path) : NULL;
    if (path && !folder) {
        list->folder_error = errno;
        return;
    }
    buffer_append_byte(&list->json, '[');
    add_built_in_lessons(&list->json, folder);
    if (folder) {
        add_teachers_lessons(&list->json, folder);
        closedir(folder);
    }
    buffer_append_byte(&list->json, ']');
}

static void send_lessons(Exchange *exchange) {
    LessonList *list = exchange_state(exchange);
    if (list->folder_error)
        reply_refusal(exchange, 500, "the folder of --lessons cannot be read: %s",
                      strerror(list->folder_error));
    else
        reply_buffer(exchange, 200, JSON_TYPE, &list->json);
}

static void release_list(void *state) {
    LessonList *list = state;
    buffer_free(&list->json);
    free(list);
}

void handle_lessons(Exchange *exchange) {
    LessonList *list = calloc(1, sizeof *list);
    if (!list) {
        reply_refusal(exchange, 503, "the server is out of memory");
        return;
    }
    exchange_set_state(exchange, list, release_list);
    // A disk may be slow whatever the size, so this is never done on the loop.
    exchange_work(exchange, SIZE_MAX, list_lessons, send_lessons);
}
