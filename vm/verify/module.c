// Verifies a module's declarations and data, and runs the other checks over each function.
#include "base/map.h"
#include "vm/verify/verifier.h"

#include <stdio.h>

enum { MAX_INSTRUCTIONS = 1 << 26, MAX_LOCALS = 1 << 20, MAX_FILES = UINT16_MAX };

void describe_refusal(Verifier *verifier, const char *format, ...) {
    VerifyError *error = verifier->error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->function = verifier->function;
    error->pc = verifier->pc;
}

static bool verify_signatures(Verifier *verifier) {
    const Module *module = verifier->module;
    uint32_t *ids = ARENA_ARRAY(verifier->arena, uint32_t, module->signatures.count);
    Map first_with_classes = {0};
    for (uint32_t i = 0; i < module->signatures.count; i++) {
        const Signature *signature = &module->signatures.items[i];
        uint32_t count = signature->parameters.count;
        if (count > MAX_PARAMETERS)
            return REFUSE(verifier, "a function has more than %d parameters", MAX_PARAMETERS);
        if (signature->result != SCALAR_VOID && !is_value_type(signature->result))
            return REFUSE(verifier, "signature %u has a result type that no value can have", i);
        char *classes = arena_alloc(verifier->arena, count + 1);
        classes[count] = (char)scalar_class(signature->result);
        for (uint32_t k = 0; k < count; k++) {
            if (!is_value_type(signature->parameters.items[k]))
                return REFUSE(verifier, "signature %u has a parameter type that no value can have",
                              i);
            classes[k] = (char)scalar_class(signature->parameters.items[k]);
        }
        const uint32_t *first = map_get(&first_with_classes, classes, count + 1);
        ids[i] = first ? *first : i;
        if (!first)
            map_put(verifier->arena, &first_with_classes, classes, count + 1, &ids[i]);
    }
    verifier->program->signature_ids = ids;
    return true;
}

static bool verify_global(Verifier *verifier, const Global *global) {
    const Module *module = verifier->module;
    if (!is_alignment(global->alignment))
        return REFUSE(verifier, "the alignment of '%s' is not a power of two up to %d",
                      global->name, MAX_ALIGNMENT);
    for (uint32_t i = 0; i < global->data.count; i++) {
        const DataRun *run = &global->data.items[i];
        if (run->bytes.size > global->size || run->offset > global->size - run->bytes.size)
            return REFUSE(verifier, "the data of '%s' does not fit in it", global->name);
    }
    for (uint32_t i = 0; i < global->relocations.count; i++) {
        const Relocation *relocation = &global->relocations.items[i];
        if ((uint64_t)relocation->offset + sizeof(uint64_t) > global->size)
            return REFUSE(verifier, "an address in '%s' does not fit in it", global->name);
        if (relocation->target >=
            (relocation->to_function ? module->functions.count : module->globals.count))
            return REFUSE(verifier, "'%s' holds the address of something that does not exist",
                          global->name);
        if (relocation->to_function)
            verifier->functions[relocation->target].is_address_taken = true;
    }
    return true;
}

static bool letter_matches(char letter, Scalar type) {
    Scalar wanted = builtin_letter_type(letter);
    return wanted != SCALAR_COUNT && scalar_class(wanted) == scalar_class(type);
}

static bool builtin_matches(const Builtin *builtin, const Signature *signature) {
    const char *letters = builtin->signature;
    if (strlen(letters) != signature->parameters.count + 2 ||
        !letter_matches(letters[0], signature->result))
        return false;
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        if (!letter_matches(letters[i + 2], signature->parameters.items[i]))
            return false;
    return true;
}

static bool resolve_import(Verifier *verifier, VerifiedFunction *verified,
                           const Builtin *host_functions, size_t host_function_count) {
    const Function *function = verified->function;
    for (size_t i = 0; i < host_function_count && !verified->builtin; i++)
        if (strcmp(host_functions[i].name, function->name) == 0)
            verified->builtin = &host_functions[i];
    if (verified->builtin)
        verifier->program->calls_host_functions = true;
    else
        verified->builtin = builtin_find(function->name);
    if (!verified->builtin)
        return REFUSE(verifier, "there is no builtin named '%s'", function->name);
    if (!builtin_matches(verified->builtin, function_signature(verifier->module, function)))
        return REFUSE(verifier, "the signature of '%s' is not the builtin's", function->name);
    if (function->code.count)
        return REFUSE(verifier, "the import '%s' has code", function->name);
    return true;
}

