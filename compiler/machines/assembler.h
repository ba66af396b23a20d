// What the assembler's parts share. Each reads one line; a mistake abandons the line.
#pragma once

#include "base/map.h"
#include "compiler/machines/builder.h"
#include "compiler/machines/words.h"

typedef enum {
    NAME_FUNCTION,
    NAME_GLOBAL,
    NAME_LOCAL,
    NAME_OBJECT,
    NAME_LABEL,
    NAME_KIND_COUNT
} NameKind;

typedef VECTOR(const Word *) Words;

typedef struct {
    Diagnostics *diagnostics;
    const CompileOptions *options;
    Builder builder;
    const Word *word;
    Map names[NAME_KIND_COUNT]; // to the index plus one
    Words label_uses;           // a jump first holds its place here, as the label may come later
    jmp_buf next_line;
} Assembler;

_Noreturn void reject(Assembler *assembler, const Word *word, const char *format, ...)
    PRINTF_LIKE(3);
_Noreturn void reject_unexpected(Assembler *assembler, const char *wanted);

// Steps over a mark or a name with this text, if it is next.
bool accept_word(Assembler *assembler, const char *text);
void expect_mark(Assembler *assembler, const char *text);
const Word *expect_name(Assembler *assembler, const char *what);
int64_t expect_integer(Assembler *assembler, int128_t lowest, int128_t highest);
// `+8`, `- 8`, or nothing.
int64_t accept_offset(Assembler *assembler);
// Integers may be given signed or unsigned; `value` has two slots.
void expect_value(Assembler *assembler, Scalar type, Slot *value);
// `allowed` is a mask over Scalar.
Scalar expect_type(Assembler *assembler, uint32_t allowed);
Scalar scalar_named(const char *name);
// `(i32, ptr) -> i32`, with a name and a colon before each parameter if `names` is given.
Signature expect_signature(Assembler *assembler, Words *names);

void define_name(Assembler *assembler, NameKind kind, const Word *name, uint32_t index);
uint32_t find_name(const Assembler *assembler, NameKind kind, const Word *name);
// A builtin is imported at its first use.
uint32_t resolve_name(Assembler *assembler, NameKind kind, const Word *name);
const Builtin *find_import(const Assembler *assembler, const char *name);

void assemble_instruction(Assembler *assembler);
// After `.data` or `.const` and the name, once every name is known.
void assemble_data(Assembler *assembler, uint32_t global);
// After `.object` and the name.
void assemble_object(Assembler *assembler, const Word *name);
