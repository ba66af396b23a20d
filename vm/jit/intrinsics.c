// Builtins that become a few instructions instead of a call.
#include "vm/jit/translator.h"

typedef enum { NEEDS_NOTHING, NEEDS_SSE4, NEEDS_POPCNT, NEEDS_LZCNT, NEEDS_BMI } Need;

// The modes of SSE4's round instruction.
enum { TO_NEAREST = 8, DOWNWARDS, UPWARDS, TOWARDS_ZERO };

typedef struct {
    const char *name;
    uint8_t op, detail, need;
} Intrinsic;

// clang-format off
static const Intrinsic intrinsics[] = {
    {"abs", IR_NEG, 0, NEEDS_NOTHING},
    {"labs", IR_NEG, 0, NEEDS_NOTHING},
    {"llabs", IR_NEG, 0, NEEDS_NOTHING},
    {"fabs", IR_FLOAT_ABS, 0, NEEDS_NOTHING},
    {"fabsf", IR_FLOAT_ABS, 0, NEEDS_NOTHING},
    {"fabsl", IR_FLOAT_ABS, 0, NEEDS_NOTHING},
    {"sqrt", IR_FLOAT_SQRT, 0, NEEDS_NOTHING},
    {"sqrtf", IR_FLOAT_SQRT, 0, NEEDS_NOTHING},
    {"sqrtl", IR_FLOAT_SQRT, 0, NEEDS_NOTHING},
    {"rint", IR_FLOAT_ROUND, TO_NEAREST, NEEDS_SSE4},
    {"rintf", IR_FLOAT_ROUND, TO_NEAREST, NEEDS_SSE4},
    {"floor", IR_FLOAT_ROUND, DOWNWARDS, NEEDS_SSE4},
    {"floorf", IR_FLOAT_ROUND, DOWNWARDS, NEEDS_SSE4},
    {"ceil", IR_FLOAT_ROUND, UPWARDS, NEEDS_SSE4},
    {"ceilf", IR_FLOAT_ROUND, UPWARDS, NEEDS_SSE4},
    {"trunc", IR_FLOAT_ROUND, TOWARDS_ZERO, NEEDS_SSE4},
    {"truncf", IR_FLOAT_ROUND, TOWARDS_ZERO, NEEDS_SSE4},
    {"__builtin_popcount", IR_POPCOUNT, 0, NEEDS_POPCNT},
    {"__builtin_popcountl", IR_POPCOUNT, 0, NEEDS_POPCNT},
    {"__builtin_popcountll", IR_POPCOUNT, 0, NEEDS_POPCNT},
    {"__builtin_clz", IR_LEADING_ZEROS, 0, NEEDS_LZCNT},
    {"__builtin_clzl", IR_LEADING_ZEROS, 0, NEEDS_LZCNT},
    {"__builtin_clzll", IR_LEADING_ZEROS, 0, NEEDS_LZCNT},
    {"__builtin_ctz", IR_TRAILING_ZEROS, 0, NEEDS_BMI},
    {"__builtin_ctzl", IR_TRAILING_ZEROS, 0, NEEDS_BMI},
    {"__builtin_ctzll", IR_TRAILING_ZEROS, 0, NEEDS_BMI},
    {"__builtin_bswap32", IR_BYTE_SWAP, 0, NEEDS_NOTHING},
    {"__builtin_bswap64", IR_BYTE_SWAP, 0, NEEDS_NOTHING},
};
// clang-format on

static bool has(const Features *features, Need need) {
    const bool present[] = {true, features->sse4, features->popcnt, features->lzcnt, features->bmi};
    return present[need];
}

// The library is left to set errno for a negative number.
static Node *square_root(Translator *translator, const Builtin *builtin, Value argument) {
    Cursor *at = &translator->at;
    Node *x = argument.low;
    Scalar type = scalar_of_type(x->type);
    Choice choice = begin_choice(translator, type);
    require_for_quick_way(translator, &choice, make_compare_with(at, IF_ABOVE_EQUAL, x, 0));
    end_quick_way(translator, &choice, (Value){make_unary(at, IR_FLOAT_SQRT, x->type, x), NULL});
    return end_rare_way(translator, &choice, call_host(translator, builtin, &argument, 1, type))
        .low;
}

static Node *expand(Translator *translator, const Builtin *builtin, const Intrinsic *intrinsic,
                    Value argument) {
    Cursor *at = &translator->at;
    Node *x = argument.low;
    if (intrinsic->op == IR_FLOAT_SQRT)
        return square_root(translator, builtin, argument);
    Node *result = make_detailed(at, intrinsic->op, x->type, intrinsic->detail, x, NULL);
    if (intrinsic->op == IR_NEG)
        return make_select(at, make_compare_with(at, IF_LESS, x, 0), result, x);
    bool is_count = intrinsic->op >= IR_POPCOUNT && intrinsic->op <= IR_TRAILING_ZEROS;
    return is_count && x->type == IR_I64 ? make_truncate(at, result) : result;
}

bool translate_intrinsic(Translator *translator, const Builtin *builtin, const Value *arguments,
                         Value *result) {
    if (!(builtin->flags & BUILTIN_ARITHMETIC))
        return false;
    for (size_t i = 0; i < COUNT_OF(intrinsics); i++) {
        const Intrinsic *intrinsic = &intrinsics[i];
        // An embedder's function may have the same name.
        if (strcmp(builtin->name, intrinsic->name) != 0 || builtin != builtin_find(builtin->name) ||
            !has(&translator->jit->features, intrinsic->need))
            continue;
        *result = (Value){expand(translator, builtin, intrinsic, arguments[0]), NULL};
        return true;
    }
    return false;
}
