// Reads both generations of Carp's assembly into words, and resolves labels and keys.
#include "base/map.h"
#include "base/text.h"
#include "compiler/machines/carp.h"

#include <strings.h>

enum { MOST_OPERANDS = 2 };

const CarpForm carp_forms[CARP_OPCODE_COUNT] = {
#define X(name, mnemonic, operands) {mnemonic, operands},
    CARP_INSTRUCTIONS(X)
#undef X
};

const char *const carp_register_names[CARP_REGISTER_COUNT] = {
    "r0", "r1", "r2", "r3", "r4", "r5", "r6", "r7",  "r8",  "r9", "ax",
    "bx", "cx", "dx", "rx", "ip", "sp", "fp", "gbg", "run", "ext"};

typedef struct {
    Diagnostics *diagnostics;
    Arena *arena;
    const Word *word;
    CarpProgram *program;
    Map labels, keys; // by name in lower case, to the number plus one
} Parser;

static const char *lower_case(Arena *arena, const Word *word) {
    char *name = arena_copy(arena, word->text.data, word->text.size);
    for (size_t i = 0; i < word->text.size; i++)
        if (name[i] >= 'A' && name[i] <= 'Z')
            name[i] += 'a' - 'A';
    return name;
}

static uint32_t look_up(Parser *parser, const Map *names, const Word *word) {
    return (uint32_t)(uintptr_t)map_get(names, lower_case(parser->arena, word), word->text.size) -
           1;
}

static void remember(Parser *parser, Map *names, const Word *word, uint32_t number) {
    map_put(parser->arena, names, lower_case(parser->arena, word), word->text.size,
            (void *)((uintptr_t)number + 1));
}

// Earlier programs write REG0 for r0, and EAX for ax.
static int register_number(const Word *word) {
    const char *name = word->text.data;
    if (word->kind != WORD_NAME)
        return -1;
    for (int i = 0; i < CARP_REGISTER_COUNT; i++) {
        const char *known = carp_register_names[i];
        if (strcasecmp(name, known) == 0 ||
            (i < CARP_AX && strncasecmp(name, "reg", 3) == 0 && strcmp(name + 3, known + 1) == 0) ||
            (i >= CARP_AX && i <= CARP_FP && (name[0] | 0x20) == 'e' &&
             strcasecmp(name + 1, known) == 0))
            return i;
    }
    return -1;
}

static CarpOpcode next_form(const Word *word, CarpOpcode from) {
    while (from < CARP_OPCODE_COUNT &&
           (word->kind != WORD_NAME || strcasecmp(word->text.data, carp_forms[from].mnemonic) != 0))
        from++;
    return from;
}

static bool is_label(const Word *word) {
    return word->kind == WORD_NAME && word[1].kind == WORD_MARK && word[1].text.data[0] == ':';
}

// Commas are optional, and the earliest programs mark registers, labels and numbers with a sign.
static void skip_marks(Parser *parser) {
    while (parser->word->kind == WORD_MARK && strchr(",%@$", parser->word->text.data[0]))
        parser->word++;
}

// Instructions may share a line, so operands end at the next mnemonic; but `call add` names a
// label.
static uint32_t read_operands(Parser *parser, CarpOpcode first_form, const Word **operands) {
    bool takes_name =
        carp_forms[first_form].operands[0] == 't' || carp_forms[first_form].operands[0] == 'k';
    uint32_t count = 0;
    for (skip_marks(parser); parser->word->kind != WORD_LINE_END && !is_label(parser->word);
         skip_marks(parser)) {
        bool is_name = (count == 0 && takes_name) || (count == 1 && first_form == CARP_DBS);
        if (!is_name && next_form(parser->word, 0) != CARP_OPCODE_COUNT)
            break;
        if (count < MOST_OPERANDS)
            operands[count] = parser->word;
        count++;
        parser->word++;
    }
    return count;
}

static void add_operand(Parser *parser, char letter, const Word *word) {
    CarpWord operand = {.role = CARP_IS_NUMBER, .source = word};
    int128_t number;
    if (letter == 'k' && word->kind != WORD_MARK) {
        operand.role = CARP_IS_KEY;
    } else if ((letter == 'r' || letter == 'x') && register_number(word) >= 0) {
        operand.role = CARP_IS_REGISTER;
        operand.value = register_number(word);
    } else if (letter != 'r' && word_to_integer(word, &number) && number <= INT64_MAX) {
        operand.value = (int64_t)number;
    } else if (letter != 't' || (word->kind != WORD_NAME && word->kind != WORD_STRING)) {
        const char *wanted = letter == 'r'   ? "a register"
                             : letter == 'v' ? "a number of at most 64 bits"
                             : letter == 'x' ? "a register or a number"
                                             : "a name or an address";
        report_error(parser->diagnostics, word->position, "expected %s, not %s", wanted,
                     describe_word(parser->arena, word));
    }
    VECTOR_PUSH(parser->arena, &parser->program->words, operand);
}

