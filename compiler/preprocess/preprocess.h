// The preprocessor: a request's files to tokens, over built-in headers that were read once.
#pragma once

#include "base/map.h"
#include "compiler/preprocess/token.h"

typedef struct SourceFile SourceFile;

// What the units of one compilation share: files, and a budget against macro and include bombs.
typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Headers *headers;
    const CompileOptions *options;
    SourceFile *files; // one for each of options->files
    Map files_by_path;
    Bytes command_line; // the definitions that `options` asks for, as directives
    uint16_t command_line_file;
    bool has_trigraphs;
    uint64_t work;
} Sources;

// Reads every built-in header that has `#pragma once` into one list, whose `headers` is then
// read-only. The caller may go on adding to the list's names until the first unit is read.
// Here and for built-in files, only the tokens themselves go in `scratch`.
TokenList preprocess_prelude(Arena *arena, Arena *scratch, Diagnostics *diagnostics);

// False, with a diagnostic, if the options name no known standard.
bool sources_start(Sources *sources, Arena *arena, Diagnostics *diagnostics, const Headers *headers,
                   const CompileOptions *options);
// The unit that starts at options->files[index].
TokenList preprocess_file(Sources *sources, uint32_t index);
// The unit that starts at guest_files[index].
TokenList preprocess_built_in_file(Sources *sources, Arena *scratch, uint32_t index);
