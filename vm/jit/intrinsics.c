// Builtins that become a few instructions instead of a call, or a direct call of the host's libm.
#include "vm/jit/translator.h"

#include <math.h>

typedef enum { NEEDS_NOTHING, NEEDS_SSE4, NEEDS_POPCNT, NEEDS_LZCNT, NEEDS_BMI } Need;

// The modes of SSE4's round instruction.
enum { TO_NEAREST = 8, DOWNWARDS, UPWARDS, TOWARDS_ZERO };

typedef struct {
    const char *name;
    uint8_t op, detail, need;
} Intrinsic;

// The host's own, which the builtin of this name only wraps.
typedef struct {
    const char *name;
    double (*unary)(double);
    double (*binary)(double, double);
    bool sets_errno;
} MathFunction;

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

static const MathFunction math_functions[] = {
    {"sin", sin, NULL, true},     {"cos", cos, NULL, true},     {"tan", tan, NULL, true},
    {"asin", asin, NULL, true},   {"acos", acos, NULL, true},   {"atan", atan, NULL, true},
    {"exp", exp, NULL, true},     {"log", log, NULL, true},     {"log2", log2, NULL, true},
    {"log10", log10, NULL, true}, {"tanh", tanh, NULL, true},   {"round", round, NULL, false},
    {"pow", NULL, pow, true},     {"atan2", NULL, atan2, true}, {"hypot", NULL, hypot, true},
    {"fmin", NULL, fmin, false},  {"fmax", NULL, fmax, false},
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

// A normal result shows that errno was left alone. For any other, the builtin does it again.
static Value call_math(Translator *translator, const Builtin *builtin, const MathFunction *function,
                       const Value *arguments) {
    enum { EXPONENT_SHIFT = 53, NORMAL_EXPONENTS = 0x7fe };
    Cursor *at = &translator->at;
    uint32_t count = function->binary ? 2 : 1;
    Node *call =
        add_node(at, IR_CALL_MATH, IR_F64, arguments[0].low, count > 1 ? arguments[1].low : NULL);
    call->value = function->binary ? (intptr_t)function->binary : (intptr_t)function->unary;
    if (!function->sets_errno)
        return (Value){call, NULL};
    Node *magnitude = make_with(at, IR_SHL, make_unary(at, IR_BITCAST, IR_I64, call), 1);
    Node *exponent = make_with(at, IR_SUB, make_with(at, IR_SHR, magnitude, EXPONENT_SHIFT), 1);
    Choice choice = begin_choice(translator, SCALAR_F64);
    require_for_quick_way(
        translator, &choice,
        make_compare_with(at, IF_BELOW, make_truncate(at, exponent), NORMAL_EXPONENTS));
    end_quick_way(translator, &choice, (Value){call, NULL});
    return end_rare_way(translator, &choice,
                        call_host(translator, builtin, arguments, count, SCALAR_F64));
}

// An embedder's function may have the same name.
static bool is_library_function(const Builtin *builtin, const char *name) {
    return strcmp(builtin->name, name) == 0 && builtin == builtin_find(name);
}

bool translate_intrinsic(Translator *translator, const Builtin *builtin, const Value *arguments,
                         Value *result) {
    if (!(builtin->flags & BUILTIN_ARITHMETIC))
        return translate_memory_intrinsic(translator, builtin, arguments, result);
    for (size_t i = 0; i < COUNT_OF(math_functions); i++) {
        if (is_library_function(builtin, math_functions[i].name)) {
            *result = call_math(translator, builtin, &math_functions[i], arguments);
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(intrinsics); i++) {
        const Intrinsic *intrinsic = &intrinsics[i];
        if (!is_library_function(builtin, intrinsic->name) ||
            !has(&translator->jit->features, intrinsic->need))
            continue;
        *result = (Value){expand(translator, builtin, intrinsic, arguments[0]), NULL};
        return true;
    }
    return false;
}
