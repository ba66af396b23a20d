// The table of builtins, and those that concern types, arguments and control.
#include "compiler/parse/builtins.h"

#include "compiler/parse/statement.h"

#define PREFIX "__builtin_"

static const Type *parse_type_argument(Parser *parser) {
    Expr *size_setup;
    return parse_type_name(parser, &size_setup);
}

// A pointer to the struct that a va_list is an array of.
static Expr *check_va_list(Parser *parser, Expr *list) {
    list = value_of(parser, list);
    const Type *type = list->type;
    if (is_error(list) || (type->kind == TYPE_POINTER && type->target->kind == TYPE_STRUCT &&
                           type_size(type->target) == VA_LIST_SIZE))
        return list;
    return invalid(parser, list->position, "expected a 'va_list', not %s",
                   quote_type(parser, type));
}

static Expr *expand_va_start(Parser *parser, const BuiltinCall *call) {
    if (!parser->function || !parser->function->symbol->type->is_variadic)
        return invalid(parser, call->position, "'va_start' in a function that has no '...'");
    return make_with_operand(parser, EXPR_VA_START, basic_type(TYPE_VOID),
                             check_va_list(parser, call->arguments[0]), call->position);
}

static Expr *expand_va_copy(Parser *parser, const BuiltinCall *call) {
    Expr *to = check_va_list(parser, call->arguments[0]);
    Expr *from = check_va_list(parser, call->arguments[1]);
    if (is_error(to) || is_error(from))
        return error_expr(parser, call->position);
    return convert(parser,
                   make_assignment(parser, make_dereference(parser, to, call->position),
                                   make_dereference(parser, from, call->position), call->position),
                   basic_type(TYPE_VOID));
}

static Expr *read_va_arg(Parser *parser, const BuiltinCall *call) {
    Expr *list = check_va_list(parser, parse_assignment(parser));
    expect(parser, TOKEN_COMMA);
    const Type *type = unqualified(parser, parse_type_argument(parser));
    if (is_error(list) || type->kind == TYPE_ERROR)
        return error_expr(parser, call->position);
    if (!type_is_complete(type) || type->kind == TYPE_FUNCTION || type_is_variable_array(type))
        return invalid(parser, call->position, "no argument can have the type %s",
                       quote_type(parser, type));
    Expr *argument = make_with_operand(parser, EXPR_VA_ARG, type, list, call->position);
    const Type *passed =
        type->kind == TYPE_FLOAT ? basic_type(TYPE_DOUBLE) : promoted_type(argument);
    if (passed->kind == type->kind)
        return argument;
    warning_at(parser, call->position, "%s is passed through '...' as %s, so ask 'va_arg' for that",
               quote_type(parser, type), quote_type(parser, passed));
    argument->type = passed;
    return convert(parser, argument, type);
}

static Expr *read_offsetof(Parser *parser, const BuiltinCall *call) {
    Position position = call->position;
    const Type *type = parse_type_argument(parser);
    expect(parser, TOKEN_COMMA);
    Expr *place = make_dereference(
        parser, make_integer(parser, pointer_to(parser, type), 0, position), position);
    do {
        place = check_member(parser, place, expect_identifier(parser, "a member's name"), false);
        while (consume(parser, TOKEN_LEFT_BRACKET)) {
            place = check_subscript(parser, place, parse_expression(parser), position);
            expect(parser, TOKEN_RIGHT_BRACKET);
        }
    } while (consume(parser, TOKEN_DOT));
    return convert(parser, check_address(parser, place, position), basic_type(TYPE_ULONG));
}

static Expr *read_types_compatible(Parser *parser, const BuiltinCall *call) {
    const Type *first = parse_type_argument(parser);
    expect(parser, TOKEN_COMMA);
    return make_int(parser, types_compatible_unqualified(first, parse_type_argument(parser)),
                    call->position);
}

static Expr *read_choose_expr(Parser *parser, const BuiltinCall *call) {
    const Expr *condition = parse_integer_constant(parser, "the condition");
    Expr *chosen = error_expr(parser, call->position);
    for (int is_second = 0; is_second <= 1; is_second++) {
        expect(parser, TOKEN_COMMA);
        if (condition && (condition->integer == 0) == is_second)
            chosen = parse_assignment(parser);
        else
            parse_unevaluated(parser);
    }
    return chosen;
}

static Expr *read_constant_p(Parser *parser, const BuiltinCall *call) {
    const Expr *operand = parse_unevaluated(parser);
    return make_int(parser, is_constant(operand) || is_string_literal(operand), call->position);
}

