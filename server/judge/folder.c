// Finds and reads the tests of `cloche judge`.
#include "server/judge/folder.h"

#include "base/text.h"
#include "server/commands.h"

#include <dirent.h>
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Ends a circle of symbolic links.
enum { MAX_DEPTH = 8 };

typedef struct {
    Arena *arena;
    const char *root;
    FolderOptions options;
    FolderTests *tests;
} Search;

// PowerShell's `>` writes UTF-16.
static Bytes from_utf16(Arena *arena, Bytes text) {
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if (converter == (iconv_t)-1)
        return text;
    size_t capacity = 2 * text.size, room = capacity, left = text.size;
    char *converted = arena_alloc(arena, capacity), *next = converted, *source = (char *)text.data;
    bool is_utf16 = iconv(converter, &source, &left, &next, &room) != (size_t)-1;
    iconv_close(converter);
    return is_utf16 ? (Bytes){converted, capacity - room} : text;
}

static Bytes as_plain_text(Arena *arena, Bytes original) {
    Bytes text = original;
    if (text.size >= 2 &&
        (memcmp(text.data, "\xFF\xFE", 2) == 0 || memcmp(text.data, "\xFE\xFF", 2) == 0))
        text = from_utf16(arena, text);
    if (memchr(text.data, '\0', text.size))
        return original;
    if (text.size >= 3 && memcmp(text.data, "\xEF\xBB\xBF", 3) == 0)
        text = (Bytes){text.data + 3, text.size - 3};
    if (!memmem(text.data, text.size, "\r\n", 2))
        return text;
    char *plain = arena_alloc(arena, text.size);
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] != '\r' || i + 1 == text.size || text.data[i + 1] != '\n')
            plain[size++] = text.data[i];
    return (Bytes){plain, size};
}

static bool read_test_file(const Search *search, const char *path, Bytes *content) {
    if (!read_file(search->arena, path, content))
        return false;
    if (!search->options.keeps_bytes)
        *content = as_plain_text(search->arena, *content);
    return true;
}

static bool add_test(const Search *search, const char *input_path) {
    static const char *const extensions[] = {".out", ".ans", ".OUT", ".ANS"};
    const char *stem = arena_copy(search->arena, input_path, strlen(input_path) - strlen(".in"));
    FolderTest test = {.name = stem + strlen(search->root) + 1, .expected = {"", 0}};
    const char *answer_path = NULL;
    for (size_t i = 0; i < COUNT_OF(extensions) && !answer_path; i++) {
        const char *path = arena_format(search->arena, "%s%s", stem, extensions[i]);
        answer_path = access(path, F_OK) == 0 ? path : NULL;
    }
    if (!answer_path && search->options.needs_answers) {
        complain("%s has no answer: there is neither %s.out nor %s.ans", input_path, stem, stem);
        return false;
    }
    if (!read_test_file(search, input_path, &test.input) ||
        (answer_path && !read_test_file(search, answer_path, &test.expected)))
        return false;
    VECTOR_PUSH(search->arena, search->tests, test);
    return true;
}

// Hidden files include the "._1.in" that macOS leaves beside "1.in".
static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static bool search_folder(const Search *search, const char *folder, int depth) {
    struct dirent **entries;
    int count = scandir(folder, &entries, is_visible, versionsort);
    if (count < 0) {
        complain("%s: %s", folder, strerror(errno));
        return false;
    }
    bool is_fine = true;
    for (int i = 0; i < count; i++) {
        const char *path = arena_format(search->arena, "%s/%s", folder, entries[i]->d_name);
        struct stat status;
        if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
            is_fine = is_fine && (depth == MAX_DEPTH || search_folder(search, path, depth + 1));
        else if (has_suffix(path, ".in") || has_suffix(path, ".IN"))
            is_fine = is_fine && add_test(search, path);
        free(entries[i]);
    }
    free(entries);
    return is_fine;
}

bool read_test_folder(Arena *arena, const char *folder, FolderOptions options, FolderTests *tests) {
    size_t size = strlen(folder);
    while (size > 1 && folder[size - 1] == '/')
        size--;
    Search search = {arena, arena_copy(arena, folder, size), options, tests};
    if (!search_folder(&search, search.root, 0))
        return false;
    if (tests->count == 0)
        complain("%s holds no tests: each is a NAME.in with a NAME.out or NAME.ans", folder);
    return tests->count > 0;
}
