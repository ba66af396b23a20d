// The typed tree that the parser hands to the code generator.
//
// Every conversion is explicit and constants are folded. The parser has already rewritten these
// into the nodes below: complex arithmetic, `sizeof`, the sizes of
// variable-length arrays, initialisers, compound and string literals, `break` and `continue`,
// computed `goto`, `!`, `?:` without a middle, nested functions, miniC's `new`, and each
// `__builtin_` that has no node of its own. Nodes may be shared, and are only read.
#pragma once

#include "compiler/parse/type.h"

typedef struct Expr Expr;
typedef struct Stmt Stmt;
typedef struct FunctionBody FunctionBody;

enum {
    // Of brackets, statements and declarators in the source.
    MAX_NESTING_DEPTH = 1000,
    // No expression is deeper than this, so a walk may recurse: longer chains of operators were
    // cut into sequences. Only the `otherwise` of an `if` or a conditional that is itself one does
    // not count, and has to be followed in a loop.
    MAX_TREE_DEPTH = 6000,
};

// The address of `target`, plus `addend`, as 8 bytes at `offset`.
typedef struct {
    uint32_t offset;
    Symbol *target;
    int64_t addend;
} SymbolRelocation;

// The first contents of static storage. Runs ascend and do not overlap; the rest is zero.
typedef struct {
    VECTOR(DataRun) runs;
    VECTOR(SymbolRelocation) relocations;
} StaticData;

typedef enum {
    SYMBOL_LOCAL,  // automatic storage: a variable, a parameter or a temporary
    SYMBOL_STATIC, // static storage: at file scope, `static` in a block, or a literal
    SYMBOL_FUNCTION,
    SYMBOL_TYPEDEF,  // never in the tree
    SYMBOL_CONSTANT, // an enumerator; never in the tree
} SymbolKind;

typedef enum { LINKAGE_NONE, LINKAGE_INTERNAL, LINKAGE_EXTERNAL } Linkage;

// All declarations of one thing in a unit share one Symbol, which belongs to that unit.
struct Symbol {
    SymbolKind kind;
    Linkage linkage;
    const char *name;      // NULL for temporaries and literals
    const char *link_name; // with linkage: `name`, unless `asm("…")` or `alias` gave another
    const Type *type;
    Position position;  // of the definition, else of the first declaration
    Position first_use; // line 0 when no code or initialiser refers to it
    uint32_t alignment;
    // Dense. A local's is into FunctionBody.locals, any other's into TranslationUnit.symbols.
    uint32_t index;

    // Locals. Aggregates live in memory, and so does a scalar whose address is taken.
    bool is_address_taken, is_parameter;
    // A nested function uses it, through an address taken on entry: it lasts for the whole call.
    bool is_captured;
    // Variable-length array: the pointer local that holds its address. The array's own symbol is
    // in its STMT_DECLARATION and nowhere else.
    Symbol *array_pointer;
    // To evaluate, and discard, whenever control leaves its scope; NULL for most.
    Expr *cleanup;
    // The declared local that came into scope last before this one, and the length of that chain.
    // Parameters and temporaries are not on it, and last for the whole call.
    Symbol *outer;
    uint32_t scope_depth;

    // Static storage and functions.
    bool is_defined;   // in this unit
    bool is_tentative; // defined without an initialiser
    bool is_weak;      // gives way to another unit's definition: `weak`, or C99 `inline`
    bool is_read_only;
    bool is_implicit; // called without a declaration, so `type` is a guess
    bool is_library;  // a built-in header declares it
    bool is_constructor, is_destructor;
    uint16_t priority; // constructors run in ascending order, destructors in descending order
    uint64_t size;     // may exceed the type's, by the initialiser of a flexible array member
    StaticData data;
    FunctionBody *body;

    // The parser's own.
    bool is_mentioned, is_register, is_noreturn, is_inline, is_declared_extern, is_constexpr;
    bool is_string, is_array_helper, is_array_parameter, is_replaceable, is_listed;
    bool has_borrowed_prototype; // the library's, where the program gave none
    uint8_t format_kind, format_index, format_first;
    Expr *value; // of an enumerator, or of a const scalar with a constant initialiser
    struct FunctionContext *owner;
    Symbol *capture;
    Symbol *far_outer; // further along the chain of `outer`, so that a goto need not walk it all
};

