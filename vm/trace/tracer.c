// The window of steps, its size cap, and what surrounds the steps in the reply.
#include "vm/trace/tracer.h"

#include "vm/trace/formats.h"

#include <assert.h>
#include <sys/mman.h>

#define MAX_TRACE_BYTES (8 * MIB)

enum { SCRATCH_BYTES = 512 * KIB, SHORT_TRACE_BYTES = 128 * KIB, HEAD_BYTES = 256 };

struct Tracer {
    TraceOptions options;
    // Holds one snapshot at a time, most of them within a block that is used again and again.
    Arena scratch;
    char *scratch_block;
    CallHistory history;
    Buffer piece; // one step, or what comes before or after the steps
    // The result's own memory. It starts with room for the head, which is known only at the end.
    char *text;
    size_t size, capacity;
    uint64_t recorded;
    bool is_cut, has_found;
    uint64_t found;
    bool *mentioned_types;
};

void tracer_begin(Checker *checker) {
    Machine *machine = checker->machine;
    Tracer *tracer = ARENA_NEW(&machine->arena, Tracer);
    tracer->options = machine->options.trace;
    tracer->scratch.on_exhausted = &machine->stop;
    tracer->scratch_block = arena_alloc(&machine->arena, SCRATCH_BYTES);
    tracer->text = arena_alloc(&machine->arena, SHORT_TRACE_BYTES);
    tracer->size = HEAD_BYTES;
    tracer->capacity = SHORT_TRACE_BYTES;
    tracer->mentioned_types = ARENA_ARRAY(&machine->arena, bool, checker->module->types.count);
    checker->tracer = tracer;
}

// First touches of small pages would take longer than writing the trace does.
static void append_piece(Checker *checker) {
    Tracer *tracer = checker->tracer;
    Bytes piece = buffer_bytes(&tracer->piece);
    if (tracer->piece.failed)
        longjmp(checker->machine->stop, 1);
    if (piece.size >= tracer->capacity - tracer->size) {
        size_t capacity = align_up(tracer->size + piece.size + MAX_TRACE_BYTES, HUGE_PAGE_BYTES);
        char *block = arena_alloc(&checker->machine->arena, capacity + HUGE_PAGE_BYTES);
        char *text = block + -(uintptr_t)block % HUGE_PAGE_BYTES;
        madvise(text, capacity, MADV_HUGEPAGE);
        tracer->text = memcpy(text, tracer->text, tracer->size);
        tracer->capacity = capacity;
    }
    memcpy(tracer->text + tracer->size, piece.data, piece.size);
    tracer->size += piece.size;
}

static uint64_t next_in_window(const Tracer *tracer, uint64_t number) {
    if (tracer->is_cut || tracer->recorded >= tracer->options.steps)
        return UINT64_MAX;
    return max_u64(number, tracer->options.from);
}

static uint64_t next_to_search(const Tracer *tracer, uint64_t number) {
    if (!tracer->options.search.is_on)
        return UINT64_MAX;
    if (tracer->options.search.is_backward)
        return number <= tracer->options.from ? number : UINT64_MAX;
    return tracer->has_found ? UINT64_MAX : max_u64(number, tracer->options.from);
}

uint64_t tracer_next_wanted(const Checker *checker, uint64_t number) {
    const Tracer *tracer = checker->tracer;
    return tracer ? min_u64(next_in_window(tracer, number), next_to_search(tracer, number))
                  : UINT64_MAX;
}

static bool is_sought(Checker *checker, Step step) {
    const TraceSearch *search = &checker->tracer->options.search;
    for (int i = 0; i < MAX_SOUGHT_LINES && search->lines[i]; i++)
        if (search->lines[i] == step.position.line)
            return true;
    return search->most_frames &&
           count_user_frames(checker, &checker->tracer->history) <= search->most_frames;
}

static void write_step(Checker *checker, Step step, TraceFormat format, Buffer *json) {
    Tracer *tracer = checker->tracer;
    arena_restart_in(&tracer->scratch, tracer->scratch_block, SCRATCH_BYTES);
    Snapshot *snapshot = take_snapshot(checker, &tracer->scratch, &tracer->history, step);
    if (format == TRACE_FORMAT_PYTHONTUTOR)
        write_pythontutor_step(snapshot, json);
    else
        write_cloche_step(snapshot, tracer->mentioned_types, json);
}

