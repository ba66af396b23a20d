// Long options on a command line.
#pragma once

#include <bits/getopt.h>

struct option {
    const char *name;
    int has_arg;
    int *flag;
    int val;
};

#define no_argument 0
#define required_argument 1
#define optional_argument 2

int getopt_long(int argc, char *const argv[], const char *options,
                const struct option *long_options, int *long_index);
