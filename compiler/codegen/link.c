// Links units: finds each symbol's definition among the user's, the library's and the builtins.
#include "compiler/codegen/linker.h"

#include "base/text.h"

void *pointer_map_get(const Map *map, const void *key) {
    return map_get(map, &key, sizeof key);
}

void pointer_map_put(Arena *arena, Map *map, const void *key, void *value) {
    const void **kept = ARENA_NEW(arena, const void *);
    *kept = key;
    map_put(arena, map, kept, sizeof key, value);
}

static const Symbol *find_definition(const Map *definitions, const char *name) {
    return map_get(definitions, name, strlen(name));
}

static bool is_exported(const Symbol *symbol) {
    return symbol->is_defined && symbol->linkage == LINKAGE_EXTERNAL;
}

void library_add_unit(Library *library, Arena *arena, const TranslationUnit *unit) {
    for (uint32_t i = 0; i < unit->symbols.count; i++) {
        Symbol *symbol = unit->symbols.items[i];
        if (is_exported(symbol))
            map_put(arena, &library->definitions, symbol->link_name, strlen(symbol->link_name),
                    symbol);
    }
}

uint32_t signature_of(Linker *linker, const Type *function_type, Position position) {
    Scalar parameters[MAX_PARAMETERS];
    uint32_t count = 0;
    bool has_aggregate_result = type_is_aggregate(function_type->target);
    uint32_t declared = function_type->parameter_count;
    if (declared > MAX_PARAMETERS - 2) {
        report_error(linker->diagnostics, position, "a function may have at most %d parameters",
                     MAX_PARAMETERS - 2);
        declared = 0;
    }
    if (has_aggregate_result)
        parameters[count++] = SCALAR_PTR;
    for (uint32_t i = 0; i < declared; i++)
        parameters[count++] = value_scalar(function_type->parameters[i].type);
    if (function_type->is_variadic)
        parameters[count++] = SCALAR_PTR;
    Scalar result = has_aggregate_result ? SCALAR_VOID : value_scalar(function_type->target);
    return module_add_signature(linker->module, result, parameters, count);
}

// A K&R definition's type has no parameters, but its body has them as callers pass them.
static uint32_t definition_signature(Linker *linker, const Symbol *function) {
    const FunctionBody *body = function->body;
    Type type = *function->type;
    if (!type.has_prototype || type.parameter_count != body->parameter_count) {
        Parameter *parameters = ARENA_ARRAY(linker->arena, Parameter, body->parameter_count);
        for (uint32_t i = 0; i < body->parameter_count; i++)
            parameters[i].type = body->locals.items[i]->type;
        type.parameters = parameters;
        type.parameter_count = body->parameter_count;
    }
    return signature_of(linker, &type, function->position);
}

static uint32_t add_function(Linker *linker, const Symbol *symbol) {
    bool is_library = position_is_built_in(symbol->position);
    if (linker->module->functions.count == MAX_FUNCTIONS / 2)
        report_error(linker->diagnostics, symbol->position,
                     "a program may have at most %d functions", MAX_FUNCTIONS / 2);
    Function function = {.name = symbol->name ? symbol->name : "",
                         .signature = definition_signature(linker, symbol),
                         .is_library = is_library,
                         .declared = is_library ? (Position){0} : symbol->position};
    VECTOR_PUSH(linker->arena, &linker->module->functions, function);
    return linker->module->functions.count - 1;
}

static uint32_t add_global(Linker *linker, const Symbol *symbol) {
    const StaticData *data = &symbol->data;
    Global global = {.name = symbol->name ? symbol->name : "",
                     .size = max_u64(symbol->size, type_size(symbol->type)),
                     .alignment = clamp_alignment(symbol->alignment),
                     .is_read_only = symbol->is_read_only,
                     .data = {data->runs.items, data->runs.count, data->runs.count}};
    VECTOR_PUSH(linker->arena, &linker->module->globals, global);
    return linker->module->globals.count - 1;
}

static Link *link_definition(Linker *linker, const Symbol *definition) {
    Link *link = pointer_map_get(&linker->links, definition);
    if (link)
        return link;
    link = ARENA_NEW(linker->arena, Link);
    link->definition = definition;
    link->is_function = definition->kind == SYMBOL_FUNCTION;
    link->index = (link->is_function ? add_function : add_global)(linker, definition);
    map_put(linker->arena, &linker->links, &link->definition, sizeof link->definition, link);
    if (link->is_function || definition->data.relocations.count)
        VECTOR_PUSH(linker->arena, &linker->unwritten, link);
    return link;
}

