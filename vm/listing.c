// Writes modules as assembly text. docs/bytecode.md has the syntax.
#include "vm/listing.h"

#include "base/map.h"
#include "base/text.h"
#include "vm/status.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_NAME = 100, LONGEST_SOURCE_LINE = 200, LONGEST_PREVIEW = 40, OPERAND_COLUMN = 16 };

// Names that are unique in their scope. Without them (NULL), a trace's operands use the plain ones.
typedef struct {
    const char **functions, **globals, **locals, **objects;
} Names;

typedef struct {
    const Program *program;
    const Module *module;
    const Function *function;
    uint32_t first_address;
    Buffer *text;
    Names names;
    Arena arena;
    Bytes **lines; // of each file, once needed
    uint32_t *line_counts;
} Lister;

// A dot is kept for making names unique, so no name of the program's own may have one.
static bool is_plain_name(const char *name) {
    size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    return length && length <= LONGEST_NAME && !name[length] && (name[0] < '0' || name[0] > '9');
}

static void write_name(Buffer *text, const char *name, const char *stand_in, uint32_t index) {
    if (is_plain_name(name))
        buffer_append_text(text, name);
    else
        buffer_format(text, "%s.%u", stand_in, index);
}

static const char *unique_name(Lister *lister, Map *taken, const char *name, const char *stand_in,
                               uint32_t index) {
    name = is_plain_name(name) ? name : NULL;
    if (!name || map_get(taken, name, strlen(name)))
        return arena_format(&lister->arena, "%s.%u", name ? name : stand_in, index);
    map_put(&lister->arena, taken, name, strlen(name), lister);
    return name;
}

static bool is_in(const Variable *variable, bool is_object) {
    return variable->storage != STORAGE_GLOBAL &&
           (variable->storage == STORAGE_OBJECT) == is_object;
}

static void write_variable(Lister *lister, bool is_object, uint32_t index) {
    const char **names = is_object ? lister->names.objects : lister->names.locals;
    if (names) {
        buffer_append_text(lister->text, names[index]);
        return;
    }
    const char *name = "";
    for (uint32_t i = 0; i < lister->function->variables.count && !*name; i++) {
        const Variable *variable = &lister->function->variables.items[i];
        if (is_in(variable, is_object) && variable->index == index)
            name = variable->name;
    }
    write_name(lister->text, name, is_object ? "object" : "temp", index);
}

static void write_symbol(Lister *lister, bool is_function, uint32_t index, int64_t offset) {
    const char **names = is_function ? lister->names.functions : lister->names.globals;
    if (names)
        buffer_append_text(lister->text, names[index]);
    else if (is_function)
        write_name(lister->text, lister->module->functions.items[index].name, "function",
                   index + lister->module->globals.count);
    else
        write_name(lister->text, lister->module->globals.items[index].name, "data", index);
    if (offset)
        buffer_format(lister->text, " %+" PRId64, offset);
}

static void write_string(Buffer *text, Bytes bytes) {
    static const char escaped[] = "\n\t\r\"\\", letters[] = "ntr\"\\";
    buffer_append_byte(text, '"');
    for (size_t i = 0; i < bytes.size; i++) {
        unsigned char byte = bytes.data[i];
        const char *escape = byte ? strchr(escaped, byte) : NULL;
        if (escape)
            buffer_append(text, (char[]){'\\', letters[escape - escaped]}, 2);
        else if (!byte)
            buffer_append_text(text, "\\0");
        else if (byte < ' ' || byte > '~')
            buffer_format(text, "\\x%02x", byte);
        else
            buffer_append_byte(text, (char)byte);
    }
    buffer_append_byte(text, '"');
}

static void write_integer(Buffer *text, Scalar type, int64_t value) {
    if (scalar_class(type) == CLASS_I32)
        value = scalar_info[type].is_signed ? (int64_t)(int32_t)value : (int64_t)(uint32_t)value;
    if (scalar_info[type].is_signed)
        buffer_format(text, "%" PRId64, value);
    else
        buffer_format(text, "%" PRIu64, (uint64_t)value);
}

