// Nothing is freed here: the process ends with its task.
#include "sandbox/worker/work.h"

#include "base/text.h"
#include "sandbox/messages.h"
#include "sandbox/worker/layout.h"
#include "vm/engines.h"
#include "vm/listing.h"
#include "vm/module_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static const char warm_up_source[] = "#include <stdio.h>\n"
                                     "#include <stdlib.h>\n"
                                     "static int twice(int n) { return n > 0 ? 2 * n : 0; }\n"
                                     "int main(void) {\n"
                                     "    int a[4] = {0}, n;\n"
                                     "    if (scanf(\"%d\", &n) != 1) return 1;\n"
                                     "    for (int i = 0; i < 4; i++) a[i] += twice(n + i);\n"
                                     "    printf(\"%d %s\\n\", a[3], \"warm\");\n"
                                     "    return 0;\n"
                                     "}\n";

static int compare_bytes(const void *a, const void *b) {
    return *(const char *)a - *(const char *)b;
}

// The first large qsort asks the kernel how much memory there is, which the filter forbids.
static void settle_host_library(void) {
    char items[4 * KIB] = {0};
    qsort(items, sizeof items, 1, compare_bytes);
}

bool workshop_open(Workshop *workshop) {
    layout_code();
    settle_host_library();
    workshop->machine = machine_create(true);
    workshop->compiler = layout_compiler();
    if (!workshop->machine || !workshop->compiler)
        return false;
    jit_warm_up(workshop->machine);
    return true;
}

void workshop_warm_up(Workshop *workshop) {
    InputFile file = {"main.c", bytes_of(warm_up_source), true};
    compilation_destroy(
        compile(workshop->compiler, &(CompileOptions){.files = &file, .file_count = 1}));
    machine_warm_up(workshop->machine);
}

void send_bytes(const void *data, size_t size) {
    for (const char *next = data; size;) {
        ssize_t count = TEMP_FAILURE_RETRY(write(CHANNEL_FD, next, size));
        if (count <= 0)
            _exit(0);
        next += count;
        size -= (size_t)count;
    }
}

static void receive_bytes(void *data, size_t size) {
    for (char *next = data; size;) {
        ssize_t count = TEMP_FAILURE_RETRY(read(CHANNEL_FD, next, size));
        if (count <= 0)
            _exit(0);
        next += count;
        size -= (size_t)count;
    }
}

void send_header(FrameKind kind, uint64_t size) {
    send_bytes(&(FrameHeader){kind, size}, sizeof(FrameHeader));
}

void send_outcome(const Outcome *outcome) {
    Frame frame;
    if (!encode_outcome(&frame, outcome))
        _exit(EXIT_NO_MEMORY);
    Bytes stretch;
    for (size_t sent = 0; (stretch = frame_stretch(&frame, sent)).size; sent += stretch.size)
        send_bytes(stretch.data, stretch.size);
}

void receive_task(Workshop *workshop, Task *task) {
    FrameHeader header;
    receive_bytes(&header, sizeof header);
    char *message = malloc(header.size);
    if (!message)
        _exit(EXIT_NO_MEMORY);
    prefer_huge_pages(message, header.size);
    receive_bytes(message, header.size);
    if (header.kind != FRAME_TASK ||
        !decode_task(&workshop->arena, (Bytes){message, header.size}, task))
        _exit(EXIT_BAD_TASK);
}

// Asking the kernel is cheaper than the page faults of a first call through the vDSO.
static uint64_t now_us(clockid_t clock) {
    struct timespec now = {0};
    syscall(SYS_clock_gettime, clock, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

typedef struct {
    const Task *task;
    uint64_t start_us, start_cpu_us;
} Stopwatch;

static bool is_out_of_time(void *context) {
    const Stopwatch *watch = context;
    uint64_t elapsed_ms = (now_us(CLOCK_MONOTONIC) - watch->start_us) / 1000;
    if (elapsed_ms >= task_wall_ms(watch->task))
        return true;
    // Processor time is never ahead of elapsed time, and takes a system call to read.
    return elapsed_ms >= watch->task->time_ms &&
           (now_us(CLOCK_THREAD_CPUTIME_ID) - watch->start_cpu_us) / 1000 >= watch->task->time_ms;
}

// Files may fill the heap, which is far more than a reply should carry.
static void cut_files(Outcome *outcome, uint64_t room) {
    for (uint32_t i = 0; i < outcome->run.files.count; i++) {
        Bytes *content = &outcome->run.files.items[i].content;
        outcome->files_are_cut |= content->size > room;
        content->size = min_u64(content->size, room);
        room -= content->size;
    }
}

static void run_program(Machine *machine, const Task *task, const Program *program,
                        Outcome *outcome) {
    Stopwatch watch = {task, now_us(CLOCK_MONOTONIC), now_us(CLOCK_THREAD_CPUTIME_ID)};
    RunOptions options = task->run;
    options.is_out_of_time = is_out_of_time;
    options.context = &watch;
    outcome->run = *machine_run(machine, program, &options);
    outcome->cpu_us = now_us(CLOCK_THREAD_CPUTIME_ID) - watch.start_cpu_us;
    outcome->run_us = now_us(CLOCK_MONOTONIC) - watch.start_us;
    if (outcome->run.status != STATUS_EXITED)
        outcome->run.exit_code = 0;
    if (outcome->run.status == STATUS_INTERNAL_ERROR)
        outcome->failure = outcome->run.fault.message ?: "the machine failed";
    cut_files(outcome, task->run.limits.output_bytes);
}

// Returns the reason for a compile error, or NULL.
static const char *write_products(const Task *task, const Program *program, Outcome *outcome) {
    Buffer listing = {0}, bytecode = {0};
    if (task->wants_listing)
        write_listing(program, &listing);
    if (task->compile_only)
        module_write(program->module, &bytecode);
    outcome->listing = buffer_bytes(&listing);
    outcome->bytecode = buffer_bytes(&bytecode);
    if (listing.failed || listing.size > MAX_PRODUCT_BYTES)
        return "the listing is larger than 128 MiB";
    if (bytecode.failed || bytecode.size > MAX_PRODUCT_BYTES)
        return "the bytecode is larger than 128 MiB";
    return NULL;
}

void serve_task(Workshop *workshop, const Task *task) {
    uint64_t start_us = now_us(CLOCK_MONOTONIC);
    CompileOptions options = task->compile;
    options.clock = task->run.clock;
    const Compilation *compilation = compile(workshop->compiler, &options);
    if (!compilation) {
        send_outcome(outcome_of_compile_error("the compiler ran out of memory"));
        return;
    }
    const Program *program = compilation->program;
    Outcome outcome = {
        .run.status = program ? STATUS_COMPILED : STATUS_COMPILE_ERROR,
        .diagnostics = {compilation->diagnostics.items, compilation->diagnostics.count, 0},
        .compile_output = compilation->text,
    };
    const char *error = program ? write_products(task, program, &outcome) : NULL;
    if (error) {
        send_outcome(outcome_of_compile_error(error));
        return;
    }
    outcome.compile_us = now_us(CLOCK_MONOTONIC) - start_us;
    if (program && !task->compile_only) {
        send_header(FRAME_COMPILED, 0);
        run_program(workshop->machine, task, program, &outcome);
    }
    send_outcome(&outcome);
}
