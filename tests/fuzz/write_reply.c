// `write_reply CHOICES < PROGRAM.c` prints a true reply as a seed for fuzz_replies.c.
#include "sandbox/messages.h"
#include "tests/fuzz/reply_task.h"
#include "vm/listing.h"
#include "vm/module_file.h"

#include <stdio.h>
#include <stdlib.h>

static void answer(const Task *task, const Program *program, Outcome *outcome) {
    Buffer product = {0};
    if (task->wants_listing) {
        write_listing(program, &product);
        outcome->listing =
            (Bytes){arena_copy(&outcome->arena, product.data, product.size), product.size};
    }
    buffer_free(&product);
    if (task->compile_only) {
        module_write(program->module, &outcome->message);
        outcome->bytecode = buffer_bytes(&outcome->message);
        outcome->run.status = STATUS_COMPILED;
    } else {
        outcome->run = *machine_run(machine_create(true), program, &task->run);
    }
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    uint8_t choices = (uint8_t)strtol(argv[1], NULL, 10);
    char source[64 * KIB];
    InputFile file = {"main.c", {source, fread(source, 1, sizeof source, stdin)}, true};
    Compilation *compilation =
        compile(compiler_create(), &(CompileOptions){.files = &file, .file_count = 1});
    Task task = reply_task(choices);
    Outcome outcome = {.run.status = STATUS_COMPILE_ERROR, .compile_output = compilation->text};
    outcome.diagnostics.items = compilation->diagnostics.items;
    outcome.diagnostics.count = compilation->diagnostics.count;
    if (compilation->program)
        answer(&task, compilation->program, &outcome);
    Frame frame;
    if (!encode_outcome(&frame, &outcome))
        return 1;
    putchar(choices);
    Bytes stretch;
    for (size_t at = sizeof(FrameHeader); (stretch = frame_stretch(&frame, at)).size;
         at += stretch.size)
        fwrite(stretch.data, 1, stretch.size, stdout);
    return 0;
}
