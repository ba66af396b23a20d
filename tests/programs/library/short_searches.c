// strstr on every text of up to eight letters a and b, bare and after a long prefix.
#include <stdio.h>
#include <string.h>

static void spell(char *word, unsigned code) {
    for (; code > 1; code /= 2)
        *word++ = "ab"[code % 2];
    *word = '\0';
}

int main(void) {
    for (int prefix = 0; prefix <= 26; prefix += 13) {
        char text[40], part[8];
        unsigned hash = 0;
        memset(text, '.', sizeof text);
        for (unsigned i = 1; i < 512; i++) {
            spell(text + prefix, i);
            for (unsigned j = 1; j < 32; j++) {
                spell(part, j);
                const char *found = strstr(text, part);
                hash = hash * 31 + (found ? found - text : -1);
            }
        }
        printf("%u\n", hash);
    }
}
