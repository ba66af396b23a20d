// A step in cloche's own format, as docs/tracing.md has it.
#include "base/text.h"
#include "vm/listing.h"
#include "vm/trace/formats.h"
#include "vm/trace/target.h"

#include <inttypes.h>

typedef struct {
    Snapshot *snapshot;
    Checker *checker;
    bool *mentioned_types;
    Buffer *json;
} Writer;

static inline __attribute__((always_inline)) void put(const Writer *writer, const char *text) {
    put_text(writer->json, text);
}

static void write_type_id(const Writer *writer, const char *prefix, uint32_t type) {
    if (type == NO_INDEX) {
        put(writer, prefix);
        put(writer, "null");
        return;
    }
    writer->mentioned_types[type] = true;
    write_field(writer->json, prefix, type);
}

static void write_place(const Writer *writer, const Target *target) {
    Buffer *json = writer->json;
    write_name(json, "{\"kind\":", target->kind);
    if (target->name)
        write_name(json, ",\"name\":", target->name);
    write_field(json, ",\"address\":", target->start);
    write_field(json, ",\"offset\":", target->address - target->start);
    put(writer, ",\"path\":[");
    for (uint32_t i = 0; i < target->path.count; i++) {
        const PathStep *step = &target->path.steps[i];
        if (step->member)
            write_name(json, i ? "," : "", step->member);
        else
            write_field(json, i ? "," : "", step->index);
    }
    put(writer, "]}");
}

static void write_pointer(const Writer *writer, const Value *pointer) {
    static const char *const states[] = {"null", "valid", "past_end", "dangling", "invalid"};
    Target target = find_target(writer->snapshot, pointer);
    write_field(writer->json, "{\"@kind\":\"pointer\",\"address\":", target.address);
    write_name(writer->json, ",\"state\":", states[target.state]);
    write_name(writer->json, ",\"text\":", target.text);
    put(writer, ",\"target\":");
    if (target.kind)
        write_place(writer, &target);
    else
        put(writer, "null");
    if (target.is_to_characters) {
        put(writer, ",\"string\":");
        append_json_string(writer->json,
                           read_string(writer->snapshot, target.object, target.address));
    }
    put(writer, "}");
}

static void write_cut(const Writer *writer, uint32_t omitted) {
    write_field(writer->json, "{\"@kind\":\"cut\",\"omitted\":", omitted);
    put(writer, "}");
}

static void write_value(const Writer *writer, const Value *value);

static void write_parts(const Writer *writer, const Value *value) {
    bool is_list = value->kind == VALUE_LIST;
    put_bytes(writer->json, is_list ? "[" : "{", 1);
    for (const Value *part = value->first; part; part = part->next) {
        if (!is_list) {
            write_name(writer->json, "", part->member);
            put(writer, ":");
        }
        write_value(writer, part);
        if (part->next || value->omitted)
            put(writer, ",");
    }
    if (value->omitted)
        write_cut(writer, value->omitted);
    put_bytes(writer->json, is_list ? "]" : "}", 1);
}

static void write_value(const Writer *writer, const Value *value) {
    switch (value->kind) {
    case VALUE_UNSET:
        put(writer, "null");
        break;
    case VALUE_NUMBER:
        write_number(writer->json, value);
        break;
    case VALUE_POINTER:
        write_pointer(writer, value);
        break;
    case VALUE_CUT:
        write_cut(writer, value->omitted);
        break;
    default:
        write_parts(writer, value);
    }
}

// The value, and its text if it is a list of characters.
static void write_contents(const Writer *writer, const Value *value) {
    put(writer, ",\"value\":");
    write_value(writer, value);
    if (value->kind != VALUE_LIST || !value->first ||
        debug_type(writer->checker, value->first->type)->kind != DEBUG_CHARACTER)
        return;
    char text[MAX_ELEMENTS_SHOWN];
    size_t size = 0;
    for (const Value *part = value->first;
         part && part->kind == VALUE_NUMBER && (char)part->bits->u32; part = part->next)
        text[size++] = (char)part->bits->u32;
    put(writer, ",\"text\":");
    append_json_string(writer->json, (Bytes){text, size});
}

static void write_variables(const Writer *writer, const ShownVariables *variables,
                            bool is_in_frame) {
    put(writer, "[");
    for (uint32_t i = 0; i < variables->count; i++) {
        const Variable *variable = variables->items[i].variable;
        write_name(writer->json, i ? ",{\"name\":" : "{\"name\":", variable->name);
        write_name(writer->json, ",\"type\":", debug_type(writer->checker, variable->type)->name);
        write_type_id(writer, ",\"type_id\":", variable->type);
        write_field(writer->json, ",\"address\":", variables->items[i].value->address);
        write_contents(writer, variables->items[i].value);
        if (variable->is_parameter)
            put(writer, ",\"parameter\":true");
        if (is_in_frame && variable->storage == STORAGE_GLOBAL)
            put(writer, ",\"static\":true");
        put(writer, "}");
    }
    put(writer, "]");
}

static void write_position(const Writer *writer, Position position) {
    write_name(writer->json, ",\"file\":", file_name(writer->checker, position));
    write_field(writer->json, ",\"line\":", position.line);
}

