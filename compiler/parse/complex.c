// Complex numbers, rewritten as arithmetic on their two parts.
// A complex constant is an unnamed read-only object, whose symbol keeps the parts for folding.
#include "compiler/parse/declaration.h"

typedef struct {
    Expr *real;
    Expr *imaginary; // NULL for a real operand, which is not the same as zero (C17 G.5)
} Parts;

static Expr *part_of(Parser *parser, Expr *complex, bool is_imaginary) {
    const Type *part = qualified(parser, complex->type->target, complex->type->qualifiers);
    return make_part(parser, complex, part, is_imaginary ? part->size : 0);
}

// The parts of a constant, as the `left` and `right` of a node; else NULL.
static const Expr *constant_parts(const Parser *parser, const Expr *value) {
    if (value->kind != EXPR_VARIABLE)
        return NULL;
    const Symbol *symbol = value->symbol;
    return !symbol->name || symbol->is_constexpr || parser->in_static_initializer ? symbol->value
                                                                                  : NULL;
}

// Each part has type `part`, and may be read any number of times after `setup`.
static Parts split(Parser *parser, Expr *value, const Type *part, Expr **setup) {
    if (value->type->kind != TYPE_COMPLEX)
        return (Parts){stabilize(parser, convert(parser, value, part), setup), NULL};
    const Expr *constant = constant_parts(parser, value);
    if (constant)
        return (Parts){convert(parser, constant->left, part),
                       convert(parser, constant->right, part)};
    if (value->kind != EXPR_VARIABLE)
        value = stabilize(parser, value, setup);
    return (Parts){convert(parser, part_of(parser, value, false), part),
                   convert(parser, part_of(parser, value, true), part)};
}

static Expr *or_zero(Parser *parser, Expr *imaginary, const Expr *real) {
    return imaginary ? imaginary : convert(parser, make_int(parser, 0, real->position), real->type);
}

Expr *make_complex(Parser *parser, const Type *type, Expr *setup, Expr *real, Expr *imaginary) {
    Position position = real->position;
    uint64_t part_size = type->target->size;
    type = unqualified(parser, type);
    InitializerStep steps[] = {{.size = part_size, .value = real},
                               {.offset = part_size, .size = part_size, .value = imaginary}};
    Initializer initializer = {.type = type, .size = type->size, .steps = {steps, 2, 2}};
    Symbol *symbol;
    if (is_constant(real) && is_constant(imaginary)) {
        symbol = new_unit_symbol(parser, NULL, type, position);
        symbol->is_read_only = true;
        symbol->value = make_with_pair(parser, EXPR_BINARY, type, real, imaginary, position);
        build_static_data(parser, &initializer, symbol);
    } else {
        symbol = new_local(parser, NULL, type, position);
        setup = make_comma(parser, setup, build_local_initializer(parser, &initializer, symbol));
    }
    Expr *result = make_variable(parser, symbol, position);
    result->is_rvalue = true;
    return make_comma(parser, setup, result);
}

Expr *convert_complex(Parser *parser, Expr *value, const Type *type) {
    if (type->kind != TYPE_COMPLEX)
        return convert(parser, check_complex_part(parser, value, false, value->position), type);
    if (value->type->kind == TYPE_COMPLEX && value->type->target->kind == type->target->kind)
        return value;
    Expr *setup = NULL;
    Parts parts = split(parser, value, type->target, &setup);
    return make_complex(parser, type, setup, parts.real,
                        or_zero(parser, parts.imaginary, parts.real));
}

static Expr *sum_of_products(Parser *parser, Expr *a, Expr *b, Opcode op, Expr *c, Expr *d) {
    return make_wrapping(parser, op, make_wrapping(parser, OP_MUL, a, b),
                         make_wrapping(parser, OP_MUL, c, d));
}

// The schoolbook formulas, for integers and constants.
static Parts multiply_or_divide(Parser *parser, Opcode op, Parts x, Parts y) {
    Expr *a = x.real, *b = x.imaginary, *c = y.real, *d = y.imaginary;
    if (op == OP_MUL)
        return (Parts){sum_of_products(parser, a, c, OP_SUB, b, d),
                       sum_of_products(parser, a, d, OP_ADD, b, c)};
    Expr *norm = sum_of_products(parser, c, c, OP_ADD, d, d);
    return (Parts){
        make_wrapping(parser, OP_DIV, sum_of_products(parser, a, c, OP_ADD, b, d), norm),
        make_wrapping(parser, OP_DIV, sum_of_products(parser, b, c, OP_SUB, a, d), norm)};
}