static Link *link_builtin(Linker *linker, const Builtin *builtin) {
    Link *link = pointer_map_get(&linker->links, builtin);
    if (link)
        return link;
    Scalar parameters[MAX_PARAMETERS];
    uint32_t count = 0;
    for (const char *letter = builtin->signature + 2; *letter && count < MAX_PARAMETERS; letter++)
        parameters[count++] = builtin_letter_type(*letter);
    Scalar result = builtin_letter_type(builtin->signature[0]);
    Function import = {.name = builtin->name,
                       .signature = module_add_signature(linker->module, result, parameters, count),
                       .is_import = true,
                       .is_library = true};
    VECTOR_PUSH(linker->arena, &linker->module->functions, import);
    link = ARENA_NEW(linker->arena, Link);
    *link = (Link){
        .builtin = builtin, .is_function = true, .index = linker->module->functions.count - 1};
    map_put(linker->arena, &linker->links, &link->builtin, sizeof link->builtin, link);
    return link;
}

static const Builtin *find_builtin(const Linker *linker, const char *name) {
    for (size_t i = 0; i < linker->options->host_function_count; i++)
        if (strcmp(linker->options->host_functions[i].name, name) == 0)
            return &linker->options->host_functions[i];
    const Builtin *builtin = builtin_find(name);
    // Under this prefix the library reaches a builtin that one of its own functions wraps.
    if (!builtin && strncmp(name, "__cloche_", strlen("__cloche_")) == 0)
        builtin = builtin_find(name + strlen("__cloche_"));
    return builtin;
}

// The library wraps these builtins only to run handlers, and most programs register none.
static bool builtin_suffices(const Linker *linker, const char *name) {
    if (strcmp(name, "exit") == 0)
        return !linker->registers_exit_handlers;
    return !linker->registers_signal_handlers &&
           (strcmp(name, "abort") == 0 || strcmp(name, "raise") == 0);
}

static Link *link_provided(Linker *linker, const char *name) {
    const Symbol *definition = find_definition(&linker->library->definitions, name);
    const Builtin *builtin =
        !definition || builtin_suffices(linker, name) ? find_builtin(linker, name) : NULL;
    if (builtin)
        return link_builtin(linker, builtin);
    return definition ? link_definition(linker, definition) : NULL;
}

static const Link undefined_link = {.index = NO_INDEX};

const Link *link_library_function(Linker *linker, const char *name) {
    const Link *link = link_provided(linker, name);
    if (link && link->is_function)
        return link;
    report_error(linker->diagnostics, (Position){0}, "internal error: the library has no '%s'",
                 name);
    return &undefined_link;
}

static const char *nearest_definition(const Linker *linker, const char *name) {
    const char *nearest = NULL;
    size_t best = strlen(name) > 5 ? 3 : strlen(name) > 2 ? 2 : 0;
    for (uint32_t i = 0; i < linker->definitions.capacity; i++) {
        const char *other = linker->definitions.entries[i].key;
        size_t distance = other ? edit_distance(bytes_of(name), bytes_of(other)) : SIZE_MAX;
        if (distance < best) {
            best = distance;
            nearest = other;
        }
    }
    return nearest;
}

static void report_undefined(const Linker *linker, const Symbol *symbol, Position use) {
    Diagnostics *diagnostics = linker->diagnostics;
    const char *name = symbol->link_name;
    const char *nearest =
        diagnostics_are_full(diagnostics) ? NULL : nearest_definition(linker, name);
    if (symbol->is_library)
        report_error(diagnostics, use,
                     "undefined reference to '%s': the library here does not provide it", name);
    else if (nearest)
        report_error(diagnostics, use, "undefined reference to '%s'; did you mean '%s'?", name,
                     nearest);
    else
        report_error(diagnostics, use, "undefined reference to '%s': %s", name,
                     symbol->is_implicit ? "no file defines this function"
                                         : "it is declared, but no file defines it");
}

static const Link *resolve(Linker *linker, const Symbol *symbol) {
    if (symbol->is_defined && symbol->linkage != LINKAGE_EXTERNAL)
        return link_definition(linker, symbol);
    // As in glibc, a program that defines a `strlen` of its own does not change the library.
    const Symbol *definition =
        position_is_built_in(symbol->first_use) ||
                (symbol->is_defined && position_is_built_in(symbol->position))
            ? NULL
            : find_definition(&linker->definitions, symbol->link_name);
    return definition ? link_definition(linker, definition)
                      : link_provided(linker, symbol->link_name);
}

const Link *link_symbol(Linker *linker, const Symbol *symbol, Position use) {
    const Link *link = pointer_map_get(&linker->links, symbol);
    if (link)
        return link;
    link = resolve(linker, symbol);
    if (!link && (symbol->is_weak || linker->tolerates_undefined))
        return &undefined_link;
    if (!link) {
        report_undefined(linker, symbol, use.line ? use : symbol->first_use);
        link = &undefined_link;
    } else if (link->is_function != (symbol->kind == SYMBOL_FUNCTION)) {
        report_error(linker->diagnostics, use, "'%s' is used as a %s here, but defined as a %s",
                     symbol->link_name, link->is_function ? "variable" : "function",
                     link->is_function ? "function" : "variable");
        link = &undefined_link;
    }
    if (link->definition != symbol)
        pointer_map_put(linker->arena, &linker->links, symbol, (void *)link);
    return link;
}