static void report_unknown_instruction(Parser *parser) {
    Suggestion suggestion = {.wanted = bytes_of(lower_case(parser->arena, parser->word))};
    for (CarpOpcode op = 0; op < CARP_OPCODE_COUNT; op++)
        suggest(&suggestion, carp_forms[op].mnemonic);
    report_error(parser->diagnostics, parser->word->position, "unknown instruction %s%s",
                 describe_word(parser->arena, parser->word),
                 suggestion_text(parser->arena, &suggestion));
    while (parser->word->kind != WORD_LINE_END)
        parser->word++;
}

static void parse_instruction(Parser *parser) {
    CarpProgram *program = parser->program;
    CarpOpcode first_form = next_form(parser->word, 0), form = first_form;
    if (form == CARP_OPCODE_COUNT) {
        report_unknown_instruction(parser);
        return;
    }
    const Word *mnemonic = parser->word++, *operands[MOST_OPERANDS];
    uint32_t count = read_operands(parser, form, operands);
    while (form < CARP_OPCODE_COUNT && strlen(carp_forms[form].operands) != count)
        form = next_form(mnemonic, form + 1);
    if (form == CARP_OPCODE_COUNT) {
        size_t wanted = strlen(carp_forms[first_form].operands);
        report_error(parser->diagnostics, mnemonic->position, "'%s' takes %zu operand%s, not %u",
                     carp_forms[first_form].mnemonic, wanted, wanted == 1 ? "" : "s", count);
        return;
    }
    VECTOR_PUSH(parser->arena, &program->words, (CarpWord){form, CARP_IS_OPCODE, mnemonic});
    for (uint32_t i = 0; i < count && i < MOST_OPERANDS; i++)
        add_operand(parser, carp_forms[form].operands[i], operands[i]);
    program->counts_arguments |= form == CARP_CALL_COUNTED;
    if (form == CARP_DBS && count && look_up(parser, &parser->keys, operands[0]) == NO_INDEX) {
        remember(parser, &parser->keys, operands[0], program->keys.count);
        VECTOR_PUSH(parser->arena, &program->keys, operands[0]->text.data);
    }
}

static void parse_label(Parser *parser) {
    const Word *name = parser->word;
    parser->word += 2;
    if (look_up(parser, &parser->labels, name) != NO_INDEX)
        report_error(parser->diagnostics, name->position, "the label %s is defined twice",
                     describe_word(parser->arena, name));
    remember(parser, &parser->labels, name, parser->program->words.count);
    VECTOR_PUSH(parser->arena, &parser->program->words, (CarpWord){CARP_NOP, CARP_IS_LABEL, name});
}

static void resolve_name(Parser *parser, CarpWord *word) {
    const CarpWord *before = word - 1;
    bool is_callee = before->role == CARP_IS_OPCODE &&
                     (before->value == CARP_CALL || before->value == CARP_CALL_COUNTED);
    uint32_t number =
        word->role == CARP_IS_KEY ? NO_INDEX : look_up(parser, &parser->labels, word->source);
    if (number == NO_INDEX && (word->role == CARP_IS_KEY || is_callee)) {
        number = look_up(parser, &parser->keys, word->source);
        if (number != NO_INDEX)
            word->role = CARP_IS_KEY;
    }
    word->value = number;
    if (number == NO_INDEX)
        report_error(parser->diagnostics, word->source->position,
                     word->role == CARP_IS_KEY ? "no 'dbs' sets the key %s"
                                               : "there is no label named %s",
                     describe_word(parser->arena, word->source));
}

bool parse_carp(Diagnostics *diagnostics, const InputFile *file, CarpProgram *program) {
    Parser parser = {.diagnostics = diagnostics,
                     .arena = diagnostics->arena,
                     .word = split_into_words(diagnostics, file),
                     .program = program};
    while (parser.word->kind != WORD_FILE_END && !diagnostics_are_full(diagnostics)) {
        if (parser.word->kind == WORD_LINE_END)
            parser.word++;
        else if (is_label(parser.word))
            parse_label(&parser);
        else
            parse_instruction(&parser);
    }
    if (diagnostics->error_count || !program->words.count)
        return !diagnostics->error_count;
    for (uint32_t i = 1; i < program->words.count; i++) {
        CarpWord *word = &program->words.items[i];
        if (word->role == CARP_IS_KEY ||
            (word->role == CARP_IS_NUMBER && word->source->kind != WORD_NUMBER))
            resolve_name(&parser, word);
    }
    program->main_address = look_up(&parser, &parser.labels, &(Word){.text = bytes_of("main")});
    if (program->main_address == NO_INDEX)
        report_error(diagnostics, program->words.items[0].source->position,
                     "there is no 'main:' label to start at");
    return !diagnostics->error_count;
}
