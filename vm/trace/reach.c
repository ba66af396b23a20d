// Which blocks no pointer leads to. What is shown may be cut, and pointers hide in `void *` blocks
// and integers, so this looks at every word, as a conservative collector does.
#include "vm/trace/snapshot.h"

// With more than this to search, no block is called leaked.
enum { MAX_WORDS_SEARCHED = 1 << 16, WORDS_PER_BLOCK = 8 };

typedef struct {
    Checker *checker;
    Arena *arena;
    Map reached;
    VECTOR(const Object *) pending;
    int64_t words_left;
} Search;

static void follow(Search *search, uint64_t word) {
    const Object *object = word ? whole_object(search->checker, word) : NULL;
    if (!object || !object->is_alive || object->kind != OBJECT_HEAP ||
        map_get(&search->reached, &object->pointer, sizeof word))
        return;
    search->words_left -= WORDS_PER_BLOCK;
    map_put(search->arena, &search->reached, &object->pointer, sizeof word, search);
    VECTOR_PUSH(search->arena, &search->pending, object);
}

static void search_object(Search *search, const Object *object) {
    uint32_t words = object->ready_bytes / sizeof(uint64_t);
    search->words_left -= words + 1;
    for (uint32_t i = 0; i < words && search->words_left >= 0; i++) {
        uint32_t address = object_address(object) + i * sizeof(uint64_t);
        uint64_t word;
        memcpy(&word, memory_at(&search->checker->machine->memory, address), sizeof word);
        if (word && bytes_are_set(search->checker, object, address, sizeof word))
            follow(search, word);
    }
}

// Big tables of small numbers are common, and hold no pointers.
static bool is_narrow_numbers(const Checker *checker, const Variable *variable) {
    const DebugType *type = debug_type(checker, variable ? variable->type : NO_INDEX);
    for (int depth = 0; depth < MAX_TYPE_DEPTH && type->kind == DEBUG_ARRAY; depth++)
        type = debug_type(checker, type->target);
    return type->kind == DEBUG_NUMBER && (type->size < 8 || scalar_is_float(type->scalar));
}

static void search_globals(Search *search) {
    Checker *checker = search->checker;
    for (uint32_t i = 0; i < checker->module->globals.count && search->words_left >= 0; i++)
        if (!checker->module->globals.items[i].is_read_only &&
            !is_narrow_numbers(checker, global_variable(checker, i)))
            search_object(search, tagged_object(checker, checker->global_pointers[i]));
    checker->work += checker->module->globals.count;
}

static void search_cells(Search *search, const Cell *cells, uint32_t count) {
    search->words_left -= count;
    for (uint32_t i = 0; i < count; i++)
        if (!cells[i].unset)
            follow(search, cells[i].value.u64);
}

// A caller's arguments have gone to its callee.
static uint32_t operands_in_use(const Checker *checker, const Frame *frame) {
    uint32_t slots = frame->routine->verified->stacks[frame_pc(frame)]->slots;
    if (frame == checker->frame)
        return slots;
    uint32_t taken =
        frame[1].routine->parameter_cells + (frame->action->kind == ACTION_CALL_INDIRECT);
    return slots - min_u64(slots, taken);
}

static void search_frame(Search *search, const Frame *frame) {
    const Routine *routine = frame->routine;
    const Function *function = routine->function;
    if (function->is_library || !function->variables.count)
        search_cells(search, frame->cells, routine->first_object_cell);
    search->words_left -= function->variables.count + function->objects.count + 1;
    for (uint32_t i = 0; i < function->variables.count; i++) {
        const Variable *variable = &function->variables.items[i];
        if (variable->storage == STORAGE_LOCAL &&
            (variable->is_parameter || is_in_scope(variable, frame_pc(frame))))
            search_cells(search, &frame->cells[routine->local_cells[variable->index]], 1);
    }
    for (uint32_t i = routine->first_object_cell; i < routine->first_operand_cell; i++)
        if (frame->cells[i].value.u64)
            search_object(search, tagged_object(search->checker, frame->cells[i].value.u64));
    search_cells(search, frame->cells + routine->first_operand_cell,
                 operands_in_use(search->checker, frame));
}

void mark_leaks(Snapshot *snapshot, uint32_t first) {
    Checker *checker = snapshot->checker;
    Search search = {
        .checker = checker, .arena = snapshot->arena, .words_left = MAX_WORDS_SEARCHED};
    search_globals(&search);
    for (const Frame *frame = first_frame(checker);
         frame <= checker->frame && search.words_left >= 0; frame++)
        search_frame(&search, frame);
    const LargeChunk *chunks = (const LargeChunk *)checker->chunks.start;
    for (uint32_t i = 0; i < checker->chunk_count && search.words_left >= 0; i++)
        search_object(&search, &checker->objects.records[chunks[i].object]);
    while (search.pending.count && search.words_left >= 0)
        search_object(&search, search.pending.items[--search.pending.count]);

    checker->work += 4 * (MAX_WORDS_SEARCHED - search.words_left);
    for (uint32_t i = first; i < snapshot->blocks.count && search.words_left >= 0; i++) {
        Block *block = snapshot->blocks.items[i];
        block->is_leaked = !map_get(&search.reached, &block->object->pointer, sizeof(uint64_t));
    }
}
