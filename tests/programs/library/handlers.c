// Handlers for signals and exit, options, and atomics.
// exit: 9
#include <getopt.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static sigjmp_buf escape;

static void on_signal(int number) { printf("signal %d\n", number); }
static void leave(int number) { siglongjmp(escape, number); }
static void first(void) { puts("first"); }
static void late(void) { puts("registered during exit"); }
static void second(void) { atexit(late); }
static void counted(int status, void *context) { printf("%d:%ld ", status, (long)context); }

static void parse(const char *letters, char **words) {
    static const struct option options[] = {{"size", required_argument, NULL, 's'}, {"silent", no_argument, NULL, 'q'},
                                            {"color", optional_argument, NULL, 'c'}, {0}};
    int count = 0;
    while (words[count])
        count++;
    optind = 0;
    for (int letter; (letter = getopt_long(count, words, letters, options, NULL)) != -1;)
        printf("%c(%s,%d) ", letter == 1 ? '1' : letter, optarg ? optarg : "", letter == '?' ? optopt : optind);
    for (int i = 1; i <= count; i++)
        printf("%s%s ", i == optind ? "| " : "", i < count ? words[i] : "");
    puts("");
}

int main(void) {
    sigset_t set;
    printf("%d\n", signal(SIGINT, on_signal) == SIG_DFL && signal(SIGKILL, on_signal) == SIG_ERR);
    raise(SIGINT);
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigprocmask(SIG_BLOCK, &set, NULL);
    raise(SIGINT);
    puts("blocked");
    sigprocmask(SIG_UNBLOCK, &set, NULL);
    signal(SIGTERM, SIG_IGN);
    raise(SIGTERM);
    raise(SIGCHLD);
    signal(SIGABRT, leave);
    for (volatile int round = 0; round < 2; round++) {
        if (sigsetjmp(escape, 1))
            puts("escaped from abort");
        else
            abort();
    }

    parse("ab:c::", (char *[]){"p", "x", "-ab1", "y", "-b", "2", "-z", "-c", "-c3", "--", "-a", NULL});
    parse(":b:", (char *[]){"p", "--size=4", "file", "--sil", "--si", "--color", "--size", "5", "--no", "-b", NULL});
    parse("+a", (char *[]){"p", "-a", "stop", "-a", NULL});
    parse("-a", (char *[]){"p", "x", "-a", "-", NULL});

    atomic_int counter = 5;
    int expected = 6;
    printf("%d ", atomic_fetch_add(&counter, 2));
    printf("%d ", atomic_compare_exchange_strong(&counter, &expected, 1));
    printf("%d ", atomic_compare_exchange_strong(&counter, &expected, 1));
    printf("%d %d\n", expected, atomic_load(&counter));

    atexit(first);
    atexit(second);
    for (long i = 0; i < 40; i++)
        on_exit(counted, (void *)i);
    return 9;
}
