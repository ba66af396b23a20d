// Matches a released version against a range.
#include "api/piston/version_range.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

// A version whose later parts may be left out or wild.
typedef struct {
    Version version;
    int known_parts;
    bool is_prerelease;
} Pattern;

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " \t");
}

// Returns what follows the pattern, or NULL if there is none.
static const char *read_pattern(const char *text, Pattern *pattern) {
    *pattern = (Pattern){0};
    text += *text == 'v';
    for (int part = 0; part < 3 && (part == 0 || *text == '.'); part++) {
        text += part > 0;
        if (*text && strchr("xX*", *text)) {
            text++;
        } else if (isdigit((unsigned char)*text)) {
            char *end;
            pattern->version.parts[part] = strtoull(text, &end, 10);
            pattern->known_parts += pattern->known_parts == part;
            text = end;
        } else {
            return NULL;
        }
    }
    pattern->is_prerelease = *text == '-' && pattern->known_parts == 3;
    if (pattern->is_prerelease || *text == '+')
        text += strcspn(text, " \t|");
    return !*text || strchr(" \t|", *text) ? text : NULL;
}

// Compares the first `count` parts. A release comes after its own prereleases.
static int compare(Version version, const Pattern *pattern, int count) {
    for (int i = 0; i < count; i++)
        if (version.parts[i] != pattern->version.parts[i])
            return version.parts[i] < pattern->version.parts[i] ? -1 : 1;
    return count == 3 && pattern->is_prerelease;
}

static bool satisfies(Version version, const char *relation, const Pattern *pattern) {
    int known = pattern->known_parts, order = compare(version, pattern, known);
    if (relation[0] == '<')
        return relation[1] == '=' ? order <= 0 : order < 0;
    if (relation[0] == '>')
        return relation[1] == '=' ? order >= 0 : order > 0;
    if (relation[0] != '~' && relation[0] != '^')
        return order == 0;
    // "~" holds the major and minor parts fixed; "^" everything up to the first that is not 0.
    int fixed = relation[0] == '~' ? 2 : 1;
    while (relation[0] == '^' && fixed < 3 && pattern->version.parts[fixed - 1] == 0)
        fixed++;
    Pattern release = {pattern->version, known, false};
    return order >= 0 && compare(version, &release, fixed < known ? fixed : known) == 0;
}

// One comparison, or "LOW - HIGH". Returns what follows it, or NULL if it cannot be read.
static const char *read_comparison(const char *text, Version version, bool *holds) {
    const char *relation = text;
    text += *text && strchr("<>~^", *text);
    text += *text == '=' || (*relation == '~' && *text == '>');
    Pattern pattern, high;
    if (!(text = read_pattern(skip_spaces(text), &pattern)))
        return NULL;
    text = skip_spaces(text);
    if (strncmp(text, "- ", 2) != 0) {
        *holds = satisfies(version, relation, &pattern);
        return text;
    }
    text = read_pattern(skip_spaces(text + 1), &high);
    *holds = satisfies(version, ">=", &pattern) && satisfies(version, "<=", &high);
    return text;
}

bool version_is_in_range(Version version, const char *range) {
    bool any_holds = false, all_hold = true;
    while (*(range = skip_spaces(range))) {
        bool holds = false;
        if (strncmp(range, "||", 2) == 0) {
            any_holds |= all_hold;
            all_hold = true;
            range += 2;
        } else if ((range = read_comparison(range, version, &holds))) {
            all_hold &= holds;
        } else {
            return false;
        }
    }
    return any_holds || all_hold;
}
