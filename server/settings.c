// Reads settings from the environment and the command line, by the table.
#include "server/settings.h"

#include "base/text.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PREFIX "CLOCHE_"
enum { MAX_NAME_BYTES = 64, HELP_COLUMN = 28 };

typedef struct {
    Settings *settings;
    CommandSet command;
    Buffer *error;
} Reader;

static bool fail(const Reader *reader, const char *format, ...) PRINTF_LIKE(2);
static bool fail(const Reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(reader->error, format, arguments);
    va_end(arguments);
    return false;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

// The power of 1024 that K, MB or GiB names; -1 for anything else.
static int unit_power(const char *unit) {
    static const char letters[] = "BKMGT";
    const char *letter = strchr(letters, toupper((unsigned char)*unit) ?: 'B');
    const char *rest = unit + (*unit != '\0');
    if (!letter || (*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0))
        return -1;
    return (int)(letter - letters);
}

static bool read_number(const Reader *reader, const Setting *setting, const char *label,
                        const char *text, uint64_t *result) {
    char *unit;
    long double value = strtold(text, &unit);
    int power = setting->kind == SETTING_SIZE ? unit_power(unit) : *unit ? -1 : 0;
    value = ldexpl(value, 10 * power);
    if (!isdigit((unsigned char)*text) || power < 0 || value != floorl(value))
        return fail(reader, "%s must be %s, not \"%s\"", label,
                    setting->kind == SETTING_SIZE ? "a size such as 4096, 64K or 2G"
                                                  : "a whole number",
                    text);
    uint64_t most = setting->most ?: INT64_MAX;
    if (value < (long double)setting->least || value > (long double)most)
        return fail(reader, "%s must be from %" PRIu64 " to %" PRIu64 ", not %s", label,
                    setting->least, most, text);
    *result = (uint64_t)value;
    return true;
}

static bool read_switch(const Reader *reader, const char *label, const char *text, bool *result) {
    static const char *const words[] = {"false", "true", "0", "1", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *result = i % 2;
            return true;
        }
    }
    return fail(reader, "%s must be true or false, not \"%s\"", label, text);
}

// `label` is the setting as the user wrote it.
static bool apply(const Reader *reader, const Setting *setting, const char *label,
                  const char *text) {
    Arena *arena = &reader->settings->arena;
    void *member = (char *)reader->settings + setting->offset;
    switch (setting->kind) {
    case SETTING_SWITCH:
        return read_switch(reader, label, text, member);
    case SETTING_TEXT:
        *(const char **)member = arena_string(arena, text);
        return true;
    case SETTING_LIST:
        VECTOR_PUSH(arena, (TextList *)member, arena_string(arena, text));
        return true;
    default:
        return read_number(reader, setting, label, text, member);
    }
}

static const Setting *find_setting(const char *name, CommandSet commands) {
    for (const Setting *setting = setting_table; setting->name; setting++)
        if ((setting->commands & commands) && strcmp(setting->name, name) == 0)
            return setting;
    return NULL;
}

static const char *nearest_name(const char *name, CommandSet commands) {
    const char *nearest = "help";
    for (const Setting *setting = setting_table; setting->name; setting++)
        if ((setting->commands & commands) &&
            edit_distance(bytes_of(name), bytes_of(setting->name)) <
                edit_distance(bytes_of(name), bytes_of(nearest)))
            nearest = setting->name;
    return nearest;
}

// Between max-heap and MAX_HEAP, either way.
static char *respell(Arena *arena, const char *name, bool is_variable) {
    char *copy = arena_string(arena, name);
    for (char *at = copy; *at; at++) {
        if (*at == '-' || *at == '_')
            *at = is_variable ? '_' : '-';
        else
            *at = (char)(is_variable ? toupper((unsigned char)*at) : tolower((unsigned char)*at));
    }
    return copy;
}

// Kubernetes describes a service called cloche by variables with our prefix.
static bool belongs_to_others(const char *entry) {
    return starts_with(entry, PREFIX "TEST_") || starts_with(entry, PREFIX "SERVICE_") ||
           strstr(entry, "_SERVICE_HOST=") || strstr(entry, "_SERVICE_PORT") ||
           strstr(entry, "_PORT=tcp://") || (strstr(entry, "_PORT_") && strstr(entry, "_TCP"));
}

