// #include: finds a header among the request's files and the built-in ones, and opens it.
#include "compiler/preprocess/internal.h"

#include "base/text.h"
#include "compiler/source.h"

#include <assert.h>

// What opening a file costs besides its bytes, so that empty files cannot make a bomb.
enum { WORK_PER_INCLUDE = 64 };

static const char header_folder[] = "include/";

static const char *header_name(uint32_t index) {
    return guest_files[index].name + strlen(header_folder);
}

static bool is_header(uint32_t index) {
    return strncmp(guest_files[index].name, header_folder, strlen(header_folder)) == 0;
}

static uint32_t find_header(const Headers *headers, const char *name) {
    const Header *header = map_get(&headers->by_name, name, strlen(name));
    return header ? header - headers->headers : NO_INDEX;
}

Headers *headers_create(Arena *arena, const NameTable *names) {
    Headers *headers = ARENA_NEW(arena, Headers);
    headers->names = names;
    while (guest_files[headers->count].name)
        headers->count++;
    assert(headers->count <= MAX_BUILT_IN_FILES);
    headers->headers = ARENA_ARRAY(arena, Header, headers->count);
    for (uint32_t i = 0; i < headers->count; i++) {
        if (!is_header(i))
            continue;
        const char *text = guest_files[i].start, *once = strstr(text, "#pragma once");
        headers->headers[i].is_in_prelude = once && (once == text || once[-1] == '\n');
        map_put(arena, &headers->by_name, header_name(i), strlen(header_name(i)),
                &headers->headers[i]);
    }
    headers->predefined_file = FIRST_BUILT_IN_FILE + find_header(headers, "bits/predefined.h");
    return headers;
}

static bool is_public_header(uint32_t index) {
    return is_header(index) && strncmp(header_name(index), "bits/", strlen("bits/")) != 0;
}

const char *headers_suggest(const Headers *headers, uint16_t file) {
    static const char *const preferred[] = {"stddef.h", "stdint.h", "stdio.h",    "stdlib.h",
                                            "string.h", "time.h",   "sys/types.h"};
    if (is_public_header(file - FIRST_BUILT_IN_FILE))
        return header_name(file - FIRST_BUILT_IN_FILE);
    for (size_t i = 0; i < COUNT_OF(preferred); i++) {
        uint32_t index = find_header(headers, preferred[i]);
        if (index != NO_INDEX && header_set_has(&headers->headers[index].closure, file))
            return preferred[i];
    }
    for (uint32_t i = 0; i < headers->count; i++)
        if (is_public_header(i) && header_set_has(&headers->headers[i].closure, file))
            return header_name(i);
    return header_name(file - FIRST_BUILT_IN_FILE);
}

const char *headers_suggest_for_macro(const Headers *headers, const Name *name) {
    const Macro *macro = name->shared ? name->shared->macro : NULL;
    if (macro && macro->position.file != headers->predefined_file)
        return headers_suggest(headers, macro->position.file);
    return strcmp(name->text, "assert") == 0 ? "assert.h" : NULL;
}

const char *normalize_path(Arena *arena, const char *path) {
    char *result = arena_alloc(arena, strlen(path) + 2), *out = result;
    for (size_t size; *path; path += size + (path[size] != '\0')) {
        size = strcspn(path, "/\\");
        if (size == 2 && path[0] == '.' && path[1] == '.') {
            char *slash = memrchr(result, '/', out - result);
            out = slash ? slash : result;
        } else if (size > 1 || (size == 1 && *path != '.')) {
            if (out != result)
                *out++ = '/';
            out = mempcpy(out, path, size);
        }
    }
    *out = '\0';
    return result;
}

void open_text(Preprocessor *preprocessor, uint16_t number, const char *path, Bytes text) {
    OpenFile *includer = preprocessor->file, *file = preprocessor->free_files;
    if (includer && includer->depth >= MAX_INCLUDE_DEPTH)
        stop_with_error(preprocessor, preprocessor->last_position,
                        "#include is nested too deeply (the limit is %d): does a header include "
                        "itself?",
                        MAX_INCLUDE_DEPTH);
    if (!charge_work(preprocessor, WORK_PER_INCLUDE + text.size / BYTES_PER_WORK,
                     preprocessor->last_position))
        return;
    if (file)
        preprocessor->free_files = file->includer;
    else
        file = ARENA_NEW(preprocessor->arena, OpenFile);
    *file = (OpenFile){.includer = includer,
                       .path = path,
                       .depth = includer ? includer->depth + 1 : 0,
                       .outer_conditional_count = preprocessor->conditionals.count};
    lexer_start(&file->lexer, preprocessor->diagnostics, preprocessor->names, number, text,
                preprocessor->sources->has_trigraphs);
    lexer_next(&file->lexer, &file->lookahead);
    preprocessor->file = file;
}

