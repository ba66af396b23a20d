// A step as Python Tutor's viewer expects it from its C back end. Every value is a tagged list with
// its address, and the viewer draws an arrow wherever a pointer's text equals such an address.
#include "base/text.h"
#include "vm/trace/formats.h"
#include "vm/trace/target.h"

#include <inttypes.h>

#define MAX_OUTPUT_SHOWN MIB

typedef struct {
    Snapshot *snapshot;
    Buffer *json;
    // The viewer shows the strings that are pointed at beside the heap.
    VECTOR(const Object *) literals;
} Writer;

static inline __attribute__((always_inline)) void put(const Writer *writer, const char *text) {
    put_text(writer->json, text);
}

static void write_address(const Writer *writer, const char *prefix, uint64_t address) {
    char digits[HEX_BYTES];
    put(writer, prefix);
    put(writer, "\"");
    put(writer, hexadecimal(address, "0123456789ABCDEF", digits));
    put(writer, "\"");
}

static void write_character(const Writer *writer, char character) {
    char escape[] = {'\\', character == '\n' ? 'n' : character == '\t' ? 't' : '0', '\0'};
    if (character == '\0' || character == '\n' || character == '\t')
        write_name(writer->json, "", escape);
    else if (character >= ' ' && character <= '~')
        append_json_string(writer->json, (Bytes){&character, 1});
    else
        buffer_format(writer->json, "%d", character);
}

static void note_literal(Writer *writer, const Target *target) {
    if (!target->is_to_characters || strcmp(target->kind, "literal") != 0 ||
        writer->literals.count == MAX_BLOCKS_SHOWN)
        return;
    for (uint32_t i = 0; i < writer->literals.count; i++)
        if (writer->literals.items[i] == target->object)
            return;
    VECTOR_PUSH(writer->snapshot->arena, &writer->literals, target->object);
}

static void write_scalar(Writer *writer, const Value *value) {
    const DebugType *type = debug_type(writer->snapshot->checker, value->type);
    write_address(writer, "[\"C_DATA\",", value->address);
    write_name(writer->json, ",",
               type->kind == DEBUG_POINTER ? "pointer"
               : value->type == NO_INDEX   ? "unsigned char"
                                           : type->name);
    put(writer, ",");
    if (value->kind == VALUE_POINTER) {
        Target target = find_target(writer->snapshot, value);
        note_literal(writer, &target);
        write_address(writer, "", target.address);
    } else if (value->kind != VALUE_NUMBER) {
        put(writer, value->kind == VALUE_CUT ? "\"...\"" : "\"<UNINITIALIZED>\"");
    } else if (type->kind == DEBUG_CHARACTER) {
        write_character(writer, (char)value->bits->u32);
    } else {
        write_number(writer->json, value);
    }
    put(writer, "]");
}

static void write_value(Writer *writer, const Value *value);

// Whether it is a list of lists that are all shown in full.
static bool is_grid(const Value *list) {
    for (const Value *row = list->first; row; row = row->next)
        if (row->kind != VALUE_LIST || row->omitted || !row->first)
            return false;
    return list->first != NULL;
}

static uint32_t count_parts(const Value *value) {
    uint32_t count = 0;
    for (const Value *part = value->first; part; part = part->next)
        count++;
    return count;
}

static void write_elements(Writer *writer, const Value *list) {
    for (const Value *element = list->first; element; element = element->next) {
        put(writer, ",");
        write_value(writer, element);
    }
}

static void write_list(Writer *writer, const Value *list) {
    if (is_grid(list)) {
        write_address(writer, "[\"C_MULTIDIMENSIONAL_ARRAY\",", list->address);
        buffer_format(writer->json, ",[%u,%u]", count_parts(list), count_parts(list->first));
        for (const Value *row = list->first; row; row = row->next)
            write_elements(writer, row);
    } else {
        write_address(writer, "[\"C_ARRAY\",", list->address);
        write_elements(writer, list);
    }
    put(writer, "]");
}

static void write_record(Writer *writer, const Value *record) {
    write_address(writer, "[\"C_STRUCT\",", record->address);
    write_name(writer->json, ",", debug_type(writer->snapshot->checker, record->type)->name);
    for (const Value *member = record->first; member; member = member->next) {
        write_name(writer->json, ",[", member->member);
        put(writer, ",");
        write_value(writer, member);
        put(writer, "]");
    }
    put(writer, "]");
}

static void write_value(Writer *writer, const Value *value) {
    if (value->kind == VALUE_LIST)
        write_list(writer, value);
    else if (value->kind == VALUE_RECORD)
        write_record(writer, value);
    else
        write_scalar(writer, value);
}

