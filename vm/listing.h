// Modules as text, which the assembler turns back into the same program.
#pragma once

#include "base/buffer.h"
#include "vm/verify.h"

void write_listing(const Program *program, Buffer *text);

// One instruction in its two parts, as a listing shows them: "add.i32", "total".
void write_mnemonic(const Instruction *instruction, Buffer *text);
void write_operands(const Program *program, uint32_t function, uint32_t pc, Buffer *text);
