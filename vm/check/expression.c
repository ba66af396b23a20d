// Reads the stack code backwards from an instruction to find what made each of its operands.
#include "vm/check/expression.h"

#include <inttypes.h>

// Bounds on the instructions looked at, and on the parts of one expression.
enum { MAX_DISTANCE = 4096, MAX_PARTS = 64 };

typedef struct {
    Checker *checker;
    Arena *arena;
    const VerifiedFunction *verified;
    TypeScope scope;
    uint32_t pc;
    uint32_t parts;
} Reader;

typedef struct {
    const char *text; // NULL if unknown
    enum {
        FORM_VALUE,   // `text`, of `type`
        FORM_ADDRESS, // the address of `text`, which has `type`, plus `offset`
        FORM_POINTER, // `text`, which points to `type`, plus `offset`
    } form;
    uint32_t type;
    int64_t offset;
    const char *base; // the pointer that an address was derived from
    uint32_t base_pointee;
    bool is_constant, has_number;
    int64_t number;
} Expression;

static const Expression UNKNOWN = {.type = NO_INDEX, .base_pointee = NO_INDEX};

static Reader reader_at(Checker *checker, Site site, const Frame *frame) {
    return (Reader){.checker = checker,
                    .arena = &checker->machine->arena,
                    .verified = &checker->program->functions[site.function],
                    .scope = {checker, frame},
                    .pc = site.pc};
}

static Reader reader_of(Checker *checker, const Frame *frame) {
    return reader_at(checker, (Site){frame->routine->index, frame_pc(frame)}, frame);
}

static const Instruction *instruction_at(const Reader *reader, uint32_t pc) {
    return &reader->verified->function->code.items[pc];
}

static uint32_t count_pops(const Module *module, const Instruction *instruction) {
    if (instruction->op == OP_CALL)
        return function_signature(module, &module->functions.items[instruction->a])
            ->parameters.count;
    if (instruction->op == OP_CALL_INDIRECT)
        return module->signatures.items[instruction->a].parameters.count + 1;
    return instruction->op == OP_RETURN ? 0 : strlen(opcode_info[instruction->op].pops);
}

// How many values the instruction leaves untouched.
static uint32_t depth_kept(const Module *module, const VerifiedFunction *verified, uint32_t pc) {
    return verified->stacks[pc]->depth - count_pops(module, &verified->function->code.items[pc]);
}

static Expression read_result(Reader *reader, uint32_t pc);

static Expression read_operand(Reader *reader, uint32_t pc, uint32_t from_top) {
    const VerifiedFunction *verified = reader->verified;
    if (reader->parts++ > MAX_PARTS || from_top >= verified->stacks[pc]->depth)
        return UNKNOWN;
    uint32_t below = verified->stacks[pc]->depth - from_top - 1;
    for (uint32_t at = pc; at-- > 0 && pc - at < MAX_DISTANCE;) {
        if (!verified->stacks[at])
            continue;
        uint32_t kept = depth_kept(reader->checker->module, verified, at);
        if (kept > below)
            continue;
        // Where paths join, as after `c ? p : q`, either may have made it.
        if (verified->block_cycles[at + 1] != NOT_A_BLOCK)
            break;
        Opcode op = instruction_at(reader, at)->op;
        if (op == OP_DUP || op == OP_SWAP)
            return read_operand(reader, at, op == OP_SWAP ? below - kept : 0);
        return read_result(reader, at);
    }
    return UNKNOWN;
}

static Expression read_variable(const Variable *variable, int form, int64_t offset) {
    Expression expression = UNKNOWN;
    if (variable) {
        expression.text = variable->name;
        expression.type = variable->type;
        expression.form = form;
        expression.offset = offset;
    }
    return expression;
}

static bool is_set_since(const Reader *reader, uint32_t pc, uint32_t local) {
    for (; pc < reader->pc; pc++)
        if (instruction_at(reader, pc)->op == OP_SET && instruction_at(reader, pc)->a == local)
            return true;
    return false;
}

