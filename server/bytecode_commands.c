// `cloche compile` and `cloche dump`. Both go through the sandbox, since both parse their input.
#include "server/commands.h"

#include "api/run_text.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static bool write_out(const char *path, Bytes bytes) {
    bool is_stdout = strcmp(path, "-") == 0;
    FILE *file = is_stdout ? stdout : fopen(path, "wbe");
    bool is_written = file && fwrite(bytes.data, 1, bytes.size, file) == bytes.size;
    if (file)
        is_written &= (is_stdout ? fflush(file) : fclose(file)) == 0;
    if (!is_written)
        complain("cannot write %s: %s", is_stdout ? "the output" : path, strerror(errno));
    return is_written;
}

// Writes the listing if the settings ask for one, and else the module.
static int compile_to(Settings *settings, const char *path) {
    Task task;
    if (!task_from_files(settings, settings->operands.items, settings->operands.count, &task))
        return EXIT_USAGE;
    task.compile_only = true;
    Pool *pool = start_pool(settings, 1, 0);
    if (!pool)
        return 1;
    Outcome *outcome = pool_run(pool, &task);
    stop_pool(pool);
    Buffer report = {0}, listing = {0};
    append_printable(&report, outcome->compile_output);
    write_fault_text(&report, outcome);
    fputs(buffer_bytes(&report).data, stderr);
    append_printable(&listing, outcome->listing);
    bool is_done = outcome->run.status == STATUS_COMPILED &&
                   write_out(path, settings->listing ? buffer_bytes(&listing) : outcome->bytecode);
    buffer_free(&report);
    buffer_free(&listing);
    outcome_destroy(outcome);
    return is_done ? 0 : 1;
}

static bool is_an_input(const Settings *settings, const char *path) {
    struct stat output, input;
    if (stat(path, &output) != 0)
        return false;
    for (uint32_t i = 0; i < settings->operands.count; i++)
        if (stat(settings->operands.items[i], &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino)
            return true;
    return false;
}

int compile_command(Settings *settings) {
    if (!settings->output_path)
        complain("say where the bytecode goes: -o FILE");
    else if (is_an_input(settings, settings->output_path))
        complain("-o %s would overwrite a source file", settings->output_path);
    else
        return compile_to(settings, settings->output_path);
    return EXIT_USAGE;
}

int dump_command(Settings *settings) {
    settings->listing = true;
    return compile_to(settings, "-");
}