// The fewest digits that read back as the same bits; failing that, the bits.
static void write_float(Buffer *text, const Instruction *instruction) {
    Slot value[2];
    instruction_constant(instruction, value);
    Scalar type = instruction->type;
    long double number = type == SCALAR_F32   ? value->f32
                         : type == SCALAR_F64 ? value->f64
                                              : f80_get(value);
    for (int digits = 6; digits <= 21 && !isnan(number); digits++) {
        char spelt[48];
        Slot again[2];
        snprintf(spelt, sizeof spelt, "%.*Lg", digits, number);
        parse_float(type, spelt, again);
        if (memcmp(again, value, scalar_info[type].size) == 0) {
            buffer_append_text(text, spelt);
            return;
        }
    }
    buffer_format(text, "bits 0x%" PRIx64, value[0].u64);
    if (type == SCALAR_F80)
        buffer_format(text, ", 0x%" PRIx64, value[1].u64);
}

static void write_signature(Lister *lister, const Signature *signature, bool with_names) {
    buffer_append_byte(lister->text, '(');
    for (uint32_t i = 0; i < signature->parameters.count; i++) {
        if (i)
            buffer_append_text(lister->text, ", ");
        if (with_names)
            buffer_format(lister->text, "%s: ", lister->names.locals[i]);
        buffer_append_text(lister->text, scalar_info[signature->parameters.items[i]].suffix);
    }
    buffer_append_byte(lister->text, ')');
    if (signature->result != SCALAR_VOID)
        buffer_format(lister->text, " -> %s", scalar_info[signature->result].suffix);
}

static void write_cases(Lister *lister, const SwitchTable *table, Scalar type) {
    for (uint32_t i = 0; i < table->cases.count; i++) {
        const SwitchCase *range = &table->cases.items[i];
        write_integer(lister->text, type, range->low);
        if (range->high != range->low) {
            buffer_append_text(lister->text, " to ");
            write_integer(lister->text, type, range->high);
        }
        buffer_format(lister->text, ": L%u, ", lister->first_address + range->target);
    }
    buffer_format(lister->text, "default: L%u", lister->first_address + table->default_target);
}

static void list_operands(Lister *lister, const Instruction *instruction) {
    Buffer *text = lister->text;
    uint32_t a = instruction->a;
    OperandKind kind = opcode_info[instruction->op].operands;
    switch (kind) {
    case OPERANDS_NONE:
        break;
    case OPERANDS_CONSTANT:
        if (scalar_is_float(instruction->type))
            write_float(text, instruction);
        else
            write_integer(text, instruction->type, instruction->b);
        break;
    case OPERANDS_LOCAL:
    case OPERANDS_OBJECT:
    case OPERANDS_OBJECT_OFFSET:
        write_variable(lister, kind != OPERANDS_LOCAL, a);
        if (instruction->b)
            buffer_format(text, " %+" PRId64, instruction->b);
        break;
    case OPERANDS_GLOBAL_OFFSET:
    case OPERANDS_FUNCTION:
        write_symbol(lister, kind == OPERANDS_FUNCTION, a, instruction->b);
        break;
    case OPERANDS_SIGNATURE:
        write_signature(lister, &lister->module->signatures.items[a], false);
        break;
    case OPERANDS_OFFSET:
        if (a)
            buffer_format(text, "%+d", (int32_t)a);
        break;
    case OPERANDS_SIZE:
    case OPERANDS_ALIGNMENT:
    case OPERANDS_ELEMENTS:
        buffer_format(text, "%u", a);
        if (instruction->b)
            buffer_format(text, ", %" PRId64, instruction->b);
        break;
    case OPERANDS_SOURCE_TYPE:
        buffer_append_text(text, scalar_info[a].suffix);
        break;
    case OPERANDS_TARGET:
        buffer_format(text, "L%u", lister->first_address + a);
        break;
    case OPERANDS_TABLE:
        write_cases(lister, &lister->function->switches.items[a], instruction->type);
        break;
    case OPERANDS_FAULT:
        buffer_append_text(text, fault_kind_name(a));
        break;
    }
}

void write_mnemonic(const Instruction *instruction, Buffer *text) {
    buffer_append_text(text, opcode_info[instruction->op].mnemonic);
    if (instruction->type != SCALAR_VOID)
        buffer_format(text, ".%s", scalar_info[instruction->type].suffix);
}

void write_operands(const Program *program, uint32_t function, uint32_t pc, Buffer *text) {
    const VerifiedFunction *verified = &program->functions[function];
    Lister lister = {.program = program,
                     .module = program->module,
                     .function = verified->function,
                     .first_address = verified->first_address,
                     .text = text};
    list_operands(&lister, &verified->function->code.items[pc]);
}

