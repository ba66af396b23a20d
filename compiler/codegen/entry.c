// Writes the function that a run starts in: constructors, then `main`, then `exit`.
#include "compiler/codegen/builder.h"

#include <stdlib.h>

static const Scalar entry_parameters[] = {SCALAR_I32, SCALAR_PTR, SCALAR_PTR};

typedef struct {
    const Symbol *function;
    uint32_t order;
} Hook;

// Passes as many of argc, argv and envp as it takes, and leaves its result as `wanted`.
static void call_with_arguments(Builder *builder, const Symbol *function, Scalar wanted) {
    const Module *module = builder->linker->module;
    const Link *link = link_symbol(builder->linker, function, function->position);
    if (link->index == NO_INDEX)
        return emit_missing(builder, wanted);
    uint32_t signature_index = module->functions.items[link->index].signature;
    Signature signature = module->signatures.items[signature_index];
    const Type *result = link->definition->type->target;
    uint32_t first = type_is_aggregate(result);
    for (uint32_t i = signature.parameters.count; i-- > first;) {
        bool is_given = i - first < COUNT_OF(entry_parameters);
        if (is_given)
            emit_with(builder, OP_GET, i - first);
        emit_adaptation(builder, is_given ? entry_parameters[i - first] : SCALAR_VOID,
                        signature.parameters.items[i]);
    }
    if (first)
        emit_with(builder, OP_OBJECT,
                  add_object(builder, type_size(result), type_alignment(result)));
    emit_call_instruction(builder, OP_CALL, link->index, signature_index);
    if (type_is_integer(result) || result->kind == TYPE_POINTER) {
        if (wanted == SCALAR_VOID)
            emit_plain(builder, OP_DROP);
        else
            emit_conversion(builder, signature.result, wanted);
        return;
    }
    emit_adaptation(builder, signature.result, SCALAR_VOID);
    if (wanted != SCALAR_VOID)
        emit_integer(builder, wanted, 0);
}

// Calls a library function on the value that is on the stack, and discards any result.
static void call_library(Builder *builder, const char *name) {
    uint32_t index = link_library_function(builder->linker, name)->index;
    if (index == NO_INDEX)
        return emit_plain(builder, OP_DROP);
    uint32_t signature = builder->linker->module->functions.items[index].signature;
    emit_call_instruction(builder, OP_CALL, index, signature);
    emit_adaptation(builder, builder->linker->module->signatures.items[signature].result,
                    SCALAR_VOID);
}

static int compare_hooks(const void *a, const void *b) {
    const Hook *first = a, *second = b;
    int difference = first->function->priority - second->function->priority;
    return difference ? difference : first->order < second->order ? -1 : 1;
}

// Destructors are registered first and in ascending order, so they run last and descending.
static void run_hooks(Builder *builder, const TranslationUnit *const *units, uint32_t unit_count) {
    VECTOR(Hook) hooks = {0};
    for (uint32_t i = 0; i < unit_count; i++) {
        for (uint32_t k = 0; k < units[i]->symbols.count; k++) {
            const Symbol *symbol = units[i]->symbols.items[k];
            if (symbol->body && (symbol->is_constructor || symbol->is_destructor))
                VECTOR_PUSH(builder->arena, &hooks, (Hook){symbol, hooks.count});
        }
    }
    if (hooks.count)
        qsort(hooks.items, hooks.count, sizeof(Hook), compare_hooks);
    for (uint32_t i = 0; i < hooks.count; i++) {
        const Symbol *function = hooks.items[i].function;
        if (function->is_destructor) {
            emit_with(builder, OP_FUNCTION,
                      link_symbol(builder->linker, function, function->position)->index);
            call_library(builder, "atexit");
        }
    }
    for (uint32_t i = 0; i < hooks.count; i++)
        if (hooks.items[i].function->is_constructor)
            call_with_arguments(builder, hooks.items[i].function, SCALAR_VOID);
}

void write_entry(Linker *linker, const TranslationUnit *const *units, uint32_t unit_count) {
    const Symbol *main_function = map_get(&linker->definitions, "main", strlen("main"));
    if (!main_function || main_function->kind != SYMBOL_FUNCTION) {
        report_error(linker->diagnostics, main_function ? main_function->position : (Position){0},
                     "undefined reference to 'main': a program starts at 'int main(void)', and no "
                     "file defines that function");
        return;
    }
    Module *module = linker->module;
    Scalar result = module->reports_return_value ? SCALAR_I64 : SCALAR_I32;
    Function entry = {.name = "_start",
                      .signature = module_add_signature(module, result, entry_parameters,
                                                        COUNT_OF(entry_parameters)),
                      .is_library = true};
    module->entry = module->functions.count;
    VECTOR_PUSH(linker->arena, &module->functions, entry);

    Builder builder = start_builder(linker, module->entry);
    for (size_t i = 0; i < COUNT_OF(entry_parameters); i++)
        add_bytecode_local(&builder, entry_parameters[i]);
    run_hooks(&builder, units, unit_count);
    call_with_arguments(&builder, main_function, result);
    // Returning from here ends the run as the builtin `exit` does.
    if (linker->registers_exit_handlers && !module->reports_return_value) {
        emit_plain(&builder, OP_DUP);
        call_library(&builder, "exit");
    }
    emit_plain(&builder, OP_RETURN);
    finish_builder(&builder, module->entry);
}
