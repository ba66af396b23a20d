// Drives the preprocessor over a unit or the prelude, and keeps it within its budget.
#include "compiler/preprocess/internal.h"

#include "base/text.h"

TokenBuffer *acquire_buffer(Preprocessor *preprocessor) {
    TokenBuffer *buffer = preprocessor->free_buffers;
    if (!buffer)
        return ARENA_NEW(preprocessor->arena, TokenBuffer);
    preprocessor->free_buffers = buffer->next_free;
    buffer->tokens.count = 0;
    return buffer;
}

void release_buffer(Preprocessor *preprocessor, TokenBuffer *buffer) {
    buffer->next_free = preprocessor->free_buffers;
    preprocessor->free_buffers = buffer;
}

void stop_with_error(Preprocessor *preprocessor, Position position, const char *format, ...) {
    if (preprocessor->has_stopped)
        return;
    preprocessor->has_stopped = true;
    va_list arguments;
    va_start(arguments, format);
    report_list(preprocessor->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
}

bool charge_work(Preprocessor *preprocessor, uint64_t work, Position position) {
    preprocessor->sources->work += work;
    if (UNLIKELY(preprocessor->sources->work > MAX_PREPROCESSOR_WORK))
        stop_with_error(preprocessor, position,
                        "macros and #include expand to too much text (millions of tokens)");
    return !preprocessor->has_stopped;
}

void read_file_token(Preprocessor *preprocessor, Token *token) {
    while (preprocessor->file && !preprocessor->has_stopped) {
        OpenFile *file = preprocessor->file;
        *token = file->lookahead;
        if (UNLIKELY(token->kind == TOKEN_END)) {
            close_file(preprocessor);
            continue;
        }
        lexer_next(&file->lexer, &file->lookahead);
        if (LIKELY(token->kind != TOKEN_HASH || !(token->flags & TOKEN_STARTS_LINE)))
            return;
        run_directive(preprocessor);
        preprocessor->has_stopped |= diagnostics_are_full(preprocessor->diagnostics);
    }
    *token = (Token){.kind = TOKEN_END, .position = preprocessor->last_position, .text = ""};
}

Bytes spell_tokens(Preprocessor *preprocessor, const Token *tokens, uint32_t count, bool quoted) {
    size_t size = 0;
    for (uint32_t i = 0; i < count; i++)
        size += tokens[i].size + 1;
    if (count && !charge_work(preprocessor, size / BYTES_PER_WORK, tokens->position))
        count = size = 0;
    char *text = arena_alloc(preprocessor->arena, (quoted ? 2 * size : size) + 3), *out = text;
    if (quoted)
        *out++ = '"';
    for (const Token *token = tokens; token < tokens + count; token++) {
        if (token != tokens && (token->flags & TOKEN_AFTER_SPACE))
            *out++ = ' ';
        const char *spelling = token_text(token);
        bool escapes = quoted && (token->kind == TOKEN_STRING || token->kind == TOKEN_CHARACTER);
        for (uint32_t i = 0; i < token->size; i++) {
            if (escapes && (spelling[i] == '"' || spelling[i] == '\\'))
                *out++ = '\\';
            *out++ = spelling[i];
        }
    }
    if (quoted) {
        // A lone backslash at the end would swallow the closing quote.
        size_t backslashes = 0;
        while (out[-1 - (ptrdiff_t)backslashes] == '\\')
            backslashes++;
        out -= backslashes % 2;
        *out++ = '"';
    }
    return (Bytes){text, out - text};
}

static void read_all(Preprocessor *preprocessor, TokenBuffer *output) {
    for (Token token; read_expanded(preprocessor, &token), token.kind != TOKEN_END;) {
        token.pack = preprocessor->pack;
        if (UNLIKELY(token.kind >= TOKEN_HASH)) {
            report_stray_token(preprocessor->diagnostics, &token);
            preprocessor->has_stopped |= diagnostics_are_full(preprocessor->diagnostics);
        } else if (UNLIKELY(output->tokens.count == MAX_UNIT_TOKENS - 1)) {
            stop_with_error(preprocessor, token.position,
                            "the program expands to too much text (the limit is %d tokens a file)",
                            MAX_UNIT_TOKENS);
        } else {
            VECTOR_PUSH(preprocessor->arena, &output->tokens, token);
        }
    }
}

static TokenList finish(Preprocessor *preprocessor, TokenBuffer *output) {
    // The end is placed just after the last token, which is where something is missing.
    Position end = preprocessor->last_position;
    if (output->tokens.count) {
        const Token *last = &output->tokens.items[output->tokens.count - 1];
        end = last->position;
        end.column = min_u64(end.column + last->size, UINT16_MAX);
    }
    VECTOR_PUSH(preprocessor->arena, &output->tokens,
                (Token){.kind = TOKEN_END, .position = end, .text = ""});
    return (TokenList){output->tokens.items, output->tokens.count, preprocessor->names,
                       preprocessor->included, preprocessor->sources->headers};
}

static Preprocessor start(Sources *sources, const NameTable *shared) {
    NameTable *names = ARENA_NEW(sources->arena, NameTable);
    *names = (NameTable){.arena = sources->arena, .shared = shared};
    return (Preprocessor){.arena = sources->arena,
                          .diagnostics = sources->diagnostics,
                          .sources = sources,
                          .names = names,
                          .base_name = ""};
}

// Room for a usual density of tokens, so that the list is seldom moved.
static TokenBuffer reserve_output(Arena *arena, size_t text_size) {
    TokenBuffer output = {0};
    output.tokens.capacity = text_size / 3 + 16;
    output.tokens.items = ARENA_ARRAY(arena, Token, output.tokens.capacity);
    return output;
}

TokenList preprocess_prelude(Arena *arena, Arena *scratch, Diagnostics *diagnostics) {
    CompileOptions options = {0};
    Sources sources = {.arena = arena, .diagnostics = diagnostics, .options = &options};
    Preprocessor preprocessor = start(&sources, NULL);
    Headers *headers = headers_create(arena, preprocessor.names);
    sources.headers = preprocessor.growing_headers = headers;
    define_special_macros(&preprocessor);
    size_t text_size = 0;
    for (uint32_t i = 0; i < headers->count; i++)
        text_size += headers->headers[i].is_in_prelude ? embedded_bytes(&guest_files[i]).size : 0;
    TokenBuffer output = reserve_output(scratch, text_size);
    include_built_in(&preprocessor, headers->predefined_file - FIRST_BUILT_IN_FILE);
    read_all(&preprocessor, &output);
    for (uint32_t i = 0; i < headers->count; i++) {
        if (headers->headers[i].is_in_prelude) {
            include_built_in(&preprocessor, i);
            read_all(&preprocessor, &output);
        }
    }
    return finish(&preprocessor, &output);
}

static Preprocessor start_unit(Sources *sources) {
    Preprocessor preprocessor = start(sources, sources->headers->names);
    header_set_add(&preprocessor.included, sources->headers->predefined_file);
    return preprocessor;
}

TokenList preprocess_file(Sources *sources, uint32_t index) {
    Preprocessor preprocessor = start_unit(sources);
    preprocessor.base_name = sources->options->files[index].name;
    open_source_file(&preprocessor, &sources->files[index]);
    if (sources->command_line.size) {
        if (!sources->command_line_file)
            sources->command_line_file =
                diagnostics_add_file(sources->diagnostics, "<command line>", sources->command_line);
        open_text(&preprocessor, sources->command_line_file, "", sources->command_line);
    }
    TokenBuffer output = reserve_output(sources->arena, sources->files[index].text.size);
    read_all(&preprocessor, &output);
    return finish(&preprocessor, &output);
}

TokenList preprocess_built_in_file(Sources *sources, Arena *scratch, uint32_t index) {
    Preprocessor preprocessor = start_unit(sources);
    Bytes text = embedded_bytes(&guest_files[index]);
    open_text(&preprocessor, FIRST_BUILT_IN_FILE + index, "", text);
    TokenBuffer output = reserve_output(scratch, text.size);
    read_all(&preprocessor, &output);
    return finish(&preprocessor, &output);
}

// Directives that turn gnu17, which the prelude has, into the given standard; NULL if unknown.
static const char *standard_directives(Sources *sources, const char *standard) {
    static const struct {
        const char *year, *version;
    } versions[] = {{"89", NULL},      {"90", NULL},      {"99", "199901L"}, {"9x", "199901L"},
                    {"11", "201112L"}, {"1x", "201112L"}, {"17", "201710L"}, {"18", "201710L"},
                    {"2x", "202000L"}, {"23", "202311L"}};
    bool is_strict = standard[0] == 'c';
    if (!is_strict && strncmp(standard, "gnu", 3) != 0)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        const char *version = versions[i].version;
        if (strcmp(standard + (is_strict ? 1 : 3), versions[i].year) != 0)
            continue;
        sources->has_trigraphs = is_strict;
        return arena_format(sources->arena, "#undef __STDC_VERSION__\n%s%s\n%s",
                            version ? "#define __STDC_VERSION__ " : "", version ? version : "",
                            is_strict ? "#define __STRICT_ANSI__ 1\n#undef linux\n#undef unix\n"
                                      : "");
    }
    return NULL;
}

