// Bytecode files as a language: a bad one gets a diagnostic with its offset.
#include "compiler/machines/front_ends.h"
#include "vm/module_file.h"

Module *load_bytecode(Diagnostics *diagnostics, const InputFile *file,
                      const CompileOptions *options) {
    (void)options;
    Position whole_file = {
        .file = diagnostics_add_file(diagnostics, arena_string(diagnostics->arena, file->name),
                                     (Bytes){"", 0})};
    ModuleFileError error;
    Module *module = module_read(diagnostics->arena, file->content, &error);
    if (!module)
        report_error(diagnostics, whole_file, "at offset %zu: %s", error.offset, error.message);
    return module;
}
