// The pragmas that mean something here. The rest, such as `GCC optimize`, are ignored.
#include "compiler/preprocess/internal.h"

#include <stdlib.h>

enum { LARGEST_PACK = 16 };

// pack(), pack(N), pack(push), pack(push, N), pack(pop); a label among them is skipped.
static void run_pack(Preprocessor *preprocessor, Line line) {
    if (line.count == 3)
        preprocessor->pack = 0;
    for (const Token *token = line.tokens + 1; token->kind != TOKEN_END; token++) {
        if (token_is_word(token, "push")) {
            VECTOR_PUSH(preprocessor->arena, &preprocessor->saved_packs, preprocessor->pack);
        } else if (token_is_word(token, "pop") && preprocessor->saved_packs.count) {
            preprocessor->pack = preprocessor->saved_packs.items[--preprocessor->saved_packs.count];
        } else if (token->kind == TOKEN_NUMBER) {
            unsigned long alignment = strtoul(token->text, NULL, 0);
            if (alignment <= LARGEST_PACK && (alignment & (alignment - 1)) == 0)
                preprocessor->pack = alignment;
            else
                report_warning(preprocessor->diagnostics, token->position,
                               "#pragma pack takes 1, 2, 4, 8 or 16");
        }
    }
}

static Name *quoted_name(Preprocessor *preprocessor, Line line) {
    if (line.count >= 4 && line.tokens[2].kind == TOKEN_STRING)
        return name_intern(preprocessor->names, line.tokens[2].text + 1, line.tokens[2].size - 2);
    report_error(preprocessor->diagnostics, line.position,
                 "expected a macro's name, quoted and in parentheses");
    return NULL;
}

static void push_macro(Preprocessor *preprocessor, Name *name) {
    if (name)
        VECTOR_PUSH(preprocessor->arena, &preprocessor->saved_macros,
                    (SavedMacro){name, name->macro});
}

static void pop_macro(Preprocessor *preprocessor, Name *name, Position position) {
    SavedMacro *saved = preprocessor->saved_macros.items;
    uint32_t count = preprocessor->saved_macros.count;
    for (uint32_t i = count; i-- > 0 && charge_work(preprocessor, 1, position);) {
        if (saved[i].name == name) {
            set_macro(preprocessor, name, saved[i].macro);
            memmove(saved + i, saved + i + 1, (count - i - 1) * sizeof *saved);
            preprocessor->saved_macros.count--;
            return;
        }
    }
}

static void run_gcc_pragma(Preprocessor *preprocessor, Line line) {
    if (line.count < 3 || line.tokens[2].kind != TOKEN_STRING)
        return;
    int size = (int)line.tokens[2].size - 2;
    const char *text = line.tokens[2].text + 1;
    if (token_is_word(&line.tokens[1], "error"))
        report_error(preprocessor->diagnostics, line.position, "%.*s", size, text);
    else if (token_is_word(&line.tokens[1], "warning"))
        report_warning(preprocessor->diagnostics, line.position, "%.*s", size, text);
}

void run_pragma(Preprocessor *preprocessor, Line line) {
    if (token_is_word(line.tokens, "once"))
        mark_included_once(preprocessor);
    else if (token_is_word(line.tokens, "pack"))
        run_pack(preprocessor, line);
    else if (token_is_word(line.tokens, "push_macro"))
        push_macro(preprocessor, quoted_name(preprocessor, line));
    else if (token_is_word(line.tokens, "pop_macro"))
        pop_macro(preprocessor, quoted_name(preprocessor, line), line.position);
    else if (token_is_word(line.tokens, "GCC"))
        run_gcc_pragma(preprocessor, line);
}
