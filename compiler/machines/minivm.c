// miniVM's .byc files: bare bytes, run to their end on a stack of 100 integers. Their "source" in
// listings and traces is a disassembly, with one line for each instruction.
#include "compiler/machines/front_ends.h"
#include "compiler/machines/stack_machine.h"

#include <stdio.h>

enum { MINIVM_PUSH = 1, MINIVM_ADD, MINIVM_PRINT, MINIVM_STACK_WORDS = 100 };

static size_t instruction_size(unsigned char opcode) {
    return opcode == MINIVM_PUSH ? 2 : 1;
}

// Stops at the first byte that is no instruction, and gives its offset and line.
static Bytes disassemble(Arena *arena, Bytes code, size_t *end, uint32_t *line) {
    const unsigned char *bytes = (const unsigned char *)code.data;
    char *text = arena_alloc_array(arena, code.size + 1, sizeof "PRINT\n"), *next = text;
    for (*end = 0, *line = 1; *end < code.size; *end += instruction_size(bytes[*end]), ++*line) {
        unsigned char opcode = bytes[*end];
        if (opcode == MINIVM_PUSH && *end + 1 < code.size)
            next += sprintf(next, "PUSH %u\n", bytes[*end + 1]);
        else if (opcode == MINIVM_ADD || opcode == MINIVM_PRINT)
            next = stpcpy(next, opcode == MINIVM_ADD ? "ADD\n" : "PRINT\n");
        else
            break;
    }
    return (Bytes){text, next - text};
}

static Module *generate(const Diagnostics *diagnostics, const unsigned char *bytes, size_t size) {
    StackMachine machine = start_stack_machine(diagnostics, MINIVM_STACK_WORDS);
    Builder *builder = &machine.builder;
    uint32_t pc = add_register(builder, "pc"), line = 0;
    for (size_t offset = 0; offset < size; offset += instruction_size(bytes[offset])) {
        builder->position = (Position){.line = ++line, .column = 1};
        builder->flags = FLAG_STEP;
        if (bytes[offset] == MINIVM_PUSH) {
            emit_word(builder, bytes[offset + 1]);
            emit_call(builder, machine.push);
        } else if (bytes[offset] == MINIVM_ADD) {
            emit_binary(&machine, OP_ADD);
        } else {
            emit_print_top(&machine);
        }
        emit_word(builder, (int64_t)(offset + instruction_size(bytes[offset])));
        emit_write(builder, pc);
    }
    emit_word(builder, 0);
    emit(builder, OP_RETURN, SCALAR_VOID, 0, 0);
    return finish_stack_machine(&machine);
}

Module *compile_minivm(Diagnostics *diagnostics, const InputFile *file,
                       const CompileOptions *options) {
    (void)options;
    const unsigned char *bytes = (const unsigned char *)file->content.data;
    size_t end;
    Position position = {.column = 1};
    Bytes text = disassemble(diagnostics->arena, file->content, &end, &position.line);
    position.file =
        diagnostics_add_file(diagnostics, arena_string(diagnostics->arena, file->name), text);
    if (end == file->content.size)
        return generate(diagnostics, bytes, end);
    if (bytes[end] == MINIVM_PUSH) {
        report_error(diagnostics, position,
                     "at offset %zu: the file ends before PUSH has its value", end);
        return NULL;
    }
    report_error(diagnostics, position,
                 "at offset %zu: the byte 0x%02x is not PUSH (01), ADD (02) or PRINT (03)", end,
                 bytes[end]);
    if (bytes[end] == '0')
        report_note(diagnostics, position,
                    "this looks like hexadecimal text, and a .byc file holds the bytes themselves; "
                    "`xxd -r -p` converts it");
    return NULL;
}