// Variables go by name, so of two with the same one only the inner is shown.
static void write_variables(Writer *writer, const ShownVariables *variables, const char *order_key,
                            const char *values_key) {
    Arena *arena = writer->snapshot->arena;
    Map innermost = {0};
    VECTOR(const char *) names = {0};
    for (uint32_t i = 0; i < variables->count; i++) {
        ShownVariable *shown = &variables->items[i];
        const char *name = shown->variable->name;
        if (!map_get(&innermost, name, strlen(name)))
            VECTOR_PUSH(arena, &names, name);
        map_put(arena, &innermost, name, strlen(name), shown->value);
    }
    buffer_format(writer->json, ",\"%s\":[", order_key);
    for (uint32_t i = 0; i < names.count; i++)
        write_name(writer->json, i ? "," : "", names.items[i]);
    buffer_format(writer->json, "],\"%s\":{", values_key);
    for (uint32_t i = 0; i < names.count; i++) {
        write_name(writer->json, i ? "," : "", names.items[i]);
        put(writer, ":");
        write_value(writer, map_get(&innermost, names.items[i], strlen(names.items[i])));
    }
    put(writer, "}");
}

static void write_frame(Writer *writer, const ShownFrame *shown, bool is_innermost) {
    const char *name = shown->frame->routine->function->name;
    write_name(writer->json, "{\"func_name\":", name);
    write_address(writer, ",\"frame_id\":", shown->frame->sp);
    write_name(writer->json, ",\"unique_hash\":",
               arena_format(writer->snapshot->arena, "%.200s_0x%X", name, shown->frame->sp));
    write_field(writer->json, ",\"line\":", shown->position.line);
    buffer_format(writer->json,
                  ",\"is_highlighted\":%s,\"is_parent\":false,\"is_zombie\":false,"
                  "\"parent_frame_id_list\":[]",
                  is_innermost ? "true" : "false");
    write_variables(writer, &shown->variables, "ordered_varnames", "encoded_locals");
    put(writer, "}");
}

static void write_literal(Writer *writer, const Object *literal) {
    uint32_t address = object_address(literal);
    const char *bytes = memory_at(&writer->snapshot->checker->machine->memory, address);
    for (uint32_t i = 0; i < min_u64(literal->size, MAX_ELEMENTS_SHOWN); i++) {
        write_address(writer, ",[\"C_DATA\",", address + i);
        put(writer, ",\"char\",");
        write_character(writer, bytes[i]);
        put(writer, "]");
    }
}

static void begin_heap_entry(const Writer *writer, bool is_first, const Object *object) {
    write_address(writer, is_first ? "" : ",", object_address(object));
    write_address(writer, ":[\"C_ARRAY\",", object_address(object));
}

static void write_heap(Writer *writer) {
    const Snapshot *snapshot = writer->snapshot;
    put(writer, ",\"heap\":{");
    for (uint32_t i = 0; i < snapshot->blocks.count; i++) {
        const Block *block = snapshot->blocks.items[i];
        begin_heap_entry(writer, i == 0, block->object);
        write_elements(writer, block->is_list ? block->value : &(Value){.first = block->value});
        put(writer, "]");
    }
    for (uint32_t i = 0; i < writer->literals.count; i++) {
        begin_heap_entry(writer, i + snapshot->blocks.count == 0, writer->literals.items[i]);
        write_literal(writer, writer->literals.items[i]);
        put(writer, "]");
    }
    put(writer, "}");
}

void write_pythontutor_step(Snapshot *snapshot, Buffer *json) {
    static const char *const events[] = {"call", "step_line", "return", "step_line", "exception"};
    Writer writer = {.snapshot = snapshot, .json = json};
    const ShownFrame *innermost = &snapshot->frames.items[snapshot->frames.count - 1];
    write_name(json, "{\"event\":", events[snapshot->step.event]);
    if (snapshot->step.event == STEP_FAULT) {
        put(&writer, ",\"exception_msg\":");
        append_json_string(json, bytes_of(snapshot->checker->machine->result.fault.message));
    }
    write_field(json, ",\"line\":", snapshot->step.position.line);
    write_name(json, ",\"func_name\":", innermost->frame->routine->function->name);
    put(&writer, ",\"stdout\":");
    append_json_string(
        json, (Bytes){snapshot->output.data, min_u64(snapshot->output.size, MAX_OUTPUT_SHOWN)});
    write_variables(&writer, &snapshot->globals, "ordered_globals", "globals");
    put(&writer, ",\"stack_to_render\":[");
    for (const ShownFrame *frame = snapshot->frames.items; frame <= innermost; frame++) {
        write_frame(&writer, frame, frame == innermost);
        put(&writer, frame == innermost ? "]" : ",");
    }
    write_heap(&writer);
    put(&writer, "}");
}

// The viewer has one file: the one with `main`, or else the first.
static Bytes main_source(const Module *module) {
    uint32_t file = 0;
    for (uint32_t i = 0; i < module->functions.count; i++)
        if (strcmp(module->functions.items[i].name, "main") == 0)
            file = module->functions.items[i].declared.file;
    return file < module->files.count ? module->files.items[file].text : (Bytes){"", 0};
}

void write_main_source(const Checker *checker, Buffer *json) {
    append_json_string(json, main_source(checker->module));
}
