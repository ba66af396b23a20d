// Sums over a frame's callers, worked out once in its life.
#include "vm/trace/history.h"

static const uint64_t *cycles_to_block_end(Checker *checker, CallHistory *history,
                                           const Routine *routine) {
    Arena *arena = &checker->machine->arena;
    if (!history->cycles_to_block_end)
        history->cycles_to_block_end =
            ARENA_ARRAY(arena, uint64_t *, checker->module->functions.count);
    uint64_t **cycles = &history->cycles_to_block_end[routine->index];
    if (*cycles)
        return *cycles;
    uint32_t count = routine->function->code.count;
    *cycles = ARENA_ARRAY(arena, uint64_t, count);
    for (uint32_t pc = count; pc-- > 0;) {
        bool runs_on = pc + 1 < count && routine->verified->block_cycles[pc + 1] == NOT_A_BLOCK;
        (*cycles)[pc] = instruction_cycles(&routine->function->code.items[pc], pc) +
                        (runs_on ? (*cycles)[pc + 1] : 0);
    }
    return *cycles;
}

static Ancestry ancestry_above(Checker *checker, CallHistory *history, uint32_t number) {
    const Frame *caller = first_frame(checker) + number;
    Ancestry ancestry = history->frames.items[number];
    uint32_t pc = frame_pc(caller);
    ancestry.cycles_ahead += cycles_to_block_end(checker, history, caller->routine)[pc] -
                             instruction_cycles(frame_instruction(caller), pc);
    if (is_users_frame(caller)) {
        ancestry.depth++;
        ancestry.user_caller = number;
    }
    return ancestry;
}

void update_history(Checker *checker, CallHistory *history) {
    Frame *frames = first_frame(checker);
    uint32_t count = checker->frame - frames + 1, known = count;
    while (known && !frames[known - 1].is_traced)
        known--;
    history->frames.count = known;
    for (uint32_t i = known; i < count; i++) {
        VECTOR_PUSH(&checker->machine->arena, &history->frames,
                    i ? ancestry_above(checker, history, i - 1)
                      : (Ancestry){.user_caller = NO_INDEX});
        frames[i].is_traced = true;
    }
}

uint64_t cycles_so_far(Checker *checker, CallHistory *history, Step step) {
    const Machine *machine = checker->machine;
    if (step.event == STEP_FAULT)
        return machine->result.cycles;
    const Routine *routine = checker->frame->routine;
    uint64_t ahead = history->frames.items[history->frames.count - 1].cycles_ahead;
    if (step.event != STEP_CALL || routine->verified->block_cycles[step.site.pc] == NOT_A_BLOCK)
        ahead += cycles_to_block_end(checker, history, routine)[step.site.pc];
    return machine_cycles(machine) - ahead;
}

uint32_t count_user_frames(Checker *checker, CallHistory *history) {
    update_history(checker, history);
    return history->frames.items[history->frames.count - 1].depth + is_users_frame(checker->frame);
}
