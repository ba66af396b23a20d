// The spellings of the keywords.
#include "compiler/parse/keywords.h"

typedef struct {
    const char *spelling;
    uint16_t keyword;
} Spelling;

// clang-format off
#define SOFT(word, keyword) {word, (keyword) | KEYWORD_IS_SOFT}
#define GNU(word, keyword) {"__" word, keyword}, {"__" word "__", keyword}

static const Spelling spellings[] = {
    {"void", KEYWORD_VOID}, {"_Bool", KEYWORD_BOOL}, {"char", KEYWORD_CHAR}, {"int", KEYWORD_INT},
    {"float", KEYWORD_FLOAT}, {"double", KEYWORD_DOUBLE}, {"short", KEYWORD_SHORT},
    {"long", KEYWORD_LONG}, {"signed", KEYWORD_SIGNED}, {"unsigned", KEYWORD_UNSIGNED},
    {"_Complex", KEYWORD_COMPLEX}, {"struct", KEYWORD_STRUCT}, {"union", KEYWORD_UNION},
    {"enum", KEYWORD_ENUM}, {"const", KEYWORD_CONST}, {"volatile", KEYWORD_VOLATILE},
    {"restrict", KEYWORD_RESTRICT}, {"_Atomic", KEYWORD_ATOMIC}, {"_Alignas", KEYWORD_ALIGNAS},
    {"typedef", KEYWORD_TYPEDEF}, {"extern", KEYWORD_EXTERN}, {"static", KEYWORD_STATIC},
    {"auto", KEYWORD_AUTO}, {"register", KEYWORD_REGISTER}, {"inline", KEYWORD_INLINE},
    {"_Thread_local", KEYWORD_THREAD_LOCAL}, {"_Noreturn", KEYWORD_NORETURN},
    {"_Static_assert", KEYWORD_STATIC_ASSERT}, {"if", KEYWORD_IF}, {"else", KEYWORD_ELSE},
    {"switch", KEYWORD_SWITCH}, {"case", KEYWORD_CASE}, {"default", KEYWORD_DEFAULT},
    {"while", KEYWORD_WHILE}, {"do", KEYWORD_DO}, {"for", KEYWORD_FOR}, {"goto", KEYWORD_GOTO},
    {"continue", KEYWORD_CONTINUE}, {"break", KEYWORD_BREAK}, {"return", KEYWORD_RETURN},
    {"sizeof", KEYWORD_SIZEOF}, {"_Alignof", KEYWORD_ALIGNOF}, {"_Generic", KEYWORD_GENERIC},
    {"__func__", KEYWORD_FUNCTION_NAME},

    GNU("int128", KEYWORD_INT128), GNU("signed", KEYWORD_SIGNED), GNU("complex", KEYWORD_COMPLEX),
    GNU("typeof", KEYWORD_TYPEOF), GNU("typeof_unqual", KEYWORD_TYPEOF_UNQUAL),
    GNU("const", KEYWORD_CONST), GNU("volatile", KEYWORD_VOLATILE), GNU("asm", KEYWORD_ASM),
    GNU("restrict", KEYWORD_RESTRICT), GNU("attribute", KEYWORD_ATTRIBUTE),
    GNU("inline", KEYWORD_INLINE), GNU("alignof", KEYWORD_ALIGNOF), GNU("real", KEYWORD_REAL),
    GNU("imag", KEYWORD_IMAG), {"__float128", KEYWORD_FLOAT128}, {"_Float128", KEYWORD_FLOAT128},
    {"__auto_type", KEYWORD_AUTO_TYPE}, {"__thread", KEYWORD_THREAD_LOCAL},
    {"__extension__", KEYWORD_EXTENSION}, {"__label__", KEYWORD_LABEL},
    {"__FUNCTION__", KEYWORD_FUNCTION_NAME}, {"__PRETTY_FUNCTION__", KEYWORD_FUNCTION_NAME},

    SOFT("asm", KEYWORD_ASM), SOFT("typeof", KEYWORD_TYPEOF), SOFT("bool", KEYWORD_BOOL),
    SOFT("typeof_unqual", KEYWORD_TYPEOF_UNQUAL), SOFT("true", KEYWORD_TRUE),
    SOFT("false", KEYWORD_FALSE), SOFT("nullptr", KEYWORD_NULLPTR),
    SOFT("constexpr", KEYWORD_CONSTEXPR), SOFT("static_assert", KEYWORD_STATIC_ASSERT),
    SOFT("alignas", KEYWORD_ALIGNAS), SOFT("alignof", KEYWORD_ALIGNOF),
    SOFT("thread_local", KEYWORD_THREAD_LOCAL),
};

static const Spelling minic_spellings[] = {SOFT("new", KEYWORD_NEW), SOFT("NULL", KEYWORD_NULLPTR)};
static const Spelling c89_spellings[] = {SOFT("restrict", KEYWORD_RESTRICT),
                                         SOFT("inline", KEYWORD_INLINE)};
// clang-format on

static void mark(NameTable *names, const Spelling *list, size_t count) {
    for (size_t i = 0; i < count; i++)
        name_intern(names, list[i].spelling, strlen(list[i].spelling))->keyword = list[i].keyword;
}

void mark_keywords(NameTable *names) {
    mark(names, spellings, COUNT_OF(spellings));
}

void mark_dialect_keywords(NameTable *names, bool is_minic, bool is_c89) {
    if (is_minic)
        mark(names, minic_spellings, COUNT_OF(minic_spellings));
    if (is_c89)
        mark(names, c89_spellings, COUNT_OF(c89_spellings));
}