void open_source_file(Preprocessor *preprocessor, SourceFile *file) {
    Sources *sources = preprocessor->sources;
    if (!file->is_decoded) {
        const InputFile *input = &sources->options->files[file - sources->files];
        if (input->content.size / BYTES_PER_WORK > MAX_PREPROCESSOR_WORK) {
            charge_work(preprocessor, input->content.size, preprocessor->last_position);
            return;
        }
        file->text = source_decode(sources->arena, input->content);
        file->number = diagnostics_add_file(sources->diagnostics,
                                            arena_string(sources->arena, input->name), file->text);
        file->is_decoded = true;
    }
    if (!preprocessor->is_included_once || !preprocessor->is_included_once[file->number])
        open_text(preprocessor, file->number, file->path, file->text);
}

void mark_included_once(Preprocessor *preprocessor) {
    if (!preprocessor->file || preprocessor->file->lexer.file >= FIRST_BUILT_IN_FILE)
        return;
    if (!preprocessor->is_included_once)
        preprocessor->is_included_once =
            ARENA_ARRAY(preprocessor->arena, bool, preprocessor->sources->options->file_count + 1);
    preprocessor->is_included_once[preprocessor->file->lexer.file] = true;
}

static void add_headers(Preprocessor *preprocessor, const HeaderSet *set) {
    HeaderSet added;
    uint64_t any = 0;
    for (size_t i = 0; i < COUNT_OF(added.bits); i++) {
        any |= added.bits[i] = set->bits[i] & ~preprocessor->included.bits[i];
        preprocessor->included.bits[i] |= set->bits[i];
    }
    if (any)
        reveal_shared_macros(preprocessor, &added);
}

void close_file(Preprocessor *preprocessor) {
    OpenFile *file = preprocessor->file;
    for (; preprocessor->conditionals.count > file->outer_conditional_count;
         preprocessor->conditionals.count--)
        report_error(
            preprocessor->diagnostics,
            preprocessor->conditionals.items[preprocessor->conditionals.count - 1].position,
            "unterminated conditional: #endif is missing");
    if (preprocessor->growing_headers) {
        Header *header =
            &preprocessor->growing_headers->headers[file->lexer.file - FIRST_BUILT_IN_FILE];
        header->closure = preprocessor->included;
        add_headers(preprocessor, &file->includer_headers);
    }
    preprocessor->last_position = (Position){1, 1, file->lexer.file};
    preprocessor->file = file->includer;
    file->includer = preprocessor->free_files;
    preprocessor->free_files = file;
}

void include_built_in(Preprocessor *preprocessor, uint32_t index) {
    const Header *header = &preprocessor->sources->headers->headers[index];
    uint16_t file = FIRST_BUILT_IN_FILE + index;
    if (header->is_in_prelude && header_set_has(&header->closure, file)) {
        add_headers(preprocessor, &header->closure);
        return;
    }
    open_text(preprocessor, file, "", embedded_bytes(&guest_files[index]));
    Headers *growing = preprocessor->growing_headers;
    if (growing && preprocessor->file) {
        // Each header starts from nothing, so that what it ends with is its closure.
        preprocessor->file->includer_headers = preprocessor->included;
        preprocessor->included = (HeaderSet){0};
        header_set_add(&preprocessor->included, growing->predefined_file);
        header_set_add(&preprocessor->included, file);
        growing->headers[index].closure = preprocessor->included;
    }
}

typedef struct {
    const char *name; // NULL if the line names no header
    bool is_quoted;
} HeaderName;

static HeaderName spelt_header_name(Preprocessor *preprocessor, const Token *tokens) {
    if (tokens->kind == TOKEN_STRING && tokens->text[0] == '"')
        return (HeaderName){arena_copy(preprocessor->arena, tokens->text + 1, tokens->size - 2),
                            true};
    for (uint32_t i = 1; tokens->kind == TOKEN_LESS && tokens[i].kind != TOKEN_END; i++)
        if (tokens[i].kind == TOKEN_GREATER)
            return (HeaderName){spell_tokens(preprocessor, tokens + 1, i - 1, false).data, false};
    return (HeaderName){0};
}

static HeaderName read_header_name(Preprocessor *preprocessor, Line line) {
    HeaderName header = spelt_header_name(preprocessor, line.tokens);
    if (!header.name) {
        TokenBuffer *expanded = expand_tokens(preprocessor, line.tokens, line.count);
        header = spelt_header_name(preprocessor, expanded->tokens.items);
        release_buffer(preprocessor, expanded);
    }
    if (header.name) {
        charge_work(preprocessor, WORK_PER_INCLUDE + strlen(header.name), line.position);
    } else if (line.tokens->kind == TOKEN_OTHER) {
        report_stray_token(preprocessor->diagnostics, line.tokens);
        preprocessor->has_stopped = true;
    } else {
        stop_with_error(preprocessor, line.tokens->position,
                        "#include expects \"FILENAME\" or <FILENAME>");
    }
    return header;
}