static Parts convert_parts(Parser *parser, Parts parts, const Type *type) {
    return (Parts){convert(parser, parts.real, type), convert(parser, parts.imaginary, type)};
}

static Expr *product(Parser *parser, Opcode op, const Type *type, Expr *setup, Parts x, Parts y,
                     Position position) {
    const Type *part = type->target;
    bool are_constant = is_constant(x.real) && is_constant(x.imaginary) && is_constant(y.real) &&
                        is_constant(y.imaginary);
    if (type_is_integer(part) || are_constant) {
        const Type *wide = type_is_floating(part) ? basic_type(TYPE_LDOUBLE) : x.real->type;
        Parts result = multiply_or_divide(parser, op, convert_parts(parser, x, wide),
                                          convert_parts(parser, y, wide));
        result = convert_parts(parser, result, part);
        return make_complex(parser, type, setup, result.real, result.imaginary);
    }
    // The library's routines take care of overflow and infinities.
    static const char *const routines[][3] = {{"__mulsc3", "__muldc3", "__mulxc3"},
                                              {"__divsc3", "__divdc3", "__divxc3"}};
    Expr *arguments[] = {x.real, x.imaginary, y.real, y.imaginary};
    return make_comma(parser, setup,
                      call_runtime(parser, routines[op == OP_DIV][part->kind - TYPE_FLOAT], type,
                                   arguments, COUNT_OF(arguments), position));
}

// The type that arithmetic on the parts of a `type` is done in.
static const Type *working_type(const Type *type) {
    return type->target->kind < TYPE_INT ? basic_type(TYPE_INT) : type->target;
}

static Expr *imaginary_result(Parser *parser, Opcode op, Parts x, Parts y, Position position) {
    if (op == OP_MUL || op == OP_DIV)
        return x.imaginary ? make_binary(parser, op, x.imaginary, y.real, position)
                           : make_binary(parser, op, x.real, y.imaginary, position);
    if (x.imaginary && y.imaginary)
        return make_binary(parser, op, x.imaginary, y.imaginary, position);
    if (x.imaginary)
        return x.imaginary;
    return op == OP_ADD ? y.imaginary : make_unary(parser, OP_NEG, y.imaginary, position);
}

Expr *complex_binary(Parser *parser, Opcode op, Expr *left, Expr *right, Position position) {
    const Type *type = common_type(parser, left, right);
    Expr *setup = NULL;
    Parts x = split(parser, left, working_type(type), &setup);
    Parts y = split(parser, right, working_type(type), &setup);
    if (op == OP_EQ || op == OP_NE) {
        Expr *reals = make_binary(parser, op, x.real, y.real, position);
        Expr *imaginaries = make_binary(parser, op, or_zero(parser, x.imaginary, x.real),
                                        or_zero(parser, y.imaginary, y.real), position);
        TokenKind junction = op == OP_EQ ? TOKEN_AND : TOKEN_OR;
        return make_comma(parser, setup,
                          check_binary(parser, junction, reals, imaginaries, position));
    }
    if (y.imaginary && (op == OP_DIV || (op == OP_MUL && x.imaginary))) {
        x.imaginary = or_zero(parser, x.imaginary, x.real);
        return product(parser, op, type, setup, x, y, position);
    }
    Parts result = {make_binary(parser, op, x.real, y.real, position),
                    imaginary_result(parser, op, x, y, position)};
    result = convert_parts(parser, result, type->target);
    return make_complex(parser, type, setup, result.real, result.imaginary);
}

Expr *complex_unary(Parser *parser, Opcode op, Expr *operand, Position position) {
    const Type *type = operand->type;
    Expr *setup = NULL;
    Parts parts = split(parser, operand, working_type(type), &setup);
    if (op == OP_NEG)
        parts.real = make_unary(parser, OP_NEG, parts.real, position);
    parts.imaginary = make_unary(parser, OP_NEG, parts.imaginary, position);
    parts = convert_parts(parser, parts, type->target);
    return make_complex(parser, type, setup, parts.real, parts.imaginary);
}

Expr *check_complex_part(Parser *parser, Expr *operand, bool is_imaginary, Position position) {
    if (is_error(operand))
        return operand;
    if (!type_is_arithmetic(operand->type))
        return invalid(parser, position, "%s has no real and imaginary parts",
                       quote_type(parser, operand->type));
    if (operand->type->kind != TYPE_COMPLEX)
        return is_imaginary ? make_comma(parser, operand->has_side_effects ? operand : NULL,
                                         or_zero(parser, NULL, operand))
                            : operand;
    const Expr *constant = constant_parts(parser, operand);
    if (constant)
        return is_imaginary ? constant->right : constant->left;
    return part_of(parser, operand, is_imaginary);
}