// Users' text goes in comments, where nothing in it may start a new line.
static void write_comment_text(Buffer *text, Bytes bytes) {
    size_t size = min_u64(bytes.size, LONGEST_SOURCE_LINE);
    for (size_t i = 0, length; i < size; i += max_u64(length, 1)) {
        uint32_t code_point = 0;
        length = utf8_decode(bytes.data + i, bytes.size - i, &code_point);
        if (code_point >= ' ' || code_point == '\t')
            buffer_append(text, bytes.data + i, length);
        else
            buffer_append_byte(text, '?');
    }
    if (size < bytes.size)
        buffer_append_text(text, "...");
}

static Bytes source_line(Lister *lister, Position position) {
    if (!lister->lines[position.file]) {
        Bytes text = lister->module->files.items[position.file].text;
        VECTOR(Bytes) lines = {0};
        VECTOR_PUSH(&lister->arena, &lines, (Bytes){"", 0});
        for (size_t start = 0; start < text.size;) {
            const char *end = memchr(text.data + start, '\n', text.size - start);
            size_t size = end ? (size_t)(end - text.data) - start : text.size - start;
            VECTOR_PUSH(&lister->arena, &lines, (Bytes){text.data + start, size});
            start += size + 1;
        }
        lister->lines[position.file] = lines.items;
        lister->line_counts[position.file] = lines.count;
    }
    return lister->lines[position.file]
                        [position.line < lister->line_counts[position.file] ? position.line : 0];
}

static void list_source_line(Lister *lister, Position position) {
    buffer_append_text(lister->text, "; ");
    write_comment_text(lister->text, bytes_of(lister->module->files.items[position.file].name));
    buffer_format(lister->text, ":%u: ", position.line);
    write_comment_text(lister->text, source_line(lister, position));
    buffer_append_byte(lister->text, '\n');
}

static void list_instruction(Lister *lister, uint32_t pc) {
    Buffer *text = lister->text;
    const Instruction *instruction = &lister->function->code.items[pc];
    buffer_format(text, "  %5u  ", lister->first_address + pc);
    size_t start = text->size;
    write_mnemonic(instruction, text);
    size_t bare_end = text->size;
    buffer_format(text, "%*s", (int)(OPERAND_COLUMN - (bare_end - start)), "");
    size_t operands_start = text->size;
    list_operands(lister, instruction);
    if (text->size == operands_start)
        buffer_truncate(text, bare_end);
    if (instruction->flags & FLAG_UNSET)
        buffer_append_text(text, " !unset");
    if (instruction->flags & FLAG_WRAPS)
        buffer_append_text(text, " !wraps");
    const Global *global =
        instruction->op == OP_GLOBAL ? &lister->module->globals.items[instruction->a] : NULL;
    if (global && !*global->name && global->data.count) {
        Bytes bytes = global->data.items[0].bytes;
        bytes.size -= bytes.size && !bytes.data[bytes.size - 1];
        buffer_append_text(text, " ; ");
        write_string(text, (Bytes){bytes.data, min_u64(bytes.size, LONGEST_PREVIEW)});
    }
    buffer_append_byte(text, '\n');
}

static const bool *find_targets(Lister *lister) {
    const Function *function = lister->function;
    bool *is_target = ARENA_ARRAY(&lister->arena, bool, function->code.count);
    for (uint32_t pc = 0; pc < function->code.count; pc++) {
        const Instruction *instruction = &function->code.items[pc];
        if (opcode_info[instruction->op].operands == OPERANDS_TARGET)
            is_target[instruction->a] = true;
        if (instruction->op != OP_SWITCH)
            continue;
        const SwitchTable *table = &function->switches.items[instruction->a];
        for (uint32_t i = 0; i < table->cases.count; i++)
            is_target[table->cases.items[i].target] = true;
        is_target[table->default_target] = true;
    }
    return is_target;
}

static const char **name_variables(Lister *lister, bool is_object, uint32_t count) {
    const char **names = ARENA_ARRAY(&lister->arena, const char *, count);
    for (uint32_t i = lister->function->variables.count; i-- > 0;) {
        const Variable *variable = &lister->function->variables.items[i];
        if (is_in(variable, is_object))
            names[variable->index] = variable->name;
    }
    Map taken = {0};
    for (uint32_t i = 0; i < count; i++)
        names[i] =
            unique_name(lister, &taken, names[i] ? names[i] : "", is_object ? "object" : "temp", i);
    return names;
}

