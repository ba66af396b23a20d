// The `cloche` program: picks the command and reads its settings.
#include "server/commands.h"

#include "base/text.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *name, *operands, *summary;
    CommandSet flags;
    int (*main)(Settings *settings);
} Command;

static const Command commands[] = {
    {"serve", "", "Serve the HTTP API and the playground", FOR_SERVE, serve_command},
    {"run", " FILE... [-- ARGUMENT...]", "Compile and run a program in the sandbox", FOR_RUN,
     run_command},
    {"compile", " FILE... -o FILE", "Compile a program to a bytecode file", FOR_COMPILE,
     compile_command},
    {"dump", " FILE...", "List the bytecode of a program or a bytecode file", FOR_DUMP,
     dump_command},
    {"judge", " FILE... DIR", "Judge a program on a folder of .in and .out files", FOR_JUDGE,
     judge_command},
};

static void print_usage(FILE *stream) {
    fputs("Usage: cloche COMMAND [FLAG...]\n\nRuns C in a sandbox, on a machine that counts every "
          "cycle.\n\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-9s %s\n", commands[i].name, commands[i].summary);
    fputs(
        "\n`cloche COMMAND --help` lists a command's flags, and `cloche --version` the version.\n",
        stream);
}

static void print_help(const Command *command) {
    Buffer flags = {0};
    write_settings_help(&flags, command->flags);
    printf("Usage: cloche %s [FLAG...]%s\n\n%s.\n\n%s\n", command->name, command->operands,
           command->summary, buffer_bytes(&flags).data);
    puts("Each flag has a twin in the environment: --compile-ms is CLOCHE_COMPILE_MS.");
    buffer_free(&flags);
}

static int perform(const Command *command, int word_count, char **words) {
    Settings settings = default_settings();
    Buffer error = {0};
    int exit_code = 0;
    if (!read_settings(&settings, command->flags, word_count, words, &error)) {
        complain("%s", buffer_bytes(&error).data);
        exit_code = EXIT_USAGE;
    } else if (settings.wants_help) {
        print_help(command);
    } else {
        exit_code = command->main(&settings);
    }
    buffer_free(&error);
    arena_release(&settings.arena);
    return exit_code;
}

// Otherwise a socket could get one of these numbers, and the log would be written to it.
static void fill_standard_descriptors(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
}

int main(int argc, char **argv) {
    fill_standard_descriptors();
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_USAGE;
    }
    Bytes name = bytes_of(argv[1]);
    if (bytes_equal(name, "--version") || bytes_equal(name, "version")) {
        puts("cloche " CLOCHE_VERSION);
        return 0;
    }
    if (bytes_equal(name, "--help") || bytes_equal(name, "-h") || bytes_equal(name, "help")) {
        print_usage(stdout);
        return 0;
    }
    const Command *nearest = commands;
    for (const Command *command = commands; command < commands + COUNT_OF(commands); command++)
        if (edit_distance(name, bytes_of(command->name)) <
            edit_distance(name, bytes_of(nearest->name)))
            nearest = command;
    if (bytes_equal(name, nearest->name))
        return perform(nearest, argc - 2, argv + 2);
    complain("%s is not a command; the nearest is %s, and --help lists them all", argv[1],
             strchr(argv[1], '.') ? "run" : nearest->name);
    return EXIT_USAGE;
}
