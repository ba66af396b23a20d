// Verifies that every index in the debug information names something that exists. Sizes, offsets,
// cycles among types and a LENGTH_LOCAL's index are left to readers, which know the frame.
#include "vm/verify/verifier.h"

enum { WIDEST_BIT_FIELD = 128 };

static bool verify_position(Verifier *verifier, Position position) {
    return !position.line || position.file < verifier->module->files.count ||
           REFUSE(verifier, "file %u does not exist", position.file);
}

static bool is_valid_type(const Module *module, const DebugType *type) {
    bool needs_target = type->kind == DEBUG_ARRAY;
    bool needs_scalar = type->kind >= DEBUG_NUMBER && type->kind <= DEBUG_POINTER;
    if ((unsigned)type->kind >= DEBUG_KIND_COUNT || (unsigned)type->scalar >= SCALAR_COUNT ||
        (unsigned)type->length_kind >= LENGTH_KIND_COUNT ||
        (needs_scalar && type->scalar == SCALAR_VOID))
        return false;
    if (type->target >= module->types.count && (needs_target || type->target != NO_INDEX))
        return false;
    if (type->length_kind == LENGTH_GLOBAL &&
        (type->length >= module->globals.count ||
         module->globals.items[type->length].size < sizeof(uint64_t)))
        return false;
    for (uint32_t i = 0; i < type->members.count; i++) {
        const DebugMember *member = &type->members.items[i];
        if (type->kind != DEBUG_ENUM && (member->type >= module->types.count || member->offset < 0))
            return false;
        if (member->bit_width > WIDEST_BIT_FIELD)
            return false;
    }
    return true;
}

// `function` is NULL at file scope.
static bool has_storage(const Module *module, const Function *function, const Variable *variable) {
    if (variable->storage == STORAGE_GLOBAL)
        return variable->index < module->globals.count;
    if (!function || (unsigned)variable->storage >= STORAGE_COUNT)
        return false;
    if (variable->storage == STORAGE_OBJECT)
        return variable->index < function->objects.count;
    return variable->index < function->locals.count &&
           (variable->storage == STORAGE_LOCAL ||
            scalar_class(function->locals.items[variable->index]) == CLASS_I64);
}

static bool verify_variables(Verifier *verifier, const Function *function,
                             const Variable *variables, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        const Variable *variable = &variables[i];
        if (variable->type >= verifier->module->types.count ||
            !has_storage(verifier->module, function, variable))
            return REFUSE(verifier, "the type or storage of the variable '%s' does not exist",
                          variable->name);
        if (!verify_position(verifier, variable->declared))
            return false;
    }
    return true;
}

static bool verify_function_information(Verifier *verifier, const Function *function) {
    if (function->positions.count != function->code.count)
        return REFUSE(verifier, "there is not one position for each instruction");
    for (uint32_t pc = 0; pc < function->code.count; pc++)
        if (!verify_position(verifier, function->positions.items[pc]))
            return false;
    if (function->has_result_type && function->result_type >= verifier->module->types.count)
        return REFUSE(verifier, "the type of the result does not exist");
    return verify_position(verifier, function->declared) &&
           verify_variables(verifier, function, function->variables.items,
                            function->variables.count);
}

bool verify_debug_information(Verifier *verifier) {
    const Module *module = verifier->module;
    for (uint32_t i = 0; i < module->types.count; i++)
        if (!is_valid_type(module, &module->types.items[i]))
            return REFUSE(verifier, "type %u of the debug information is malformed", i);
    if (!verify_variables(verifier, NULL, module->variables.items, module->variables.count))
        return false;
    for (verifier->function = 0; verifier->function < module->functions.count; verifier->function++)
        if (!verify_function_information(verifier, &module->functions.items[verifier->function]))
            return false;
    return true;
}