static Expr *read_classify_type(Parser *parser, const BuiltinCall *call) {
    static const uint8_t classes[] = {
        [TYPE_FLOAT] = 8,   [TYPE_DOUBLE] = 8,  [TYPE_LDOUBLE] = 8, [TYPE_POINTER] = 5,
        [TYPE_COMPLEX] = 9, [TYPE_STRUCT] = 12, [TYPE_UNION] = 13};
    const Type *type = decay(parser, parse_unevaluated(parser))->type;
    return make_int(parser, type_is_integer(type) ? 1 : classes[type->kind], call->position);
}

// The size is never known, for which the answer depends on the kind that was asked for.
static Expr *read_object_size(Parser *parser, const BuiltinCall *call) {
    parse_unevaluated(parser);
    expect(parser, TOKEN_COMMA);
    const Expr *kind = parse_integer_constant(parser, "the kind");
    return make_size(parser, kind && kind->integer >= 2 ? 0 : UINT64_MAX, call->position);
}

// The effects of the arguments from `first` on, then `result`.
static Expr *after_effects(Parser *parser, const BuiltinCall *call, uint32_t first, Expr *result) {
    for (uint32_t i = first; i < call->argument_count; i++)
        if (call->arguments[i]->has_side_effects)
            result = make_comma(parser, call->arguments[i], result);
    return result;
}

static Expr *expand_nothing(Parser *parser, const BuiltinCall *call) {
    return after_effects(parser, call, 0, make_void(parser, call->position));
}

// A hint about its first argument, which is its value.
static Expr *expand_hint(Parser *parser, const BuiltinCall *call) {
    const Type *type = call->variant == TYPE_POINTER ? pointer_to(parser, basic_type(TYPE_VOID))
                                                     : basic_type(call->variant);
    return after_effects(parser, call, 1,
                         check_cast(parser, call->arguments[0], type, call->position));
}

static Expr *expand_trap(Parser *parser, const BuiltinCall *call) {
    return new_expr(parser, EXPR_TRAP, basic_type(TYPE_VOID), call->position);
}

static Expr *expand_line(Parser *parser, const BuiltinCall *call) {
    return make_int(parser, (int)call->position.line, call->position);
}

// Of an expander that reads the tokens between the parentheses itself.
enum { OWN_SYNTAX = -1 };

typedef struct {
    const char *name; // after the prefix
    BuiltinExpander *expand;
    int8_t least, most; // arguments
    int variant;
} BuiltinEntry;

// clang-format off
#define OWN(name, expand) {name, expand, OWN_SYNTAX, OWN_SYNTAX, 0}
#define BITS(name, operation) \
    {name, expand_bit_count, 1, 1, operation}, \
    {name "l", expand_bit_count, 1, 1, operation | BITS_WIDE}, \
    {name "ll", expand_bit_count, 1, 1, operation | BITS_WIDE}
#define FLOATS(name, expand, count) \
    {name "f", expand, count, count, TYPE_FLOAT}, {name, expand, count, count, TYPE_DOUBLE}, \
    {name "l", expand, count, count, TYPE_LDOUBLE}
#define TEST(name, test) \
    {name, expand_float_test, 1, 1, test}, {name "f", expand_float_test, 1, 1, test}, \
    {name "l", expand_float_test, 1, 1, test}
#define CHECKED(name, op) {name "_overflow", expand_overflow, 3, 3, op}
#define OVERFLOW(name, op) \
    CHECKED(name, op), CHECKED("s" name, op), CHECKED("s" name "l", op), \
    CHECKED("s" name "ll", op), CHECKED("u" name, op), CHECKED("u" name "l", op), \
    CHECKED("u" name "ll", op), {name "_overflow_p", expand_overflow_test, 3, 3, op}

