// The keywords of C17, GNU C, C23 and miniC.
#pragma once

#include "compiler/preprocess/token.h"

typedef enum {
    KEYWORD_NONE,

    // From here to KEYWORD_EXTENSION, each can start a declaration.
    KEYWORD_VOID,
    KEYWORD_BOOL,
    KEYWORD_CHAR,
    KEYWORD_INT,
    KEYWORD_INT128,
    KEYWORD_FLOAT,
    KEYWORD_DOUBLE,
    KEYWORD_FLOAT128,
    KEYWORD_SHORT,
    KEYWORD_LONG,
    KEYWORD_SIGNED,
    KEYWORD_UNSIGNED,
    KEYWORD_COMPLEX,
    KEYWORD_STRUCT,
    KEYWORD_UNION,
    KEYWORD_ENUM,
    KEYWORD_TYPEOF,
    KEYWORD_TYPEOF_UNQUAL,
    KEYWORD_AUTO_TYPE,
    KEYWORD_CONST,
    KEYWORD_VOLATILE,
    KEYWORD_RESTRICT,
    KEYWORD_ATOMIC,
    KEYWORD_ALIGNAS,
    KEYWORD_ATTRIBUTE,
    // From here on, none can start a type name.
    KEYWORD_TYPEDEF,
    KEYWORD_EXTERN,
    KEYWORD_STATIC,
    KEYWORD_AUTO,
    KEYWORD_REGISTER,
    KEYWORD_THREAD_LOCAL,
    KEYWORD_CONSTEXPR,
    KEYWORD_INLINE,
    KEYWORD_NORETURN,
    KEYWORD_EXTENSION,

    KEYWORD_STATIC_ASSERT,
    KEYWORD_IF,
    KEYWORD_ELSE,
    KEYWORD_SWITCH,
    KEYWORD_CASE,
    KEYWORD_DEFAULT,
    KEYWORD_WHILE,
    KEYWORD_DO,
    KEYWORD_FOR,
    KEYWORD_GOTO,
    KEYWORD_CONTINUE,
    KEYWORD_BREAK,
    KEYWORD_RETURN,
    KEYWORD_ASM,
    KEYWORD_LABEL,

    KEYWORD_SIZEOF,
    KEYWORD_ALIGNOF,
    KEYWORD_GENERIC,
    KEYWORD_REAL,
    KEYWORD_IMAG,
    KEYWORD_FUNCTION_NAME,
    KEYWORD_TRUE,
    KEYWORD_FALSE,
    KEYWORD_NULLPTR,
    KEYWORD_NEW,

    // Added in Name.keyword to words that C17 leaves to programs: they are keywords only where the
    // program has not declared them.
    KEYWORD_IS_SOFT = 0x100,
} Keyword;

void mark_keywords(NameTable *names);
// Adds to and takes from the prelude's keywords, in a unit's own table.
void mark_dialect_keywords(NameTable *names, bool is_minic, bool is_c89);
