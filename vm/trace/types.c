// The trace's table of the types that its steps mention.
#include "vm/trace/formats.h"

#include <inttypes.h>

// Types past this are left out, since a viewer can do without them.
#define MAX_TABLE_BYTES (2 * MIB)

typedef struct {
    const Checker *checker;
    bool *mentioned;
    VECTOR(uint32_t) queue;
    Buffer *json;
} Table;

static void mention(Table *table, const char *prefix, uint32_t type) {
    write_field(table->json, prefix, type);
    if (!table->mentioned[type])
        VECTOR_PUSH(&table->checker->machine->arena, &table->queue, type);
    table->mentioned[type] = true;
}

static void write_members(Table *table, const DebugType *type) {
    Buffer *json = table->json;
    buffer_append_text(json, type->kind == DEBUG_ENUM ? ",\"enumerators\":[" : ",\"members\":[");
    for (uint32_t i = 0; i < type->members.count && json->size < MAX_TABLE_BYTES; i++) {
        const DebugMember *member = &type->members.items[i];
        write_name(json, i ? ",{\"name\":" : "{\"name\":", member->name);
        if (type->kind == DEBUG_ENUM) {
            buffer_format(json, ",\"value\":%" PRId64, member->offset);
        } else {
            mention(table, ",\"type_id\":", member->type);
            write_field(json, ",\"offset\":", member->offset);
        }
        if (member->bit_width)
            write_field(json, ",\"bits\":", member->bit_width);
        buffer_append_byte(json, '}');
    }
    buffer_append_byte(json, ']');
}

static void write_type(Table *table, const DebugType *type) {
    static const char *const kinds[DEBUG_KIND_COUNT] = {"void",  "number",  "character", "boolean",
                                                        "enum",  "pointer", "array",     "struct",
                                                        "union", "function"};
    write_name(table->json, "\":{\"kind\":", kinds[type->kind]);
    write_name(table->json, ",\"name\":", type->name);
    write_field(table->json, ",\"size\":", type->size);
    if ((type->kind == DEBUG_POINTER || type->kind == DEBUG_ARRAY) && type->target != NO_INDEX)
        mention(table, ",\"target\":", type->target);
    if (is_record(type) || type->kind == DEBUG_ENUM)
        write_members(table, type);
    buffer_append_byte(table->json, '}');
}

void write_types(const Checker *checker, bool *mentioned_types, Buffer *json) {
    Table table = {.checker = checker, .mentioned = mentioned_types, .json = json};
    for (uint32_t i = 0; i < checker->module->types.count; i++)
        if (mentioned_types[i])
            VECTOR_PUSH(&checker->machine->arena, &table.queue, i);
    buffer_append_byte(json, '{');
    for (uint32_t i = 0; i < table.queue.count && json->size < MAX_TABLE_BYTES; i++) {
        write_field(json, i ? ",\"" : "\"", table.queue.items[i]);
        write_type(&table, debug_type(checker, table.queue.items[i]));
    }
    buffer_append_byte(json, '}');
}
