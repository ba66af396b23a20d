// cloche's own assembly, in two passes over its lines: the first declares functions and data, so
// that the second can use them in any order. docs/bytecode.md has the syntax.
#include "compiler/machines/assembler.h"

#include "base/text.h"
#include "compiler/machines/front_ends.h"

typedef void LineReader(Assembler *assembler);

static void skip_rest_of_line(Assembler *assembler) {
    while (assembler->word->kind != WORD_LINE_END)
        assembler->word++;
}

// What follows a dot only keeps names apart in a listing.
static const char *plain_name(Assembler *assembler, const Word *name) {
    return arena_copy(assembler->builder.arena, name->text.data, strcspn(name->text.data, "."));
}

static void declare_line(Assembler *assembler) {
    Builder *builder = &assembler->builder;
    bool is_constant = accept_word(assembler, ".const");
    if (is_constant || accept_word(assembler, ".data")) {
        const Word *name = expect_name(assembler, "a name");
        uint32_t index = add_global(builder, name->text.data, 0, 1);
        builder->module->globals.items[index].is_read_only = is_constant;
        define_name(assembler, NAME_GLOBAL, name, index);
    } else if (accept_word(assembler, ".import")) {
        const Word *name = expect_name(assembler, "a name");
        const Builtin *builtin = find_import(assembler, plain_name(assembler, name));
        if (!builtin)
            reject(assembler, name, "there is no builtin named %s",
                   describe_word(builder->arena, name));
        define_name(assembler, NAME_FUNCTION, name, add_import(builder, builtin));
    } else if (accept_word(assembler, ".function")) {
        const Word *name = expect_name(assembler, "a name");
        Signature signature = expect_signature(assembler, &(Words){0});
        define_name(assembler, NAME_FUNCTION, name,
                    add_function(builder, name->text.data, signature.result,
                                 signature.parameters.items, signature.parameters.count));
    }
    skip_rest_of_line(assembler);
}

static void resolve_label(Assembler *assembler, uint32_t *target) {
    if (setjmp(assembler->next_line) || diagnostics_are_full(assembler->diagnostics))
        return;
    const Word *name = assembler->label_uses.items[*target];
    *target = resolve_name(assembler, NAME_LABEL, name);
    if (*target == current_function(&assembler->builder)->code.count &&
        !assembler->diagnostics->error_count)
        reject(assembler, name, "no instruction follows the label %s",
               describe_word(assembler->builder.arena, name));
}

static void finish_function(Assembler *assembler) {
    if (assembler->builder.function == NO_INDEX)
        return;
    Function *function = current_function(&assembler->builder);
    for (uint32_t pc = 0; pc < function->code.count; pc++)
        if (opcode_info[function->code.items[pc].op].operands == OPERANDS_TARGET)
            resolve_label(assembler, &function->code.items[pc].a);
    for (uint32_t i = 0; i < function->switches.count; i++) {
        SwitchTable *table = &function->switches.items[i];
        for (uint32_t k = 0; k < table->cases.count; k++)
            resolve_label(assembler, &table->cases.items[k].target);
        resolve_label(assembler, &table->default_target);
    }
    assembler->names[NAME_LOCAL] = assembler->names[NAME_OBJECT] = assembler->names[NAME_LABEL] =
        (Map){0};
    assembler->builder.function = NO_INDEX;
}

static void define_local(Assembler *assembler, const Word *name, uint32_t index) {
    Builder *builder = &assembler->builder;
    define_name(assembler, NAME_LOCAL, name, index);
    name_variable(builder, name->text.data,
                  scalar_debug_type(builder, current_function(builder)->locals.items[index]),
                  STORAGE_LOCAL, index);
}

static void start_function(Assembler *assembler) {
    Builder *builder = &assembler->builder;
    builder->function = find_name(assembler, NAME_FUNCTION, expect_name(assembler, "a name"));
    Words parameters = {0};
    expect_signature(assembler, &parameters);
    current_function(builder)->declared = builder->position;
    current_function(builder)->is_library = accept_word(assembler, "library");
    for (uint32_t i = 0; i < parameters.count; i++)
        define_local(assembler, parameters.items[i], i);
}