static SourceFile *find_at_path(Preprocessor *preprocessor, const char *path) {
    path = normalize_path(preprocessor->arena, path);
    return map_get(&preprocessor->sources->files_by_path, path, strlen(path));
}

// Beside the including file, then from the top of the request.
static SourceFile *find_source_file(Preprocessor *preprocessor, const char *name) {
    const char *includer = preprocessor->file ? preprocessor->file->path : "";
    SourceFile *file = NULL;
    if (strchr(includer, '/'))
        file = find_at_path(preprocessor,
                            arena_format(preprocessor->arena, "%s/../%s", includer, name));
    return file ? file : find_at_path(preprocessor, name);
}

bool can_include(Preprocessor *preprocessor, Line line) {
    const char *name = read_header_name(preprocessor, line).name;
    return name && (find_header(preprocessor->sources->headers, name) != NO_INDEX ||
                    find_source_file(preprocessor, name));
}

// Why a well-known header is absent; NULL for others.
static const char *reason_for_absence(const char *name) {
    static const struct {
        const char *names, *reason;
    } groups[] = {
        {" iostream iostream.h bits/stdc++.h algorithm vector string map set queue stack deque list"
         " array bitset iomanip fstream sstream numeric utility functional memory limits random"
         " chrono tuple unordered_map unordered_set cstdio cstdlib cstring cmath cctype climits"
         " cassert cstdint ctime cfloat cstddef ",
         "is a C++ header: this program looks like C++, and only C is compiled here"},
        {" conio.h windows.h Windows.h dos.h io.h direct.h process.h tchar.h graphics.h stdafx.h"
         " winsock2.h ",
         "belongs to Windows or DOS and is not standard C: programs run here as on Linux"},
        {" pthread.h threads.h semaphore.h omp.h ",
         "is for threads, which are not supported: programs here have one thread"},
        {" sys/socket.h netinet/in.h arpa/inet.h netdb.h ",
         "is for sockets, which are not supported: programs here have no network"},
        {" immintrin.h x86intrin.h emmintrin.h xmmintrin.h intrin.h ",
         "is for processor intrinsics, which are not supported"},
    };
    size_t size = strlen(name);
    for (size_t i = 0; size && !strchr(name, ' ') && i < COUNT_OF(groups); i++)
        for (const char *at = groups[i].names; (at = strstr(at, name)); at++)
            if (at[-1] == ' ' && at[size] == ' ')
                return groups[i].reason;
    return NULL;
}

// One slip, the wrong case, or no ".h". Two edits already lead from one real header to another.
static bool is_misspelling(const char *name, const char *header) {
    size_t size = strlen(name);
    return strcasecmp(name, header) == 0 ||
           (strncmp(name, header, size) == 0 && strcmp(header + size, ".h") == 0) ||
           (size > strlen("ab.h") && edit_distance(bytes_of(name), bytes_of(header)) == 1);
}

static const char *nearest_header(const Sources *sources, const char *name) {
    for (uint32_t i = 0; i < sources->options->file_count; i++)
        if (!sources->options->files[i].is_compiled && is_misspelling(name, sources->files[i].path))
            return sources->files[i].path;
    for (uint32_t i = 0; i < sources->headers->count; i++)
        if (is_public_header(i) && is_misspelling(name, header_name(i)))
            return header_name(i);
    return NULL;
}

static void report_missing(Preprocessor *preprocessor, const char *name, Position position) {
    const char *reason = reason_for_absence(name);
    const char *nearest = nearest_header(preprocessor->sources, name);
    if (reason && nearest && strncmp(name, nearest, strlen(name)) == 0)
        stop_with_error(preprocessor, position, "<%s> %s; did you mean <%s>?", name, reason,
                        nearest);
    else if (reason)
        stop_with_error(preprocessor, position, "<%s> %s", name, reason);
    else if (nearest)
        stop_with_error(preprocessor, position, "cannot find the header '%s'; did you mean '%s'?",
                        name, nearest);
    else
        stop_with_error(preprocessor, position,
                        "cannot find the header '%s': it is neither built in nor among the files "
                        "sent",
                        name);
}

void run_include(Preprocessor *preprocessor, Line line, bool is_next) {
    HeaderName header = read_header_name(preprocessor, line);
    if (!header.name)
        return;
    uint32_t built_in = find_header(preprocessor->sources->headers, header.name);
    bool prefers_built_in = !header.is_quoted || is_next || position_is_built_in(line.position);
    SourceFile *file = built_in != NO_INDEX && prefers_built_in
                           ? NULL
                           : find_source_file(preprocessor, header.name);
    preprocessor->last_position = line.tokens->position;
    if (file)
        open_source_file(preprocessor, file);
    else if (built_in != NO_INDEX)
        include_built_in(preprocessor, built_in);
    else
        report_missing(preprocessor, header.name, line.tokens->position);
}
