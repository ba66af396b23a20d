// Works out what every engine has to agree on: blocks' cycles, frames, and globals' addresses.
#include "vm/memory.h"
#include "vm/verify/verifier.h"

enum {
    STACK_ALIGNMENT = 16,
    RETURN_ADDRESS_BYTES = 8,
    OPERAND_BYTES = 4,
    BYTES_CLEARED_PER_CYCLE = 16,
    CACHE_LINE_BYTES = 64,
    // An index of -1 into the first variable goes unnoticed natively too.
    DATA_LEAD_BYTES = 256,
    // More writable data than this starts on a huge page, which is one fault instead of many.
    SMALL_DATA_BYTES = 128 * KIB,
};

// Beyond every limit, and far from overflowing when added up.
#define TOO_LARGE (4 * GIB)

void price_blocks(Verifier *verifier, VerifiedFunction *verified) {
    const Function *function = verified->function;
    uint32_t count = function->code.count;
    int64_t *cycles = ARENA_ARRAY(verifier->arena, int64_t, count + 1);
    for (uint32_t pc = 1; pc < count; pc++)
        cycles[pc] = NOT_A_BLOCK;
    for (uint32_t pc = 0; pc < count; pc++) {
        const Instruction *instruction = &function->code.items[pc];
        bool has_target = opcode_info[instruction->op].operands == OPERANDS_TARGET;
        if (has_target)
            cycles[instruction->a] = 0;
        if (instruction->op == OP_SWITCH) {
            const SwitchTable *table = &function->switches.items[instruction->a];
            for (uint32_t i = 0; i < table->cases.count; i++)
                cycles[table->cases.items[i].target] = 0;
            cycles[table->default_target] = 0;
        }
        if (has_target || instruction->op == OP_SETJMP || !opcode_falls_through(instruction->op))
            cycles[pc + 1] = 0;
    }
    for (uint32_t pc = 0, start = 0; pc < count; pc++) {
        if (cycles[pc] != NOT_A_BLOCK)
            start = pc;
        cycles[start] += (int64_t)instruction_cycles(&function->code.items[pc], pc);
    }
    verified->block_cycles = cycles;
}

void lay_out_frame(Verifier *verifier, VerifiedFunction *verified) {
    const Function *function = verified->function;
    ObjectPlace *places = ARENA_ARRAY(verifier->arena, ObjectPlace, function->objects.count);
    uint64_t ends[2] = {0, 0}; // of the frame and of the large area
    uint32_t alignments[2] = {STACK_ALIGNMENT, STACK_ALIGNMENT};
    for (uint32_t i = 0; i < function->objects.count; i++) {
        const FrameObject *object = &function->objects.items[i];
        bool is_large = object->size > LARGEST_CLEARED_OBJECT;
        uint64_t offset = align_up(ends[is_large], object->alignment);
        places[i] = (ObjectPlace){(uint32_t)offset, is_large};
        // A frame past the largest stack overflows at its first call, so its offsets are unused.
        ends[is_large] = min_u64(offset + max_u64(object->size, 1), MAX_STACK_BYTES + 1);
        alignments[is_large] = max_u64(alignments[is_large], object->alignment);
    }
    uint32_t local_bytes = 0;
    for (uint32_t i = 0; i < function->locals.count; i++)
        local_bytes += scalar_info[function->locals.items[i]].size;

    verified->objects = places;
    verified->frame_bytes = align_up(ends[false], STACK_ALIGNMENT);
    verified->frame_alignment = alignments[false];
    verified->large_bytes = align_up(ends[true], STACK_ALIGNMENT);
    verified->large_alignment = alignments[true];
    uint32_t hidden_bytes =
        RETURN_ADDRESS_BYTES + local_bytes + OPERAND_BYTES * verified->max_stack_slots;
    verified->stack_bytes = verified->frame_bytes + verified->frame_alignment - STACK_ALIGNMENT +
                            align_up(hidden_bytes, STACK_ALIGNMENT);
    verified->entry_cycles = (verified->frame_bytes + local_bytes) / BYTES_CLEARED_PER_CYCLE;
}

// Returns where the globals end.
static uint64_t place_globals(const Module *module, bool read_only, uint64_t end,
                              uint32_t *addresses) {
    for (uint32_t i = 0; i < module->globals.count; i++) {
        const Global *global = &module->globals.items[i];
        if (global->is_read_only != read_only)
            continue;
        bool spans_lines = !read_only && global->size >= CACHE_LINE_BYTES;
        end = align_up(end, max_u64(global->alignment, spans_lines ? CACHE_LINE_BYTES : 1));
        addresses[i] = (uint32_t)end;
        end += min_u64(max_u64(global->size, 1), TOO_LARGE);
    }
    return end;
}

void lay_out_globals(Verifier *verifier) {
    const Module *module = verifier->module;
    Program *program = verifier->program;
    uint32_t *addresses = ARENA_ARRAY(verifier->arena, uint32_t, module->globals.count);
    uint64_t constants_end = place_globals(module, true, STATIC_BASE, addresses);
    uint64_t data_bytes = place_globals(module, false, 0, addresses);
    program->data_start =
        align_up(constants_end + 1, data_bytes > SMALL_DATA_BYTES ? HUGE_PAGE_BYTES : PAGE_BYTES);
    program->data_end =
        place_globals(module, false, program->data_start + DATA_LEAD_BYTES, addresses);
    program->static_bytes = constants_end - STATIC_BASE + data_bytes;
    program->global_addresses = addresses;
}
