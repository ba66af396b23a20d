// string.h, ctype.h and the small functions of stdlib.h.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <ctype.h>
#include <errno.h>
#include <libgen.h>
#include <search.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHOW(expression) printf("%s = %ld\n", #expression, (long)(expression))
#define TEXT(expression) printf("%s = [%s]\n", #expression, (const char *)(expression) ?: "null")

static void searching(void) {
    char text[] = "the quick brown fox, the end", high[] = "caf\xe9", low[] = "cafe";
    SHOW(strcmp(high, low));
    SHOW(strcmp(text, low));
    SHOW(strncmp(high, low, 3));
    SHOW(strcasecmp(text, "THE QUICK"));
    SHOW(strncasecmp(text, "THE QUICk!", 9));
    SHOW(memcmp(low, high, 4) < 0);
    TEXT(strchr(text, 'q'));
    TEXT(strchr(text, 'z'));
    SHOW(strchr(text, 0) - text);
    TEXT(strrchr(text, 't'));
    TEXT(strchrnul(text, 'z'));
    TEXT(strstr(text + 1, "the"));
    TEXT(strstr(text, ""));
    TEXT(strstr(text, "ends"));
    TEXT(strcasestr(text, "FOX"));
    TEXT(strpbrk(text, ",x"));
    SHOW(strspn(text, "eht "));
    SHOW(strcspn(high, "\xe9"));
    TEXT(memchr(text, 'b', 11));
    TEXT(memchr(text, 'b', 10));
    TEXT(memrchr(text, 'o', 15));
    TEXT(memmem(text, sizeof text, "fox", 3));
    SHOW(strnlen(text, 5));
    // A match at every place near the ends of the chunks in which a string is searched.
    static char large[2000], other[2000];
    long sum = 0;
    for (int at = 0; at < 1990; at++) {
        memset(large, 'a', sizeof large - 1);
        memcpy(other, large, sizeof large);
        memcpy(large + at, "abc", 3);
        sum += strstr(large, "abc") - large + (strchr(large, 'c') - large) + strcmp(large, other) +
               (memcmp(large, other, sizeof large) > 0);
    }
    SHOW(sum);
}

static void copying(void) {
    char text[24], *rest, *copy;
    memset(text, '#', sizeof text);
    strncpy(text, "abc", 6);
    SHOW(text[5] + text[6]);
    TEXT(strncat(strcat(text, "de"), "fghij", 2));
    TEXT(stpcpy(text + 2, "xy") - 4);
    TEXT(memmove(text + 1, text, 5));
    SHOW((char *)memccpy(text, "key=value", '=', 9) - text);
    SHOW(strxfrm(text, "sorted", sizeof text));
    TEXT(copy = strndup(text, 4));
    free(copy);
    strcpy(text, ",a,,b c,");
    for (char *token = strtok(text, ", "); token; token = strtok(NULL, ", "))
        TEXT(token);
    TEXT(strtok(NULL, ","));
    strcpy(text, "x;y");
    TEXT(strtok_r(text, ";", &rest));
    TEXT(rest);
    rest = strcpy(text, "1,,2");
    while (rest)
        TEXT(strsep(&rest, ","));
    const char *paths[] = {"/usr/lib/", "name", "/", "", "a//b", "/top"};
    for (int i = 0; i < 6; i++) {
        printf("%s ", dirname(strcpy(text, paths[i])));
        puts(basename(strcpy(text, paths[i])));
    }
}

static void classes(void) {
    unsigned long digest = 0;
    for (int c = -128; c < 256; c++) {
        int results[] = {isalnum(c), isalpha(c), isblank(c), iscntrl(c), isdigit(c), isgraph(c), islower(c),
                         isprint(c), ispunct(c), isspace(c), isupper(c), isxdigit(c), tolower(c), toupper(c)};
        for (int i = 0; i < 14; i++)
            digest = digest * 31 + results[i];
    }
    SHOW(digest);
}

int main(void) {
    searching();
    copying();
    classes();
    printf("%s; %s; %s\n", strerror(EDOM), strerror(0), strerror(999));
    TEXT(strsignal(SIGSEGV));
    SHOW(atoi("  -12abc") + atol("99999999999") + atof("1e3x"));
    SHOW(div(-7, 2).quot * 10 + ldiv(-7, 2).rem + llabs(-40) + abs(-500) + ffs(8));
    TEXT(getenv("CLOCHE_UNSET"));
    setenv("CLOCHE_NAME", "one", 0);
    setenv("CLOCHE_NAME", "two", 0);
    TEXT(getenv("CLOCHE_NAME"));
    unsetenv("CLOCHE_NAME");
    TEXT(getenv("CLOCHE_NAME"));
    TEXT(inet_ntoa((struct in_addr){inet_addr("10.1.513")}));
    SHOW(htons(0x1234));
    hcreate(4);
    hsearch((ENTRY){"key", "value"}, ENTER);
    TEXT(hsearch((ENTRY){"key"}, FIND)->data);
    SHOW(hsearch((ENTRY){"other"}, FIND));
    hdestroy();
}