static void note_handlers(Linker *linker, const Symbol *symbol) {
    linker->registers_exit_handlers |= symbol->is_destructor;
    if (symbol->is_defined || symbol->kind != SYMBOL_FUNCTION || !symbol->link_name)
        return;
    const char *name = symbol->link_name;
    linker->registers_exit_handlers |= strcmp(name, "atexit") == 0 || strcmp(name, "on_exit") == 0;
    linker->registers_signal_handlers |=
        strcmp(name, "signal") == 0 || strcmp(name, "sigaction") == 0;
}

static void export_symbol(Linker *linker, Symbol *symbol) {
    const char *name = symbol->link_name;
    const Symbol *earlier = find_definition(&linker->definitions, name);
    if (!earlier || (earlier->is_weak && !symbol->is_weak)) {
        map_put(linker->arena, &linker->definitions, name, strlen(name), symbol);
    } else if (!symbol->is_weak) {
        report_error(linker->diagnostics, symbol->position, "multiple definition of '%s'%s", name,
                     symbol->is_tentative ? "; declare it 'extern' in all files but one" : "");
        report_note(linker->diagnostics, earlier->position, "first defined here");
    }
}

static void write_relocations(Linker *linker, const Link *link) {
    const StaticData *data = &link->definition->data;
    Relocation *relocations = ARENA_ARRAY(linker->arena, Relocation, data->relocations.count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < data->relocations.count; i++) {
        const SymbolRelocation *wanted = &data->relocations.items[i];
        const Link *target = link_symbol(linker, wanted->target, link->definition->position);
        if (target->index != NO_INDEX)
            relocations[count++] =
                (Relocation){wanted->offset, target->is_function, target->index, wanted->addend};
    }
    Global *global = &linker->module->globals.items[link->index];
    global->relocations.items = relocations;
    global->relocations.count = global->relocations.capacity = count;
}

// Writing one may queue more.
static void write_queued(Linker *linker) {
    for (uint32_t i = 0; i < linker->unwritten.count; i++) {
        const Link *link = linker->unwritten.items[i];
        const Symbol *symbol = link->definition;
        linker->tolerates_undefined = symbol->linkage == LINKAGE_INTERNAL &&
                                      !symbol->first_use.line && !symbol->is_constructor &&
                                      !symbol->is_destructor;
        (link->is_function ? write_function : write_relocations)(linker, link);
    }
}

// What the user wrote is kept even if unused, so that listings and profiles show it.
static void keep_symbol(Linker *linker, const Symbol *symbol) {
    if (!symbol->is_defined || symbol->linkage == LINKAGE_NONE || symbol->is_inline ||
        (is_exported(symbol) && find_definition(&linker->definitions, symbol->link_name) != symbol))
        return;
    const Link *link = link_definition(linker, symbol);
    if (!link->is_function && symbol->name)
        VECTOR_PUSH(linker->arena, &linker->module->variables,
                    (Variable){.name = symbol->name,
                               .type = debug_type_of(linker, NULL, symbol->type),
                               .storage = STORAGE_GLOBAL,
                               .index = link->index,
                               .declared = symbol->position,
                               .scope_end = UINT32_MAX});
}

Module *generate_module(Arena *arena, Diagnostics *diagnostics, const Library *library,
                        const TranslationUnit *const *units, uint32_t unit_count,
                        const CompileOptions *options) {
    Module *module = ARENA_NEW(arena, Module);
    module->arena = arena;
    module->files.items = diagnostics->files.items;
    module->files.count = module->files.capacity = diagnostics->files.count;
    module->reports_return_value = module->ignores_leaks = options->language == LANGUAGE_MINIC;
    Linker linker = {.arena = arena,
                     .diagnostics = diagnostics,
                     .library = library,
                     .options = options,
                     .module = module};
    for (uint32_t i = 0; i < unit_count; i++) {
        for (uint32_t k = 0; k < units[i]->symbols.count; k++) {
            Symbol *symbol = units[i]->symbols.items[k];
            note_handlers(&linker, symbol);
            if (is_exported(symbol))
                export_symbol(&linker, symbol);
        }
    }
    for (uint32_t i = 0; i < unit_count; i++)
        for (uint32_t k = 0; k < units[i]->symbols.count; k++)
            keep_symbol(&linker, units[i]->symbols.items[k]);
    write_entry(&linker, units, unit_count);
    write_queued(&linker);
    return diagnostics->error_count ? NULL : module;
}
