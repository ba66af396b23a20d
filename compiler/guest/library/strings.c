// The rarer functions on strings and paths.
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void *memccpy(void *to, const void *from, int last, size_t size) {
    const char *found = memchr(from, last, size);
    char *end = mempcpy(to, from, found ? (size_t)(found + 1 - (const char *)from) : size);
    return found ? end : NULL;
}

char *strcasestr(const char *text, const char *part) {
    for (size_t size = strlen(part); strncasecmp(text, part, size) != 0; text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

char *gcvt(double value, int digits, char *text) {
    sprintf(text, "%.*g", digits < 17 ? digits : 17, value);
    return text;
}

static size_t without_last_slashes(const char *path, size_t size) {
    while (size > 1 && path[size - 1] == '/')
        size--;
    return size;
}

char *basename(char *path) {
    if (!path || !*path)
        return ".";
    size_t size = without_last_slashes(path, strlen(path));
    if (path[size])
        path[size] = '\0';
    char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

char *dirname(char *path) {
    char *slash = path ? memrchr(path, '/', without_last_slashes(path, strlen(path))) : NULL;
    if (!slash)
        return ".";
    path[without_last_slashes(path, slash + 1 - path)] = '\0';
    return path;
}

char *getcwd(char *name, size_t size) {
    static const char directory[] = "/program";
    if ((name || size) && size < sizeof directory) {
        errno = size ? ERANGE : EINVAL;
        return NULL;
    }
    name = name ? name : malloc(size ? size : sizeof directory);
    return name ? strcpy(name, directory) : NULL;
}