static Expression read_local(const Reader *reader, uint32_t pc, uint32_t local) {
    const Function *function = reader->verified->function;
    const Variable *array = find_variable(function, STORAGE_INDIRECT, local, pc);
    if (array)
        return read_variable(array, FORM_ADDRESS, 0);
    Expression expression =
        read_variable(find_variable(function, STORAGE_LOCAL, local, pc), FORM_VALUE, 0);
    const Frame *frame = reader->scope.frame;
    Scalar type = function->locals.items[local];
    if (frame && type < SCALAR_PTR && !is_set_since(reader, pc, local)) {
        const Cell *cell = &frame->cells[frame->routine->local_cells[local]];
        expression.has_number = !cell->unset;
        expression.number = scalar_class(type) == CLASS_I32 ? cell->value.i32 : cell->value.i64;
    }
    return expression;
}

static Expression as_address(const Reader *reader, Expression expression) {
    if (expression.form != FORM_VALUE)
        return expression;
    const DebugType *type = debug_type(reader->checker, expression.type);
    expression.form = FORM_POINTER;
    expression.type = expression.base_pointee =
        type->kind == DEBUG_POINTER ? type->target : NO_INDEX;
    expression.base = expression.text;
    expression.has_number = false;
    return expression;
}

static const char *tightly(const Reader *reader, const char *text) {
    return text[0] == '*' || strchr(text, ' ') ? arena_format(reader->arena, "(%s)", text) : text;
}

static Expression subscript(const Reader *reader, Expression array, const char *index,
                            uint32_t element) {
    array.text = arena_format(reader->arena, "%.200s[%.200s]", tightly(reader, array.text), index);
    array.form = FORM_ADDRESS;
    array.type = element;
    return array;
}

static const char *decimal(const Reader *reader, int64_t number) {
    return arena_format(reader->arena, "%" PRId64, number);
}

// `*p` and `p[0]` compile alike, so only the source can tell which the program wrote.
static bool is_written_with_index(const Reader *reader, const char *pointer) {
    const Module *module = reader->checker->module;
    Position position = reader->verified->function->positions.items[reader->pc];
    if (!reader->scope.frame || !position.line)
        return false;
    Bytes text = module->files.items[position.file].text;
    size_t start = 0, end = 0;
    for (uint32_t line = 0; line < position.line && end < text.size; line++)
        for (start = end; end < text.size && text.data[end++] != '\n';)
            continue;
    const char *indexed = arena_format(reader->arena, "%s[0]", pointer);
    return end > start && memmem(text.data + start, end - start, indexed, strlen(indexed));
}

// Follows an address's offset down into members and elements.
static Expression descend(const Reader *reader, Expression place, Goal goal) {
    if (!place.text)
        return place;
    int64_t size = (int64_t)debug_type_size(reader->scope, place.type);
    bool is_outside = place.offset < 0 ||
                      (place.offset >= size &&
                       !flexible_member(reader->checker, debug_type(reader->checker, place.type)));
    if (place.form == FORM_POINTER && size &&
        (is_outside || is_written_with_index(reader, place.text))) {
        int64_t inside = (place.offset % size + size) % size;
        place =
            subscript(reader, place, decimal(reader, (place.offset - inside) / size), place.type);
        place.offset = inside;
    }
    if (place.offset < 0)
        return UNKNOWN;
    Path path = find_path(reader->scope, place.type, place.offset, goal);
    const char *steps = path_text(reader->arena, &path);
    if (place.form == FORM_ADDRESS)
        place.text = arena_format(reader->arena, "%.400s%s",
                                  path.count ? tightly(reader, place.text) : place.text, steps);
    else if (steps[0] == '.')
        place.text =
            arena_format(reader->arena, "%.400s->%s", tightly(reader, place.text), steps + 1);
    else
        place.text =
            arena_format(reader->arena, path.count ? "(*%.400s)%s" : "*%.400s%s",
                         strchr(place.text, ' ') ? tightly(reader, place.text) : place.text, steps);
    place.form = FORM_ADDRESS;
    place.type = path.type;
    place.offset = (int64_t)path.offset;
    return place;
}

static Expression read_place(Reader *reader, uint32_t pc, uint32_t from_top, int32_t offset,
                             Goal goal) {
    Expression place = as_address(reader, read_operand(reader, pc, from_top));
    place.offset += offset;
    return descend(reader, place, goal);
}

static bool is_array(const Reader *reader, Expression place) {
    return place.text && place.offset == 0 &&
           debug_type(reader->checker, place.type)->kind == DEBUG_ARRAY;
}

