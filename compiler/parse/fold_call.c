// Library calls that gcc works out while compiling. Programs can tell: `double pi = acos(-1);` may
// stand at file scope, and strcmp of two literals gives only -1, 0 or 1.
#include "compiler/parse/expression.h"

#include <float.h>
#include <math.h>

static const struct {
    const char *name;
    long double (*unary)(long double);
    long double (*binary)(long double, long double);
} math_functions[] = {
// clang-format off
#define UNARY(name) {#name, name##l, NULL}
#define BINARY(name) {#name, NULL, name##l}
    UNARY(acos), UNARY(asin), UNARY(atan), UNARY(cos), UNARY(sin), UNARY(tan), UNARY(cosh),
    UNARY(sinh), UNARY(tanh), UNARY(acosh), UNARY(asinh), UNARY(atanh), UNARY(exp), UNARY(exp2),
    UNARY(exp10), UNARY(expm1), UNARY(log), UNARY(log2), UNARY(log10), UNARY(log1p), UNARY(sqrt),
    UNARY(cbrt), UNARY(fabs), UNARY(floor), UNARY(ceil), UNARY(round), UNARY(trunc), UNARY(erf),
    UNARY(tgamma), BINARY(pow), BINARY(atan2), BINARY(hypot), BINARY(fmod), BINARY(fmin),
    BINARY(fmax), BINARY(copysign),
    // clang-format on
};

// Also the float and long double versions.
static bool is_version_of(const char *name, const char *base) {
    size_t size = strlen(base);
    return strncmp(name, base, size) == 0 &&
           (!name[size] || ((name[size] == 'f' || name[size] == 'l') && !name[size + 1]));
}

static Expr *square(Parser *parser, Expr *value) {
    Expr *setup = NULL;
    value = stabilize(parser, value, &setup);
    return make_comma(parser, setup, make_wrapping(parser, OP_MUL, value, value));
}

static Expr *fold_comparison(Parser *parser, const Expr *call, const char *name) {
    const char *a = string_literal_text(call->arguments[0]),
               *b = string_literal_text(call->arguments[1]);
    if (!a || !b)
        return NULL;
    const Expr *count = call->arguments[call->argument_count - 1];
    bool has_count = call->argument_count == 3 && count->kind == EXPR_INTEGER;
    int order;
    if (strcmp(name, "strcmp") == 0)
        order = strcmp(a, b);
    else if (has_count && strcmp(name, "memcmp") == 0 &&
             count->integer <= min_u64(strlen(a), strlen(b)) + 1)
        order = memcmp(a, b, count->integer);
    else
        return NULL;
    return make_integer(parser, call->type, (order > 0) - (order < 0), call->position);
}

// gcc rounds the exact result. The wider type nearly always gives the same.
static Expr *fold_math(Parser *parser, const Expr *call, const char *name) {
    const Expr *x = call->arguments[0], *y = call->arguments[call->argument_count - 1];
    if (x->kind != EXPR_FLOAT && y->kind == EXPR_FLOAT && y->real == 2 &&
        x->type->kind == call->type->kind && is_version_of(name, "pow"))
        return square(parser, call->arguments[0]);
    if (x->kind != EXPR_FLOAT || y->kind != EXPR_FLOAT)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(math_functions); i++) {
        bool is_unary = math_functions[i].unary;
        if (call->argument_count != (is_unary ? 1 : 2) ||
            !is_version_of(name, math_functions[i].name))
            continue;
        Expr *result = make_float(parser, call->type,
                                  is_unary ? math_functions[i].unary(x->real)
                                           : math_functions[i].binary(x->real, y->real),
                                  call->position);
        // Any other result may have to set errno.
        bool is_ordinary = isfinite(result->real) && fabsl(result->real) >= FLT_MIN;
        return is_ordinary || parser->in_static_initializer ? result : NULL;
    }
    return NULL;
}

Expr *fold_call(Parser *parser, const Expr *call, const char *name) {
    if (!call->argument_count)
        return NULL;
    if (type_is_floating(call->type))
        return fold_math(parser, call, name);
    if (!type_is_integer(call->type))
        return NULL;
    if (call->argument_count > 1)
        return fold_comparison(parser, call, name);
    const Expr *argument = call->arguments[0];
    const char *text = string_literal_text(argument);
    if (text && strcmp(name, "strlen") == 0)
        return make_integer(parser, call->type, strlen(text), call->position);
    if (argument->kind == EXPR_INTEGER && strcmp(name + strspn(name, "l"), "abs") == 0)
        return make_integer(parser, call->type,
                            (int128_t)argument->integer < 0 ? -argument->integer
                                                            : argument->integer,
                            call->position);
    return NULL;
}
