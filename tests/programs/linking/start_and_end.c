// args: one two
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void plain(void) { puts("constructor"); }
__attribute__((constructor(200))) static void second(void) { puts("constructor 200"); }
__attribute__((constructor(101))) static void first(void) { puts("constructor 101"); }
__attribute__((destructor(101))) static void last(void) { puts("destructor 101"); }
__attribute__((destructor)) static void early(void) { puts("destructor"); }
static void handler(void) { puts("atexit"); }

long long main(long long argc, char **argv, char **envp) {
    atexit(handler);
    printf("%s %d\n", argv[argc - 1], envp != NULL);
    return 256 + argc; // exit: 3
}