// The pointer or array that the `index` at `pc` counts from, with the type of its elements.
static Expression read_indexed(Reader *reader, uint32_t pc, Expression base) {
    uint32_t element_size = instruction_at(reader, pc)->a;
    if (base.form == FORM_POINTER && base.offset == 0 &&
        (base.type == NO_INDEX || debug_type_size(reader->scope, base.type) == element_size ||
         !debug_type_size(reader->scope, base.type)))
        return base;
    Expression array = descend(reader, base, (Goal){.kind = GOAL_ARRAY, .size = element_size});
    if (!is_array(reader, array))
        return UNKNOWN;
    array.type = debug_type(reader->checker, array.type)->target;
    return array;
}

static Expression read_index(Reader *reader, uint32_t pc) {
    const Instruction *instruction = instruction_at(reader, pc);
    Expression base = as_address(reader, read_operand(reader, pc, 1));
    Expression index = read_operand(reader, pc, 0);
    if (index.is_constant && index.number == (int16_t)index.number &&
        (base.form == FORM_ADDRESS || instruction->a == 1) && !instruction->b) {
        base.offset += index.number * instruction->a;
        return base;
    }
    Expression array = read_indexed(reader, pc, base);
    if (!array.text)
        return UNKNOWN;
    const char *text = index.has_number ? decimal(reader, index.number)
                       : index.text     ? index.text
                                        : "...";
    return subscript(reader, array, text, array.type);
}

static Expression read_arithmetic(Reader *reader, uint32_t pc) {
    const Instruction *instruction = instruction_at(reader, pc);
    Opcode op = instruction->op;
    Expression left = read_operand(reader, pc, 1), right = read_operand(reader, pc, 0);
    if (instruction->type == SCALAR_PTR && op == OP_ADD && right.is_constant) {
        left = as_address(reader, left);
        left.offset += (int32_t)right.number;
        return left;
    }
    Expression result = UNKNOWN;
    if (left.text && right.text && left.form == FORM_VALUE && right.form == FORM_VALUE)
        result.text = arena_format(reader->arena, "%.100s %c %.100s", tightly(reader, left.text),
                                   "+-*"[op - OP_ADD], tightly(reader, right.text));
    uint64_t a = left.number, b = right.number;
    result.has_number = left.has_number && right.has_number;
    result.number = (int64_t)(op == OP_ADD ? a + b : op == OP_SUB ? a - b : a * b);
    return result;
}

static Expression read_constant(const Reader *reader, const Instruction *instruction) {
    Expression constant = UNKNOWN;
    if (instruction->type <= SCALAR_PTR) {
        constant.is_constant = constant.has_number = true;
        constant.number =
            instruction->type == SCALAR_I32 ? (int32_t)instruction->b : instruction->b;
        constant.text = decimal(reader, constant.number);
    }
    return constant;
}

static Expression read_result(Reader *reader, uint32_t pc) {
    const Instruction *instruction = instruction_at(reader, pc);
    const Function *function = reader->verified->function;
    Expression result = UNKNOWN;
    switch (instruction->op) {
    case OP_CONST:
        return read_constant(reader, instruction);
    case OP_GET:
        return read_local(reader, pc, instruction->a);
    case OP_GLOBAL:
        return read_variable(global_variable(reader->checker, instruction->a), FORM_ADDRESS,
                             (int32_t)instruction->b);
    case OP_OBJECT:
        return read_variable(find_variable(function, STORAGE_OBJECT, instruction->a, pc),
                             FORM_ADDRESS, (int32_t)instruction->b);
    case OP_INDEX:
        return read_index(reader, pc);
    case OP_NARROW:
    case OP_CONVERT:
        return read_operand(reader, pc, 0);
    case OP_LOAD: {
        Goal goal = {.kind = GOAL_SCALAR, .size = scalar_info[instruction->type].size};
        Expression place = read_place(reader, pc, 0, (int32_t)instruction->a, goal);
        result.text = place.offset ? NULL : place.text;
        result.type = place.type;
        return result;
    }
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
        return read_arithmetic(reader, pc);
    case OP_CALL:
        result.text = arena_format(reader->arena, "%.100s(...)",
                                   reader->checker->module->functions.items[instruction->a].name);
        return result;
    default:
        return result;
    }
}

