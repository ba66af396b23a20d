// Locales. All have the conventions of "C"; those named for UTF-8 have that encoding.
#include <errno.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

void __cloche_set_utf8(int is_utf8);

enum { NAME_BYTES = 32 };
static const char *const categories[LC_ALL] = {"LC_CTYPE",   "LC_NUMERIC",  "LC_TIME",
                                               "LC_COLLATE", "LC_MONETARY", "LC_MESSAGES"};
static char names[LC_ALL][NAME_BYTES] = {"C", "C", "C", "C", "C", "C"};

// Copies the usual spelling of a name that we have, and returns 0 for any other.
static int resolve(char resolved[NAME_BYTES], const char *name, size_t size) {
    if (size >= NAME_BYTES)
        return 0;
    sprintf(resolved, "%.*s", size ? (int)size : NAME_BYTES, size ? name : "C.UTF-8");
    if (strcmp(resolved, "POSIX") == 0)
        strcpy(resolved, "C");
    const char *encoding = strchr(resolved, '.');
    if (encoding && encoding != resolved)
        return strcasecmp(encoding, ".UTF-8") == 0 || strcasecmp(encoding, ".utf8") == 0;
    return strcmp(resolved, "C") == 0;
}

// `name` may list one for each category, as name_of_all does.
static int set_category(int category, const char *name) {
    const char *entry = strstr(name, categories[category]);
    char resolved[NAME_BYTES];
    if (entry && entry[strlen(categories[category])] == '=')
        name = entry + strlen(categories[category]) + 1;
    if (!resolve(resolved, name, strcspn(name, ";"))) {
        errno = ENOENT;
        return 0;
    }
    strcpy(names[category], resolved);
    if (category == LC_CTYPE)
        __cloche_set_utf8(strcmp(resolved, "C") != 0);
    return 1;
}

static char *name_of_all(void) {
    static char list[LC_ALL * (NAME_BYTES + 16)];
    char *end = list;
    int differ = 0;
    for (int i = 0; i < LC_ALL; i++) {
        differ |= strcmp(names[i], names[0]);
        end += sprintf(end, "%s%s=%s", i ? ";" : "", categories[i], names[i]);
    }
    return differ ? list : names[0];
}

char *setlocale(int category, const char *name) {
    if (category < 0 || category > LC_ALL) {
        errno = EINVAL;
        return NULL;
    }
    for (int i = 0; name && i < LC_ALL; i++)
        if ((category == i || category == LC_ALL) && !set_category(i, name))
            return NULL;
    return category == LC_ALL ? name_of_all() : names[category];
}

struct lconv *localeconv(void) {
    static struct lconv conventions = {".",      "",       "",       "",       "",       "",
                                       "",       "",       "",       "",       CHAR_MAX, CHAR_MAX,
                                       CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX,
                                       CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX};
    return &conventions;
}