static void record(Checker *checker, Step step) {
    Tracer *tracer = checker->tracer;
    buffer_truncate(&tracer->piece, 0);
    put_text(&tracer->piece, tracer->recorded ? "," : "");
    // Set meanwhile, in case memory runs out.
    tracer->is_cut = true;
    write_step(checker, step, tracer->options.format, &tracer->piece);
    // The first step is kept whatever its size, so that going on from a cut always gets further.
    if (tracer->recorded && tracer->size + tracer->piece.size > MAX_TRACE_BYTES)
        return;
    append_piece(checker);
    tracer->is_cut = false;
    tracer->recorded++;
    checker_note_work(checker, 10 * tracer->piece.size);
}

static void visit(Checker *checker, Step step) {
    Tracer *tracer = checker->tracer;
    if (next_to_search(tracer, step.number) == step.number && is_sought(checker, step)) {
        tracer->has_found = true;
        tracer->found = step.number;
    }
    if (next_in_window(tracer, step.number) == step.number)
        record(checker, step);
}

void tracer_record(Checker *checker) {
    visit(checker, paused_step(checker));
}

static void write_paused_step(Checker *checker, void *json) {
    write_step(checker, paused_step(checker), TRACE_FORMAT_CLOCHE, json);
}

void write_current_step(Machine *machine, Buffer *json) {
    if (!checker_attempt(machine->checker, write_paused_step, json))
        json->failed = true;
}

// Whether there is such a step: a fault before any of the user's code has none.
static bool record_fault(Checker *checker) {
    const Frame *frame = user_frame(checker);
    if (checker->machine->result.fault.kind == FAULT_NONE || !frame ||
        frame->routine->function->is_library)
        return false;
    const Function *function = frame->routine->function;
    bool is_blamed = frame == checker->frame && checker->blamed_pc != NO_INDEX;
    Site site = {frame->routine->index, is_blamed ? checker->blamed_pc : frame_pc(frame)};
    Step step = {checker->steps++, STEP_FAULT, site, function->positions.items[site.pc]};
    if (!step.position.line)
        step.position = function->declared;
    visit(checker, step);
    return true;
}

static void write_optional(Buffer *json, const char *key, bool is_present, uint64_t number) {
    buffer_append_text(json, key);
    if (is_present)
        write_integer(json, number);
    else
        buffer_append_text(json, "null");
}

static void write_head(const Checker *checker, bool has_fault, Buffer *json) {
    const Tracer *tracer = checker->tracer;
    uint64_t next = tracer->options.from + tracer->recorded;
    write_field(json, "{\"from\":", tracer->options.from);
    write_field(json, ",\"total_steps\":", checker->steps);
    write_optional(json, ",\"next\":", next < checker->steps, next);
    if (tracer->options.search.is_on)
        write_optional(json, ",\"found\":", tracer->has_found, tracer->found);
    if (tracer->options.format == TRACE_FORMAT_PYTHONTUTOR) {
        put_text(json, ",\"trace\":[");
        return;
    }
    buffer_format(json, ",\"level\":\"%s\",\"cut\":%s",
                  checker->level == TRACE_LINE ? "line" : "instruction",
                  tracer->is_cut ? "true" : "false");
    write_optional(json, ",\"fault_step\":", has_fault, checker->steps - 1);
    put_text(json, ",\"steps\":[");
}

static void write_tail(const Checker *checker, Buffer *json) {
    if (checker->tracer->options.format == TRACE_FORMAT_PYTHONTUTOR) {
        put_text(json, "],\"code\":");
        write_main_source(checker, json);
    } else {
        put_text(json, "],\"types\":");
        write_types(checker, checker->tracer->mentioned_types, json);
    }
    put_text(json, "}");
}

void tracer_finish(Checker *checker) {
    Tracer *tracer = checker->tracer;
    bool has_fault = record_fault(checker);
    buffer_truncate(&tracer->piece, 0);
    write_tail(checker, &tracer->piece);
    append_piece(checker);

    buffer_truncate(&tracer->piece, 0);
    write_head(checker, has_fault, &tracer->piece);
    if (tracer->piece.failed)
        longjmp(checker->machine->stop, 1);
    assert(tracer->piece.size <= HEAD_BYTES);
    size_t start = HEAD_BYTES - tracer->piece.size;
    memcpy(tracer->text + start, tracer->piece.data, tracer->piece.size);
    checker->machine->result.trace_json = (Bytes){tracer->text + start, tracer->size - start};
}

void tracer_release(Checker *checker) {
    if (!checker->tracer)
        return;
    arena_release(&checker->tracer->scratch);
    buffer_free(&checker->tracer->piece);
}