static bool assemble_module_directive(Assembler *assembler) {
    Module *module = assembler->builder.module;
    if (accept_word(assembler, ".function")) {
        start_function(assembler);
    } else if (accept_word(assembler, ".data") || accept_word(assembler, ".const")) {
        assemble_data(assembler, find_name(assembler, NAME_GLOBAL, assembler->word++));
    } else if (accept_word(assembler, ".import")) {
        assembler->word++;
    } else if (accept_word(assembler, ".entry")) {
        module->entry =
            resolve_name(assembler, NAME_FUNCTION, expect_name(assembler, "a function's name"));
    } else if (accept_word(assembler, ".option")) {
        if (accept_word(assembler, "return_value"))
            module->reports_return_value = true;
        else if (accept_word(assembler, "no_leaks"))
            module->ignores_leaks = true;
        else
            reject_unexpected(assembler, "'return_value' or 'no_leaks'");
    } else {
        return false;
    }
    return true;
}

static void assemble_function_line(Assembler *assembler) {
    Builder *builder = &assembler->builder;
    const Word *first = assembler->word;
    if (first->kind == WORD_NAME && first->text.data[0] == '.' &&
        !bytes_equal(first->text, ".local") && !bytes_equal(first->text, ".object"))
        reject(assembler, first, "unknown directive %s", describe_word(builder->arena, first));
    if (builder->function == NO_INDEX)
        reject(assembler, first,
               "this belongs in a function: start one with '.function main() -> i32'");
    if (accept_word(assembler, ".local")) {
        const Word *name = expect_name(assembler, "a name");
        expect_mark(assembler, ":");
        define_local(assembler, name, add_local(builder, expect_type(assembler, TYPES_NUMBER)));
    } else if (accept_word(assembler, ".object")) {
        assemble_object(assembler, expect_name(assembler, "a name"));
    } else {
        if (first->kind == WORD_NAME && first[1].kind == WORD_MARK &&
            bytes_equal(first[1].text, ":")) {
            define_name(assembler, NAME_LABEL, first, current_function(builder)->code.count);
            assembler->word += 2;
        }
        // A listing's address.
        if (assembler->word[0].kind == WORD_NUMBER && assembler->word[1].kind == WORD_NAME)
            assembler->word++;
        builder->position = assembler->word->position;
        if (assembler->word->kind != WORD_LINE_END)
            assemble_instruction(assembler);
    }
}

static void assemble_line(Assembler *assembler) {
    assembler->builder.position = assembler->word->position;
    if (!assemble_module_directive(assembler))
        assemble_function_line(assembler);
    if (assembler->word->kind != WORD_LINE_END)
        reject_unexpected(assembler, "the end of the line");
}

static void try_line(Assembler *assembler, LineReader *read_line) {
    if (setjmp(assembler->next_line) == 0)
        read_line(assembler);
    skip_rest_of_line(assembler);
}

static bool run_pass(Assembler *assembler, const Word *words, LineReader *read_line) {
    for (assembler->word = words; assembler->word->kind != WORD_FILE_END; assembler->word++) {
        if (diagnostics_are_full(assembler->diagnostics))
            return false;
        if (assembler->word->kind == WORD_NAME && bytes_equal(assembler->word->text, ".function"))
            finish_function(assembler);
        if (assembler->word->kind != WORD_LINE_END)
            try_line(assembler, read_line);
    }
    finish_function(assembler);
    return !assembler->diagnostics->error_count;
}

Module *assemble(Diagnostics *diagnostics, const InputFile *file, const CompileOptions *options) {
    const Word *words = split_into_words(diagnostics, file);
    Assembler assembler = {
        .diagnostics = diagnostics, .options = options, .builder = start_module(diagnostics)};
    Module *module = assembler.builder.module;
    assembler.builder.function = NO_INDEX;
    if (!run_pass(&assembler, words, declare_line))
        return NULL;
    module->entry = find_name(&assembler, NAME_FUNCTION, &(Word){.text = bytes_of("main")});
    if (!run_pass(&assembler, words, assemble_line))
        return NULL;
    if (module->entry == NO_INDEX) {
        report_error(diagnostics, (Position){.line = 1, .column = 1},
                     "there is no function 'main', and no '.entry' names another");
        return NULL;
    }
    return module;
}