static bool verify_storage(Verifier *verifier, const Function *function) {
    const Signature *signature = function_signature(verifier->module, function);
    if (function->locals.count > MAX_LOCALS || function->objects.count > MAX_LOCALS)
        return REFUSE(verifier, "a function has more than %d variables", MAX_LOCALS);
    if (function->locals.count < signature->parameters.count)
        return REFUSE(verifier, "there are fewer locals than parameters");
    for (uint32_t i = 0; i < function->locals.count; i++) {
        Scalar type = function->locals.items[i];
        if (!is_value_type(type))
            return REFUSE(verifier, "local %u has a type that no value can have", i);
        if (i < signature->parameters.count &&
            scalar_class(type) != scalar_class(signature->parameters.items[i]))
            return REFUSE(verifier, "local %u does not have its parameter's type", i);
    }
    for (uint32_t i = 0; i < function->objects.count; i++)
        if (!is_alignment(function->objects.items[i].alignment))
            return REFUSE(verifier, "the alignment of object %u is not a power of two up to %d", i,
                          MAX_ALIGNMENT);
    return true;
}

static bool verify_body(Verifier *verifier, VerifiedFunction *verified) {
    const Function *function = verified->function;
    Program *program = verifier->program;
    if (!function->code.count)
        return REFUSE(verifier, "the function has no instructions");
    if (function->code.count > MAX_INSTRUCTIONS - program->instruction_count)
        return REFUSE(verifier, "there are more than %d instructions", MAX_INSTRUCTIONS);
    program->instruction_count += function->code.count;
    if (!verify_storage(verifier, function) || !verify_operands(verifier, verified) ||
        !verify_stacks(verifier, verified))
        return false;
    price_blocks(verifier, verified);
    lay_out_frame(verifier, verified);
    return true;
}

static bool declare_function(Verifier *verifier, const Function *function,
                             VerifiedFunction *verified) {
    if (function->signature >= verifier->module->signatures.count)
        return REFUSE(verifier, "signature %u does not exist", function->signature);
    const Signature *signature = function_signature(verifier->module, function);
    verified->function = function;
    verified->signature_id = verifier->program->signature_ids[function->signature];
    for (uint32_t i = 0; i < signature->parameters.count; i++)
        verified->parameter_slots += class_slots(scalar_class(signature->parameters.items[i]));
    return true;
}

static bool verify_functions(Verifier *verifier, const Builtin *host_functions,
                             size_t host_function_count) {
    const Module *module = verifier->module;
    for (uint32_t i = 0; i < module->functions.count; i++) {
        verifier->function = i;
        if (!declare_function(verifier, &module->functions.items[i], &verifier->functions[i]))
            return false;
    }
    for (uint32_t i = 0; i < module->functions.count; i++) {
        VerifiedFunction *verified = &verifier->functions[i];
        verifier->function = i;
        verifier->pc = NO_INDEX;
        verified->first_address = verifier->program->instruction_count;
        if (module->functions.items[i].is_import
                ? !resolve_import(verifier, verified, host_functions, host_function_count)
                : !verify_body(verifier, verified))
            return false;
    }
    verifier->function = verifier->pc = NO_INDEX;
    return true;
}

static bool verify_outline(Verifier *verifier) {
    const Module *module = verifier->module;
    if (module->functions.count > MAX_FUNCTIONS)
        return REFUSE(verifier, "there are more than %d functions", MAX_FUNCTIONS);
    if (module->files.count > MAX_FILES)
        return REFUSE(verifier, "there are more than %d files", MAX_FILES);
    if (module->entry >= module->functions.count ||
        module->functions.items[module->entry].is_import)
        return REFUSE(verifier, "there is no entry function");
    return true;
}

const Program *verify_module(const Module *module, const Builtin *host_functions,
                             size_t host_function_count, VerifyError *error) {
    Verifier verifier = {.module = module,
                         .arena = module->arena,
                         .function = NO_INDEX,
                         .pc = NO_INDEX,
                         .error = error};
    if (!verify_outline(&verifier))
        return NULL;
    verifier.functions = ARENA_ARRAY(module->arena, VerifiedFunction, module->functions.count);
    verifier.program = ARENA_NEW(module->arena, Program);
    verifier.program->module = module;
    verifier.program->functions = verifier.functions;
    if (!verify_signatures(&verifier))
        return NULL;
    for (uint32_t i = 0; i < module->globals.count; i++)
        if (!verify_global(&verifier, &module->globals.items[i]))
            return NULL;
    if (!verify_functions(&verifier, host_functions, host_function_count) ||
        !verify_debug_information(&verifier))
        return NULL;
    lay_out_globals(&verifier);
    return verifier.program;
}