// An expression of aggregate type stands for the address of its value. The first three kinds are
// lvalues, which are read where a value is needed. A value of a type narrower than int is held
// extended to 32 bits.
typedef enum {
    EXPR_VARIABLE,    // `symbol`; a function only under EXPR_ADDRESS
    EXPR_DEREFERENCE, // *operand
    // What lies `offset` bytes into the aggregate `object`, which need not be an lvalue. `member`
    // is NULL where the parser made the access up. If it is a bit-field, `offset` is that of its
    // unit, and the node's type is the declared one.
    EXPR_MEMBER,

    EXPR_INTEGER, // `integer`, extended to 128 bits as its type extends; may be a pointer
    EXPR_FLOAT,   // `real`, already rounded to its type
    EXPR_ADDRESS, // of `operand`: an lvalue, or any aggregate. Arrays and functions decay by it.
    // pointer + index * element_size. The index is int, unsigned, long or unsigned long.
    // `element_count` is the array's length where an element of it is accessed, else 0.
    EXPR_INDEX,
    // `operand` to this type: scalar to scalar, or anything to void. To _Bool only from 0 or 1.
    EXPR_CONVERT,
    EXPR_UNARY, // `op` (OP_NEG, OP_NOT) on `operand`, of this type, which is at least an int
    // `op` (OP_ADD to OP_GE) on `left`, then `right`, of the same type, which is at least an int;
    // but a shift's count is an int. Comparisons give an int, and may compare pointers. OP_SUB on
    // two pointers gives a long: the bytes between them.
    EXPR_BINARY,
    // A condition, here and in statements, is an integer of at most 64 bits or a pointer.
    EXPR_AND,         // `left` && `right`, both conditions; gives an int
    EXPR_OR,          // likewise
    EXPR_CONDITIONAL, // `condition` ? `then` : `otherwise`, both of this type (may be void)
    EXPR_SEQUENCE,    // `items` in order; the value is the last one's
    // Stores `right` in the lvalue `left`; both have this type, which may be any aggregate, arrays
    // too. The value is what `left` then holds. Where `left` is not a plain variable, gcc finds
    // its address first if `right` is a call, and last otherwise.
    EXPR_ASSIGN,
    // `+=`, `++` and the like, on a scalar. Finds the lvalue `left` once, and stores `right`, in
    // which the first operand to be evaluated, and no other, is EXPR_OLD_VALUE. The value is what
    // `left` then holds or, with `yields_old_value`, what it held.
    EXPR_UPDATE,
    EXPR_OLD_VALUE,
    EXPR_ZERO, // clears the aggregate lvalue `operand`; void
    // Calls the pointer `callee`, which for a direct call is EXPR_ADDRESS of EXPR_VARIABLE.
    // Arguments have the types of the parameters of `function_type`, which always has a
    // prototype (made from the arguments if need be); further ones are promoted. A function may
    // turn out to be defined with other parameters than a call without a prototype passes.
    EXPR_CALL,
    // ({ … }): the STMT_BLOCK `block`. Unless the type is void, its last statement is a
    // STMT_EXPRESSION of this type, which gives the value. Jumps may leave it.
    EXPR_BLOCK,

    EXPR_VA_START, // `operand` points at the va_list's struct; void
    EXPR_VA_ARG,   // likewise; takes the next argument, of this type (promoted, or an aggregate)
    EXPR_ALLOCA,   // `operand` bytes, an unsigned long; lasts until the function returns
    EXPR_SETJMP,   // `operand` points at the jmp_buf
    EXPR_LONGJMP,  // `left` points at the jmp_buf, `right` is an int; void
    EXPR_TRAP,     // ends the run as abort does; void
    EXPR_ERROR,    // only in a unit that has errors
} ExprKind;

struct Expr {
    uint8_t kind; // ExprKind
    uint8_t op;   // Opcode
    bool has_side_effects : 1;
    bool yields_old_value : 1;
    bool wraps : 1; // the compiler's own arithmetic, where overflow is no fault
    // The parser's own.
    bool is_parenthesized : 1, is_rvalue : 1, is_boolean : 1;
    uint8_t bit_precision;
    uint16_t depth;