const char *operand_name(Checker *checker, const Frame *frame, uint32_t from_top) {
    Reader reader = reader_of(checker, frame);
    Expression operand = read_operand(&reader, reader.pc, from_top);
    if (operand.form == FORM_VALUE)
        return operand.is_constant ? NULL : operand.text;
    // Only an array reads the same as a value and as an address.
    operand = descend(&reader, operand, (Goal){.kind = GOAL_ARRAY, .size = 1});
    return is_array(&reader, operand) ? operand.text : NULL;
}

const char *base_pointer_name(Checker *checker, const Frame *frame, uint32_t from_top) {
    Reader reader = reader_of(checker, frame);
    Expression operand = read_operand(&reader, reader.pc, from_top);
    return operand.is_constant ? NULL : as_address(&reader, operand).base;
}

uint64_t base_element_size(Checker *checker, const Frame *frame, uint32_t from_top) {
    Reader reader = reader_of(checker, frame);
    Expression address = as_address(&reader, read_operand(&reader, reader.pc, from_top));
    bool is_flexible = flexible_member(checker, debug_type(checker, address.base_pointee));
    return is_flexible ? 0 : debug_type_size(reader.scope, address.base_pointee);
}

static Expression read_accessed(Reader *reader, uint32_t pc, uint32_t size) {
    const Instruction *instruction = instruction_at(reader, pc);
    Opcode op = instruction->op;
    if (op == OP_COPY || op == OP_ZERO)
        return read_place(reader, pc, op == OP_COPY, 0, (Goal){.kind = GOAL_BYTES, .size = size});
    if (op != OP_LOAD && op != OP_STORE)
        return UNKNOWN;
    return read_place(reader, pc, op == OP_STORE, (int32_t)instruction->a,
                      (Goal){.kind = GOAL_SCALAR, .size = size});
}

const char *accessed_place(Checker *checker, Site site, const Frame *frame, uint32_t size) {
    Reader reader = reader_at(checker, site, frame);
    if (frame)
        reader.pc = max_u64(site.pc, frame_pc(frame));
    return read_accessed(&reader, site.pc, size).text;
}

const char *copied_place(Checker *checker, const Frame *frame) {
    Reader reader = reader_of(checker, frame);
    Goal goal = {.kind = GOAL_BYTES, .size = frame_instruction(frame)->a};
    return read_place(&reader, reader.pc, 0, 0, goal).text;
}

const char *indexed_array(Checker *checker, const Frame *frame) {
    Reader reader = reader_of(checker, frame);
    Expression base = as_address(&reader, read_operand(&reader, reader.pc, 1));
    const char *text = read_indexed(&reader, reader.pc, base).text;
    return text ? tightly(&reader, text) : NULL;
}

uint32_t find_consumer(const Checker *checker, Site site) {
    const VerifiedFunction *verified = &checker->program->functions[site.function];
    const Instruction *code = verified->function->code.items;
    uint32_t below = depth_kept(checker->module, verified, site.pc);
    uint32_t end = min_u64(verified->function->code.count, site.pc + MAX_DISTANCE);
    for (uint32_t pc = site.pc + 1; pc < end; pc++) {
        Opcode op = code[pc].op;
        if (!verified->stacks[pc] ||
            (op != OP_RETURN && depth_kept(checker->module, verified, pc) > below))
            continue;
        if (op != OP_INDEX && op != OP_NARROW && op != OP_DUP && op != OP_CONVERT)
            return pc;
    }
    return NO_INDEX;
}

uint32_t assigned_pointee(Checker *checker, Arena *arena, Site site) {
    Reader reader = reader_at(checker, site, NULL);
    reader.arena = arena;
    uint32_t pc = site.pc + 1, type = NO_INDEX;
    const Function *function = reader.verified->function;
    while (pc < function->code.count && (instruction_at(&reader, pc)->op == OP_DUP ||
                                         instruction_at(&reader, pc)->op == OP_CONVERT))
        pc++;
    if (pc == function->code.count || !reader.verified->stacks[pc])
        return NO_INDEX;
    if (instruction_at(&reader, pc)->op == OP_SET)
        type = read_local(&reader, pc + 1, instruction_at(&reader, pc)->a).type;
    else if (instruction_at(&reader, pc)->op == OP_STORE)
        type = read_accessed(&reader, pc, sizeof(uint64_t)).type;
    const DebugType *pointer = debug_type(checker, type);
    return pointer->kind == DEBUG_POINTER ? pointer->target : NO_INDEX;
}