static void list_function(Lister *lister, uint32_t index) {
    Buffer *text = lister->text;
    const Function *function = lister->function = &lister->module->functions.items[index];
    const Signature *signature = function_signature(lister->module, function);
    lister->first_address = lister->program->functions[index].first_address;
    lister->names.locals = name_variables(lister, false, function->locals.count);
    lister->names.objects = name_variables(lister, true, function->objects.count);
    buffer_format(text, ".function %s", lister->names.functions[index]);
    write_signature(lister, signature, true);
    buffer_append_text(text, function->is_library ? " library\n" : "\n");
    for (uint32_t i = signature->parameters.count; i < function->locals.count; i++)
        buffer_format(text, ".local %s: %s\n", lister->names.locals[i],
                      scalar_info[function->locals.items[i]].suffix);
    for (uint32_t i = 0; i < function->objects.count; i++)
        buffer_format(text, ".object %s: u8[%u] align %u\n", lister->names.objects[i],
                      function->objects.items[i].size, function->objects.items[i].alignment);

    const bool *is_target = find_targets(lister);
    Position shown = {0};
    for (uint32_t pc = 0; pc < function->code.count; pc++) {
        Position position = function->positions.items[pc];
        if (is_target[pc])
            buffer_format(text, "L%u:\n", lister->first_address + pc);
        if (!function->is_library && position.line &&
            (position.line != shown.line || position.file != shown.file)) {
            list_source_line(lister, position);
            shown = position;
        }
        list_instruction(lister, pc);
    }
}

static void list_global(Lister *lister, uint32_t index) {
    Buffer *text = lister->text;
    const Global *global = &lister->module->globals.items[index];
    buffer_format(text, "%s %s: u8[%" PRIu64 "]", global->is_read_only ? ".const" : ".data",
                  lister->names.globals[index], global->size);
    if (global->alignment > 1)
        buffer_format(text, " align %u", global->alignment);
    const char *separator = " = ";
    for (uint32_t i = 0; i < global->data.count; i++, separator = ", ") {
        const DataRun *run = &global->data.items[i];
        buffer_append_text(text, separator);
        if (i || run->offset)
            buffer_format(text, "at %u ", run->offset);
        write_string(text, run->bytes);
    }
    for (uint32_t i = 0; i < global->relocations.count; i++, separator = ", ") {
        const Relocation *relocation = &global->relocations.items[i];
        buffer_format(text, "%sat %u &", separator, relocation->offset);
        write_symbol(lister, relocation->to_function, relocation->target, relocation->addend);
    }
    buffer_append_byte(text, '\n');
}

static void list_module(Lister *lister) {
    const Module *module = lister->module;
    Arena *arena = &lister->arena;
    lister->lines = ARENA_ARRAY(arena, Bytes *, module->files.count);
    lister->line_counts = ARENA_ARRAY(arena, uint32_t, module->files.count);
    lister->names.functions = ARENA_ARRAY(arena, const char *, module->functions.count);
    lister->names.globals = ARENA_ARRAY(arena, const char *, module->globals.count);
    Map taken = {0};
    for (uint32_t i = 0; i < module->functions.count; i++)
        lister->names.functions[i] = unique_name(lister, &taken, module->functions.items[i].name,
                                                 "function", module->globals.count + i);
    for (uint32_t i = 0; i < module->globals.count; i++)
        lister->names.globals[i] =
            unique_name(lister, &taken, module->globals.items[i].name, "data", i);

    for (uint32_t i = 0; i < module->functions.count; i++) {
        if (module->functions.items[i].is_import)
            buffer_format(lister->text, ".import %s\n", lister->names.functions[i]);
        else
            list_function(lister, i);
        buffer_append_byte(lister->text, '\n');
    }
    for (uint32_t i = 0; i < module->globals.count; i++)
        list_global(lister, i);
    buffer_format(lister->text, ".entry %s\n", lister->names.functions[module->entry]);
    if (module->reports_return_value)
        buffer_append_text(lister->text, ".option return_value\n");
    if (module->ignores_leaks)
        buffer_append_text(lister->text, ".option no_leaks\n");
}

static bool list_within_memory(Lister *lister) {
    jmp_buf on_exhausted;
    if (setjmp(on_exhausted))
        return false;
    lister->arena.on_exhausted = &on_exhausted;
    list_module(lister);
    lister->arena.on_exhausted = NULL;
    return true;
}

void write_listing(const Program *program, Buffer *text) {
    Lister lister = {.program = program, .module = program->module, .text = text};
    if (!list_within_memory(&lister))
        text->failed = true;
    arena_release(&lister.arena);
}
