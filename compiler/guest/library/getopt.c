// Command-line options, with GNU's habit of moving the other arguments to the end.
#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1, opterr = 1, optopt = '?';

static char *next_letter;
// The arguments that were passed over, and have yet to be moved behind the options after them.
static int skipped_start = 1, skipped_end = 1;

typedef struct {
    int count;
    char **arguments;
    const char *letters;
    int is_quiet, missing_result;
} Command;

static int is_option(const char *argument) {
    return argument[0] == '-' && argument[1];
}

static void move_skipped(char **arguments) {
    for (; skipped_end < optind; skipped_start++, skipped_end++) {
        char *option = arguments[skipped_end];
        memmove(arguments + skipped_start + 1, arguments + skipped_start,
                (skipped_end - skipped_start) * sizeof *arguments);
        arguments[skipped_start] = option;
    }
}

// Brings optind to the next argument to look at. Returns 0 when the options have ended.
static int find_option(const Command *command, int permutes) {
    if (skipped_end > optind)
        skipped_start = skipped_end = optind;
    move_skipped(command->arguments);
    while (permutes && optind < command->count && !is_option(command->arguments[optind]))
        skipped_end = ++optind;
    if (optind < command->count && strcmp(command->arguments[optind], "--") != 0)
        return 1;
    optind += optind < command->count;
    move_skipped(command->arguments);
    optind = skipped_end = skipped_start;
    return 0;
}

static int refuse(const Command *command, int result, const char *format, const char *name) {
    if (!command->is_quiet) {
        fprintf(stderr, "%s: ", command->arguments[0]);
        fprintf(stderr, format, name);
    }
    return result;
}

static int take_letter(const Command *command) {
    char letter[2] = {*next_letter++};
    const char *known = letter[0] == ':' ? NULL : strchr(command->letters, letter[0]);
    int is_last = !*next_letter;
    optind += is_last;
    if (!known) {
        optopt = letter[0];
        return refuse(command, '?', "invalid option -- '%s'\n", letter);
    }
    if (known[1] != ':')
        return letter[0];
    if (!is_last) {
        optarg = next_letter;
        next_letter = NULL;
        optind++;
    } else if (known[2] != ':' && optind < command->count) {
        optarg = command->arguments[optind++];
    } else if (known[2] != ':') {
        optopt = letter[0];
        return refuse(command, command->missing_result, "option requires an argument -- '%s'\n",
                      letter);
    }
    return letter[0];
}

static int refuse_ambiguous(const Command *command, const struct option *options, char *word) {
    refuse(command, '?', "option '--%s' is ambiguous; possibilities:", word);
    for (; !command->is_quiet && options->name; options++)
        if (strncmp(options->name, word, strcspn(word, "=")) == 0)
            fprintf(stderr, " '--%s'", options->name);
    if (!command->is_quiet)
        fputc('\n', stderr);
    return '?';
}

// A word may be cut short, as long as all the options that it could be mean the same.
static const struct option *match_word(const struct option *options, const char *word, size_t size,
                                       int *is_ambiguous) {
    const struct option *found = NULL;
    for (; options->name; options++) {
        if (strncmp(options->name, word, size) != 0)
            continue;
        if (!options->name[size]) {
            *is_ambiguous = 0;
            return options;
        }
        found = found ? found : options;
        *is_ambiguous |= options->has_arg != found->has_arg || options->flag != found->flag ||
                         options->val != found->val;
    }
    return found;
}

static int take_word(const Command *command, const struct option *options, int *index) {
    char *word = command->arguments[optind++] + 2;
    size_t size = strcspn(word, "=");
    int is_ambiguous = 0;
    const struct option *option = match_word(options, word, size, &is_ambiguous);
    if (!option || is_ambiguous) {
        optopt = 0;
        return option ? refuse_ambiguous(command, options, word)
                      : refuse(command, '?', "unrecognized option '--%s'\n", word);
    }
    if (word[size] && option->has_arg == no_argument) {
        optopt = option->val;
        return refuse(command, '?', "option '--%s' doesn't allow an argument\n", option->name);
    }
    if (word[size]) {
        optarg = word + size + 1;
    } else if (option->has_arg == required_argument && optind < command->count) {
        optarg = command->arguments[optind++];
    } else if (option->has_arg == required_argument) {
        optopt = option->val;
        return refuse(command, command->missing_result, "option '--%s' requires an argument\n",
                      option->name);
    }
    if (index)
        *index = option - options;
    if (option->flag)
        *option->flag = option->val;
    return option->flag ? 0 : option->val;
}

int getopt_long(int argc, char *const argv[], const char *options,
                const struct option *long_options, int *long_index) {
    char ordering = *options == '+' || *options == '-' ? *options++ : '\0';
    Command command = {argc, (char **)argv, options, !opterr || *options == ':',
                       *options == ':' ? ':' : '?'};
    optarg = NULL;
    if (!optind) {
        optind = skipped_start = skipped_end = 1;
        next_letter = NULL;
    }
    if (next_letter && *next_letter)
        return take_letter(&command);
    next_letter = NULL;
    if (!find_option(&command, !ordering))
        return -1;
    char *argument = argv[optind];
    if (!is_option(argument)) {
        optarg = ordering == '-' ? argv[optind++] : NULL;
        return ordering == '-' ? 1 : -1;
    }
    if (long_options && argument[1] == '-')
        return take_word(&command, long_options, long_index);
    next_letter = argument + 1;
    return take_letter(&command);
}

int getopt(int argc, char *const argv[], const char *options) {
    return getopt_long(argc, argv, options, NULL, NULL);
}
