// Help for the front ends that build modules.
#include "vm/module.h"

// Sharing signatures only saves space, so the search is cut short to stay linear.
enum { SIGNATURES_SEARCHED = 128 };

uint32_t module_add_signature(Module *module, Scalar result, const Scalar *parameters,
                              uint32_t count) {
    for (uint32_t i = 0; i < module->signatures.count && i < SIGNATURES_SEARCHED; i++) {
        const Signature *known = &module->signatures.items[i];
        if (known->result == result && known->parameters.count == count &&
            (!count || memcmp(known->parameters.items, parameters, count * sizeof(Scalar)) == 0))
            return i;
    }
    Scalar *copy = (Scalar *)arena_copy(module->arena, parameters, count * sizeof(Scalar));
    VECTOR_PUSH(module->arena, &module->signatures, (Signature){result, {copy, count, count}});
    return module->signatures.count - 1;
}