static void write_frames(const Writer *writer) {
    const Snapshot *snapshot = writer->snapshot;
    put(writer, ",\"frames\":[");
    for (uint32_t i = 0; i < snapshot->frames.count; i++) {
        const ShownFrame *frame = &snapshot->frames.items[i];
        write_name(writer->json,
                   i ? ",{\"function\":" : "{\"function\":", frame->frame->routine->function->name);
        write_position(writer, frame->position);
        write_field(writer->json, ",\"depth\":", frame->depth);
        put(writer, ",\"variables\":");
        write_variables(writer, &frame->variables, true);
        put(writer, "}");
    }
    put(writer, "]");
    if (snapshot->frames_cut)
        write_field(writer->json, ",\"frames_cut\":", snapshot->frames_cut);
}

// "int[3]" and 2 give "int[2][3]", and "int (*)(void)" gives "int (*[2])(void)".
static const char *array_type_name(Arena *arena, const char *element, uint64_t length) {
    const char *pointer = strstr(element, "(*");
    int split =
        (int)(pointer ? pointer - element + 1 + strspn(pointer + 1, "*") : strcspn(element, "["));
    return arena_format(arena, "%.*s[%" PRIu64 "]%s", split, element, length, element + split);
}

static void write_block(const Writer *writer, const Block *block) {
    Buffer *json = writer->json;
    const Object *object = block->object;
    uint64_t length = object->size / block->element_size;
    const char *type =
        block->type == NO_INDEX ? "unsigned char" : debug_type(writer->checker, block->type)->name;
    write_field(json, "{\"address\":", object_address(object));
    write_field(json, ",\"size\":", object->size);
    write_name(json, ",\"type\":",
               block->is_list ? array_type_name(writer->snapshot->arena, type, length) : type);
    write_type_id(writer, ",\"type_id\":", block->type);
    if (block->is_list)
        write_field(json, ",\"length\":", length);
    write_position(writer, position_at(writer->checker, object->origin));
    put(writer, block->is_leaked ? ",\"leaked\":true" : ",\"leaked\":false");
    write_contents(writer, block->value);
    put(writer, "}");
}

static void write_heap(const Writer *writer) {
    const Snapshot *snapshot = writer->snapshot;
    put(writer, ",\"heap\":[");
    for (uint32_t i = 0; i < snapshot->blocks.count; i++) {
        put(writer, i ? "," : "");
        write_block(writer, snapshot->blocks.items[i]);
    }
    put(writer, "]");
    uint32_t hidden = writer->checker->objects.live_blocks - snapshot->blocks.count;
    if (hidden)
        write_field(writer->json, ",\"heap_cut\":", hidden);
}

static void write_instruction(const Writer *writer) {
    const Checker *checker = writer->checker;
    Site site = writer->snapshot->step.site;
    const VerifiedFunction *verified = &checker->program->functions[site.function];
    write_field(writer->json, ",\"pc\":", verified->first_address + site.pc);
    Buffer text = {0};
    write_mnemonic(&verified->function->code.items[site.pc], &text);
    write_name(writer->json, ",\"op\":", buffer_bytes(&text).data);
    buffer_truncate(&text, 0);
    write_operands(checker->program, site.function, site.pc, &text);
    write_name(writer->json, ",\"operands\":", buffer_bytes(&text).data);
    buffer_free(&text);
    put(writer, ",\"stack\":");
    write_value(writer, writer->snapshot->operands);
    write_field(writer->json, ",\"line_step\":", checker->line_steps - (checker->line_steps > 0));
}

static void write_event(const Writer *writer) {
    static const char *const events[] = {"call", "line", "return", "instruction", "fault"};
    const Snapshot *snapshot = writer->snapshot;
    write_name(writer->json, ",\"event\":", events[snapshot->step.event]);
    if (snapshot->operands)
        write_instruction(writer);
    if (snapshot->return_value) {
        put(writer, ",\"return_value\":");
        write_value(writer, snapshot->return_value);
        if (snapshot->return_value->type != NO_INDEX)
            write_type_id(writer, ",\"return_type_id\":", snapshot->return_value->type);
    }
    if (snapshot->step.event == STEP_FAULT) {
        const Fault *fault = &writer->checker->machine->result.fault;
        write_name(writer->json, ",\"fault\":{\"kind\":", fault_kind_name(fault->kind));
        put(writer, ",\"message\":");
        append_json_string(writer->json, bytes_of(fault->message));
        put(writer, "}");
    }
}

void write_cloche_step(Snapshot *snapshot, bool *mentioned_types, Buffer *json) {
    const Writer writer = {snapshot, snapshot->checker, mentioned_types, json};
    write_field(json, "{\"step\":", snapshot->step.number);
    write_event(&writer);
    write_position(&writer, snapshot->step.position);
    write_field(json, ",\"column\":", snapshot->step.position.column);
    write_field(json, ",\"cycles\":", snapshot->cycles);
    write_field(json, ",\"stdout_length\":", snapshot->output.size);
    write_frames(&writer);
    put(&writer, ",\"globals\":");
    write_variables(&writer, &snapshot->globals, false);
    write_heap(&writer);
    put(&writer, "}");
}