// As with gcc's -D, a definition ends at the end of its first line.
static Bytes command_line_text(Arena *arena, const char *start, const CompileOptions *options) {
    size_t size = strlen(start);
    for (uint32_t i = 0; i < options->define_count; i++) {
        const Define *define = &options->defines[i];
        size += sizeof "#define  /**/\n" + strlen(define->name) +
                (define->value ? strlen(define->value) : 0);
    }
    char *text = arena_alloc(arena, size + 1), *out = stpcpy(text, start);
    for (uint32_t i = 0; i < options->define_count; i++) {
        const Define *define = &options->defines[i];
        out = stpcpy(out, define->value ? "#define " : "#undef ");
        out = mempcpy(out, define->name, strcspn(define->name, "\r\n"));
        *out++ = ' ';
        if (define->value)
            out = mempcpy(out, define->value, strcspn(define->value, "\r\n"));
        out = stpcpy(out, out[-1] == '\\' ? "/**/\n" : "\n");
    }
    return (Bytes){text, out - text};
}

bool sources_start(Sources *sources, Arena *arena, Diagnostics *diagnostics, const Headers *headers,
                   const CompileOptions *options) {
    *sources = (Sources){
        .arena = arena, .diagnostics = diagnostics, .headers = headers, .options = options};
    const char *directives =
        options->standard ? standard_directives(sources, options->standard) : "";
    if (!directives) {
        report_error(diagnostics, (Position){0},
                     "unknown standard '%s': use c89, c99, c11, c17 or c23, or gnu17 and the like",
                     options->standard);
        return false;
    }
    if (*directives || options->define_count)
        sources->command_line = command_line_text(arena, directives, options);
    sources->files = ARENA_ARRAY(arena, SourceFile, options->file_count);
    for (uint32_t i = 0; i < options->file_count; i++) {
        const char *path = normalize_path(arena, options->files[i].name);
        sources->files[i].path = path;
        map_put(arena, &sources->files_by_path, path, strlen(path), &sources->files[i]);
    }
    return true;
}
