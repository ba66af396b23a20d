// The letters of builtins' signatures.
#include "vm/builtin.h"

Scalar builtin_letter_type(char letter) {
    static const char letters[] = "viulzpfdx.";
    static const Scalar types[] = {SCALAR_VOID, SCALAR_I32, SCALAR_U32, SCALAR_I64, SCALAR_U64,
                                   SCALAR_PTR,  SCALAR_F32, SCALAR_F64, SCALAR_F80, SCALAR_PTR};
    const char *found = letter ? strchr(letters, letter) : NULL;
    return found ? types[found - letters] : SCALAR_COUNT;
}
