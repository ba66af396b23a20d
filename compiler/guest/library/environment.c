// The environment, which starts empty.
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Memory that checked mode does not count as a leak.
void *__cloche_keep(size_t size);

static char *no_variables[1];
char **environ = no_variables;

static char **find_variable(const char *name, size_t size) {
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, size) == 0 && (*entry)[size] == '=')
            return entry;
    return NULL;
}

char *getenv(const char *name) {
    char **entry = find_variable(name, strlen(name));
    return entry ? *entry + strlen(name) + 1 : NULL;
}

static int is_name(const char *name) {
    if (name && *name && !strchr(name, '='))
        return 1;
    errno = EINVAL;
    return 0;
}

int unsetenv(const char *name) {
    if (!is_name(name))
        return -1;
    for (char **entry = find_variable(name, strlen(name)); entry && *entry; entry++)
        entry[0] = entry[1];
    return 0;
}

static int append_variable(char *assignment) {
    static char **own;
    static size_t capacity;
    size_t count = 0;
    while (environ && environ[count])
        count++;
    if (environ != own || count + 2 > capacity) {
        char **grown = __cloche_keep((2 * count + 8) * sizeof *grown);
        if (!grown)
            return -1;
        capacity = 2 * count + 8;
        environ = own = memcpy(grown, environ, count * sizeof *grown);
    }
    environ[count] = assignment;
    environ[count + 1] = NULL;
    return 0;
}

int putenv(char *assignment) {
    size_t size = strcspn(assignment, "=");
    if (!assignment[size])
        return unsetenv(assignment);
    char **entry = find_variable(assignment, size);
    if (!entry)
        return append_variable(assignment);
    *entry = assignment;
    return 0;
}

int setenv(const char *name, const char *value, int overwrite) {
    if (!is_name(name))
        return -1;
    const char *current = getenv(name);
    if (current && (!overwrite || strcmp(current, value) == 0))
        return 0;
    char *assignment = __cloche_keep(strlen(name) + strlen(value) + 2);
    if (!assignment)
        return -1;
    strcpy(stpcpy(stpcpy(assignment, name), "="), value);
    return putenv(assignment);
}