    Position position; // of the operator, or of the name or literal
    const Type *type;
    union {
        Symbol *symbol;
        Expr *operand;
        Stmt *block;
        uint128_t integer;
        long double real;
        struct {
            Expr *left, *right;
        };
        struct {
            Expr *object;
            const Member *member;
            uint64_t offset;
        };
        struct {
            Expr *pointer, *index;
            uint64_t element_size, element_count;
        };
        struct {
            Expr *condition, *then, *otherwise;
        };
        struct {
            Expr **items;
            uint32_t item_count;
        };
        struct {
            Expr *callee;
            const Type *function_type;
            Expr **arguments;
            uint32_t argument_count;
        };
    };
};

// A place to jump to: a named label, a case, or where `break` or `continue` goes.
typedef struct {
    uint32_t index; // dense, below FunctionBody.label_count
    bool is_used;
    Symbol *live; // the innermost local in scope there

    // The parser's own.
    bool is_defined;
    const char *name;
    Position position;
    uint32_t address;
    struct FunctionContext *owner;
    const Symbol *variable_array;
    const struct StatementExpression *enclosure;
} Label;

// Bounds as in SwitchCase: inclusive, ascending and disjoint.
typedef struct {
    int64_t low, high;
    Label *label;
} Case;

typedef enum {
    STMT_EXPRESSION, // `expression`, whose value is discarded
    // `variable` comes into scope, until the enclosing STMT_BLOCK ends. For a local, `expression`
    // initialises it (an EXPR_ASSIGN, or a sequence of them), or is NULL. A variable-length array
    // takes its type's `size_variable` bytes here, and its `array_pointer` is set to them. A
    // static local is here only so that its scope is known.
    STMT_DECLARATION,
    STMT_BLOCK, // `first`, and on by `next`; `end` is its closing brace
    STMT_IF,    // `expression` ? `body` : `otherwise`, which may be NULL
    // while (`expression`) { `body` continue_label: `step` } break_label:
    // `expression` and `step` may be NULL. A `for` that declares is a block around this.
    STMT_LOOP,
    STMT_DO, // do { `body` continue_label: } while (`expression`); break_label:
    // On `expression`, an integer of 32 or 64 bits, to one of `cases` or to `default_label`, which
    // is `break_label` if there is no default. Each is a STMT_LABEL, as a rule inside `body`.
    STMT_SWITCH,
    STMT_LABEL, // `label` is here. What it labels is the next statement of the block.
    // To `label`, leaving the scopes of the locals from `live`, by `outer`, up to but not
    // including `kept`.
    STMT_GOTO,
    // `expression` has the function's result type, which may be void, or is NULL (also where a
    // result is due). It is evaluated, and then the scopes of the locals from `live` are left.
    STMT_RETURN,
} StmtKind;

struct Stmt {
    StmtKind kind;
    bool is_hidden;    // the compiler's own, so not a step of a trace
    Position position; // of its first token
    Stmt *next;
    Expr *expression;
    union {
        Symbol *variable;
        struct {
            Stmt *first;
            Position end;
        };
        struct {
            Label *label;
            Symbol *live, *kept;
        };
        struct {
            Stmt *body;
            Label *break_label;
            union {
                Stmt *otherwise;
                struct {
                    Label *continue_label;
                    Expr *step;
                };
                struct {
                    Label *default_label;
                    const Case *cases;
                    uint32_t case_count;
                };
            };
        };
    };
};

struct FunctionBody {
    // The parameters come first, in the types that callers pass. A local may be used outside the
    // scope of its STMT_DECLARATION, and temporaries have none.
    VECTOR(Symbol *) locals;
    uint32_t parameter_count, label_count;
    Stmt *block; // control may run off its end; the code generator makes `main` return 0 there
    bool calls_setjmp, calls_alloca;
};

typedef struct {
    // Every function and everything with static storage that the unit defines or refers to.
    // Nested functions are ordinary ones here, without linkage.
    VECTOR(Symbol *) symbols;
} TranslationUnit;