static bool read_variable(const Reader *reader, const char *entry) {
    Arena *arena = &reader->settings->arena;
    char *value = arena_string(arena, entry);
    const char *variable = strsep(&value, "=");
    const char *name = respell(arena, variable + strlen(PREFIX), false);
    const Setting *setting = find_setting(name, reader->command);
    if (!setting)
        return reader->command != FOR_SERVE || find_setting(name, ~0U) ||
               fail(reader, "%s is not a setting; the nearest is " PREFIX "%s", variable,
                    respell(arena, nearest_name(name, FOR_SERVE), true));
    // An empty variable is as good as none. But an empty token must not leave the service open.
    if (!value || (!*value && !(setting->is_secret && setting->kind == SETTING_LIST)))
        return true;
    if (setting->kind != SETTING_LIST)
        return apply(reader, setting, variable, value);
    for (const char *item; (item = strsep(&value, ","));)
        apply(reader, setting, variable, item + strspn(item, " "));
    return true;
}

static const Setting *find_letter(char letter, CommandSet command) {
    for (const Setting *setting = setting_table; setting->name; setting++)
        if ((setting->commands & command) && setting->letter == letter)
            return setting;
    return NULL;
}

// Reads the flag at `*next`, and its value, and moves past them.
static bool read_flag(const Reader *reader, char ***next, char **end) {
    Arena *arena = &reader->settings->arena;
    char *word = *(*next)++;
    const Setting *setting = find_letter(word[1], reader->command);
    size_t size = setting ? 2 : strcspn(word, "=");
    const char *flag = arena_copy(arena, word, size), *name = flag + strspn(flag, "-");
    char *value = word[size] ? word + size + !setting : NULL;
    setting = setting ?: find_setting(name, reader->command);
    if (!setting)
        return fail(reader, "%s is not a flag of this command; the nearest is --%s", flag,
                    nearest_name(name, reader->command));
    if (!value && setting->kind == SETTING_SWITCH)
        return apply(reader, setting, flag, "true");
    if (!value && (*next == end || starts_with(**next, "--")))
        return fail(reader, "%s needs a value: %s %s", flag, flag, setting->value_name);
    value = value ?: *(*next)++;
    bool is_applied = apply(reader, setting, flag, value);
    if (setting->is_secret)
        memset(value, '*', strlen(value));
    return is_applied;
}

bool read_settings(Settings *settings, CommandSet command, int word_count, char **words,
                   Buffer *error) {
    Reader reader = {settings, command, error};
    for (char **entry = environ; *entry; entry++)
        if (starts_with(*entry, PREFIX) && !belongs_to_others(*entry) &&
            !read_variable(&reader, *entry))
            return false;
    char **next = words, **end = words + word_count;
    while (next < end && strcmp(*next, "--") != 0) {
        if (strcmp(*next, "--help") == 0 || strcmp(*next, "-h") == 0)
            return settings->wants_help = true;
        if (**next != '-' || !(*next)[1])
            VECTOR_PUSH(&settings->arena, &settings->operands, *next++);
        else if (!read_flag(&reader, &next, end))
            return false;
    }
    while (next < end && ++next < end)
        VECTOR_PUSH(&settings->arena, &settings->arguments, *next);
    return true;
}

static void write_default(Buffer *text, const Setting *setting) {
    Settings defaults = default_settings();
    const void *member = (const char *)&defaults + setting->offset;
    if (setting->kind == SETTING_TEXT && *(const char *const *)member)
        buffer_format(text, " (default: %s)", *(const char *const *)member);
    if (setting->kind != SETTING_NUMBER && setting->kind != SETTING_SIZE)
        return;
    uint64_t value = *(const uint64_t *)member;
    if (setting->kind == SETTING_SIZE && value && value % MIB == 0)
        buffer_format(text, " (default: %lluM)", value / MIB);
    else
        buffer_format(text, " (default: %" PRIu64 ")", value);
}

void write_settings_help(Buffer *text, CommandSet command) {
    for (const Setting *setting = setting_table; setting->name; setting++) {
        if (!(setting->commands & command))
            continue;
        char short_flag[8] = "", flag[MAX_NAME_BYTES];
        if (setting->letter)
            snprintf(short_flag, sizeof short_flag, "-%c, ", setting->letter);
        snprintf(flag, sizeof flag, "%s--%s %s", short_flag, setting->name,
                 setting->value_name ?: "");
        buffer_format(text, "  %-*s %s", HELP_COLUMN - 3, flag, setting->help);
        if (!strstr(setting->help, "(default"))
            write_default(text, setting);
        buffer_append_byte(text, '\n');
    }
}