static const BuiltinEntry builtins[] = {
    {"va_start", expand_va_start, 1, 2, 0}, {"va_end", expand_nothing, 1, 1, 0},
    {"va_copy", expand_va_copy, 2, 2, 0}, OWN("va_arg", read_va_arg),
    OWN("offsetof", read_offsetof), OWN("types_compatible_p", read_types_compatible),
    OWN("choose_expr", read_choose_expr), OWN("constant_p", read_constant_p),
    OWN("classify_type", read_classify_type), OWN("object_size", read_object_size),
    {"expect", expand_hint, 2, 2, TYPE_LONG},
    {"expect_with_probability", expand_hint, 3, 3, TYPE_LONG},
    {"assume_aligned", expand_hint, 2, 3, TYPE_POINTER}, {"prefetch", expand_nothing, 1, 3, 0},
    {"trap", expand_trap, 0, 0, 0}, {"unreachable", expand_trap, 0, 0, 0},
    {"LINE", expand_line, 0, 0, 0},
    BITS("popcount", BITS_POPCOUNT), BITS("parity", BITS_PARITY), BITS("clz", BITS_CLZ),
    BITS("ctz", BITS_CTZ), BITS("ffs", BITS_FFS), BITS("clrsb", BITS_CLRSB),
    {"bswap16", expand_byte_swap, 1, 1, 2}, {"bswap32", expand_byte_swap, 1, 1, 4},
    {"bswap64", expand_byte_swap, 1, 1, 8},
    OVERFLOW("add", OP_ADD), OVERFLOW("sub", OP_SUB), OVERFLOW("mul", OP_MUL),
    FLOATS("inf", expand_infinity, 0), FLOATS("huge_val", expand_infinity, 0),
    FLOATS("nan", expand_nan, 1), FLOATS("nans", expand_nan, 1),
    TEST("isnan", IS_NAN), TEST("isinf", IS_INFINITE), TEST("finite", IS_FINITE),
    TEST("signbit", HAS_SIGN), {"isinf_sign", expand_float_test, 1, 1, IS_INFINITE},
    {"isfinite", expand_float_test, 1, 1, IS_FINITE},
    {"isnormal", expand_float_test, 1, 1, IS_NORMAL},
    {"fpclassify", expand_classify_float, 6, 6, 0}, {"complex", expand_complex, 2, 2, 0},
    {"isgreater", expand_quiet_comparison, 2, 2, OP_GT},
    {"isgreaterequal", expand_quiet_comparison, 2, 2, OP_GE},
    {"isless", expand_quiet_comparison, 2, 2, OP_LT},
    {"islessequal", expand_quiet_comparison, 2, 2, OP_LE},
    {"islessgreater", expand_quiet_comparison, 2, 2, OP_NE},
    {"isunordered", expand_quiet_comparison, 2, 2, OP_NOP},
};
// clang-format on

static const BuiltinEntry *find_builtin(const char *name) {
    if (strncmp(name, PREFIX, strlen(PREFIX)) != 0)
        return NULL;
    name += strlen(PREFIX);
    for (size_t i = 0; i < COUNT_OF(builtins); i++)
        if (builtins[i].name[0] == name[0] && strcmp(builtins[i].name, name) == 0)
            return &builtins[i];
    return NULL;
}

bool parse_knows_builtin(const char *name) {
    return find_builtin(name);
}

static Expr *expand(Parser *parser, const BuiltinEntry *entry) {
    const Token *token = advance(parser);
    BuiltinCall call = {token->name->text, token->position, entry->variant, NULL, 0};
    if (entry->least == OWN_SYNTAX) {
        enter_nesting(parser);
        advance(parser);
        Expr *result = entry->expand(parser, &call);
        leave_nesting(parser);
        expect(parser, TOKEN_RIGHT_PAREN);
        return result;
    }
    ExprList arguments = parse_arguments(parser);
    if ((int64_t)arguments.count < entry->least || (int64_t)arguments.count > entry->most)
        return invalid(parser, call.position, "too %s arguments to '%s'",
                       (int64_t)arguments.count < entry->least ? "few" : "many", call.name);
    for (uint32_t i = 0; i < arguments.count; i++) {
        arguments.items[i] = value_of(parser, arguments.items[i]);
        if (is_error(arguments.items[i]))
            return arguments.items[i];
    }
    call.arguments = arguments.items;
    call.argument_count = arguments.count;
    return entry->expand(parser, &call);
}

// __builtin_memcpy is memcpy, whether or not its header was included.
static Expr *parse_library_alias(Parser *parser) {
    const Token *token = advance(parser);
    const char *text = token->name->text + strlen(PREFIX);
    const Symbol *shared = library_symbol(name_intern(parser->tokens->names, text, strlen(text)));
    Symbol *symbol = shared && shared->linkage ? adopt_library_symbol(parser, shared) : NULL;
    if (!symbol)
        syntax_error(parser, token->position, "'%s' is not supported", token->name->text);
    if (!symbol->is_library) {
        // The program has its own idea of the name, and the builtin keeps the library's type.
        symbol = new_linked_symbol(parser, token->name->text, shared->type, LINKAGE_EXTERNAL,
                                   token->position);
        symbol->link_name = shared->link_name;
        bind_outermost(parser, token->name, symbol);
    }
    return make_variable(parser, symbol, token->position);
}

Expr *parse_builtin(Parser *parser) {
    const char *name = parser->token->name->text;
    const BuiltinEntry *entry = find_builtin(name);
    if (entry)
        return expand(parser, entry);
    return strncmp(name, PREFIX, strlen(PREFIX)) == 0 ? parse_library_alias(parser) : NULL;
}
