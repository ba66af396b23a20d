// Turns the engines' block counts into cycles and counts for each line and function.
#include "vm/profile.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdlib.h>

enum { UNFINISHED_CALLS_SEARCHED = 1 << 16 };

typedef struct {
    Position position;
    uint64_t count, cycles;
    bool starts_step;
} LineCost;

typedef VECTOR(LineCost) LineCosts;

void profile_begin(Machine *machine) {
    uint32_t count = machine->program->instruction_count;
    ProfileCounts *profile = ARENA_NEW(&machine->arena, ProfileCounts);
    profile->block_entries = ARENA_ARRAY(&machine->arena, uint64_t, count);
    profile->builtin_cycles = ARENA_ARRAY(&machine->arena, uint64_t, count);
    profile->unfinished = ARENA_ARRAY(&machine->arena, uint32_t, count);
    machine->profile = profile;
}

void profile_note_unfinished(Machine *machine) {
    if (!machine->backtrace)
        return;
    Site *sites = ARENA_ARRAY(&machine->arena, Site, UNFINISHED_CALLS_SEARCHED);
    uint32_t count = machine->backtrace(machine, sites, UNFINISHED_CALLS_SEARCHED);
    for (uint32_t i = 0; i < count; i++) {
        const VerifiedFunction *verified = &machine->program->functions[sites[i].function];
        if (!verified->builtin)
            machine->profile->unfinished[verified->first_address + sites[i].pc]++;
    }
}

// A line ran as often as its most frequent step; its other instructions count only without one.
static void merge(LineCost *line, const LineCost *more) {
    line->cycles += more->cycles;
    if (more->starts_step != line->starts_step ? more->starts_step : more->count > line->count)
        line->count = more->count;
    line->starts_step |= more->starts_step;
}

static bool is_same_line(const LineCost *a, const LineCost *b) {
    return a->position.line == b->position.line && a->position.file == b->position.file;
}

static void add_cost(Arena *arena, LineCosts *lines, LineCost cost) {
    if (lines->count && is_same_line(&lines->items[lines->count - 1], &cost))
        merge(&lines->items[lines->count - 1], &cost);
    else if (cost.position.line)
        VECTOR_PUSH(arena, lines, cost);
}

// A loop's condition is compiled twice, before the body and after it. So when the step that leads
// to a jump back is at the same place as the one before its target, their counts add up.
static void join_loop_tests(Arena *arena, LineCosts *lines, const LineCost *before,
                            const LineCost *after) {
    if (before && after && before != after &&
        memcmp(&before->position, &after->position, sizeof(Position)) == 0)
        add_cost(arena, lines, (LineCost){after->position, before->count + after->count, 0, true});
}

// Returns the function's own cycles.
static uint64_t add_function_costs(Machine *machine, const VerifiedFunction *verified,
                                   LineCosts *lines) {
    const ProfileCounts *profile = machine->profile;
    const Function *function = verified->function;
    LineCost *costs = ARENA_ARRAY(&machine->arena, LineCost, function->code.count);
    const LineCost **steps_before =
        ARENA_ARRAY(&machine->arena, const LineCost *, function->code.count + 1);
    uint64_t total = 0, count = 0;
    for (uint32_t pc = 0; pc < function->code.count; pc++) {
        const Instruction *instruction = &function->code.items[pc];
        uint32_t address = verified->first_address + pc;
        if (verified->block_cycles[pc] != NOT_A_BLOCK)
            count = profile->block_entries[address];
        uint64_t each = instruction_cycles(instruction, pc) + (pc ? 0 : verified->entry_cycles);
        uint64_t cycles = count * each + profile->builtin_cycles[address];
        total += cycles;
        costs[pc] = (LineCost){function->positions.items[pc], count, cycles,
                               instruction->flags & FLAG_STEP};
        steps_before[pc + 1] = costs[pc].starts_step ? &costs[pc] : steps_before[pc];
        if (!function->is_library) {
            add_cost(&machine->arena, lines, costs[pc]);
            if (opcode_info[instruction->op].operands == OPERANDS_TARGET && instruction->a <= pc)
                join_loop_tests(&machine->arena, lines, steps_before[instruction->a],
                                steps_before[pc + 1]);
        }
        count -= min_u64(count, profile->unfinished[address]);
    }
    return total;
}

static int compare_lines(const void *left, const void *right) {
    Position a = ((const LineCost *)left)->position, b = ((const LineCost *)right)->position;
    return a.file != b.file ? a.file - b.file : (a.line > b.line) - (a.line < b.line);
}

static void write_place(const Module *module, Position position, Buffer *json) {
    buffer_append_text(json, "\"file\":");
    append_json_string(json,
                       bytes_of(position.line ? module->files.items[position.file].name : ""));
    buffer_format(json, ",\"line\":%u", position.line);
}

static void write_lines(const Module *module, LineCosts lines, Buffer *json) {
    if (lines.count)
        qsort(lines.items, lines.count, sizeof(LineCost), compare_lines);
    for (uint32_t i = 0; i < lines.count;) {
        buffer_append_text(json, i ? ",{" : "{");
        LineCost line = lines.items[i++];
        while (i < lines.count && is_same_line(&line, &lines.items[i]))
            merge(&line, &lines.items[i++]);
        write_place(module, line.position, json);
        buffer_format(json, ",\"count\":%" PRIu64 ",\"cycles\":%" PRIu64 "}", line.count,
                      line.cycles);
    }
}

void profile_end(Machine *machine) {
    const Module *module = machine->program->module;
    uint64_t *cycles = ARENA_ARRAY(&machine->arena, uint64_t, module->functions.count);
    LineCosts lines = {0};
    for (uint32_t i = 0; i < module->functions.count; i++)
        cycles[i] = add_function_costs(machine, &machine->program->functions[i], &lines);

    Buffer json = {0};
    buffer_append_text(&json, "{\"lines\":[");
    write_lines(module, lines, &json);
    buffer_append_text(&json, "],\"functions\":[");
    uint64_t library_cycles = 0;
    const char *separator = "";
    for (uint32_t i = 0; i < module->functions.count; i++) {
        const Function *function = &module->functions.items[i];
        if (function->is_library || function->is_import) {
            library_cycles += cycles[i];
            continue;
        }
        buffer_format(&json, "%s{\"name\":", separator);
        append_json_string(&json, bytes_of(function->name));
        buffer_append_byte(&json, ',');
        write_place(module, function->declared, &json);
        uint64_t calls =
            machine->profile->block_entries[machine->program->functions[i].first_address];
        buffer_format(&json, ",\"calls\":%" PRIu64 ",\"cycles\":%" PRIu64 "}", calls, cycles[i]);
        separator = ",";
    }
    buffer_format(&json, "],\"library_cycles\":%" PRIu64 "}", library_cycles);
    if (!json.failed)
        machine->result.profile_json =
            (Bytes){arena_copy(&machine->arena, json.data, json.size), json.size};
    buffer_free(&json);
}
