// Reads and writes bytecode files. One description of each structure serves both directions.
// Users store these files: any change to the layout needs a new version, and the old ones stay.
#include "vm/module_file.h"

#include <stdio.h>

#define MAGIC "\177CLOCHE\n"

typedef struct {
    char magic[8];
    uint32_t version, checksum; // little-endian, like every host we run on
    uint64_t body_size;
} FileHeader;

enum { FORMAT_VERSION = 1 };

typedef struct {
    Buffer *output; // NULL when reading
    Arena *arena;
    Bytes input;
    size_t offset;
    ModuleFileError *error;
    bool has_failed; // then every number reads as 0
} Codec;

static uint32_t fnv1a(const char *bytes, size_t size) {
    uint32_t hash = 0x811c9dc5;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 0x01000193;
    return hash;
}

static PRINTF_LIKE(2) void fail(Codec *codec, const char *format, ...) {
    if (codec->has_failed)
        return;
    codec->has_failed = true;
    codec->error->offset = codec->offset;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(codec->error->message, sizeof codec->error->message, format, arguments);
    va_end(arguments);
}

// Writes `value`, or returns what was read, as unsigned LEB128.
static uint64_t number(Codec *codec, uint64_t value, uint64_t max) {
    if (codec->output) {
        for (; value >= 0x80; value >>= 7)
            buffer_append_byte(codec->output, (char)(value | 0x80));
        buffer_append_byte(codec->output, (char)value);
        return 0;
    }
    value = 0;
    for (unsigned shift = 0; !codec->has_failed; shift += 7) {
        if (codec->offset == codec->input.size) {
            fail(codec, "the module ends too early");
            break;
        }
        unsigned char byte = codec->input.data[codec->offset++];
        value |= (uint64_t)(byte & 0x7f) << shift;
        if (value > max || (shift == 63 && byte > 1))
            fail(codec, "a number is too large for its place");
        else if (byte < 0x80)
            return value;
    }
    return 0;
}

// A module that is being written may be shared, so these store only when reading.
#define TRANSFER_UP_TO(codec, field, max)                       \
    do {                                                        \
        uint64_t read_ = number(codec, (uint64_t)(field), max); \
        if (!(codec)->output)                                   \
            (field) = (__typeof__(field))read_;                 \
    } while (0)
#define TRANSFER(codec, field) TRANSFER_UP_TO(codec, field, UINT64_MAX >> (64 - 8 * sizeof(field)))
#define TRANSFER_FLAG(codec, field) TRANSFER_UP_TO(codec, field, 1)

// Items are added as they are read, so a false count costs no memory.
#define TRANSFER_VECTOR(codec, vector, transfer_item)                                       \
    do {                                                                                    \
        uint64_t count_ = number(codec, (vector).count, UINT32_MAX);                        \
        for (uint32_t i_ = 0; i_ < max_u64(count_, (vector).count) && !(codec)->has_failed; \
             i_++) {                                                                        \
            if (!(codec)->output)                                                           \
                VECTOR_PUSH((codec)->arena, &(vector), (__typeof__(*(vector).items)){0});   \
            transfer_item(codec, &(vector).items[i_]);                                      \
        }                                                                                   \
    } while (0)

static void transfer_signed(Codec *codec, int64_t *value) {
    uint64_t zigzag = number(codec, (uint64_t)*value << 1 ^ (uint64_t)(*value >> 63), UINT64_MAX);
    if (!codec->output)
        *value = (int64_t)(zigzag >> 1 ^ -(zigzag & 1));
}

static void transfer_bytes(Codec *codec, Bytes *bytes) {
    size_t size = number(codec, bytes->size, UINT32_MAX);
    if (codec->output) {
        buffer_append(codec->output, bytes->data, bytes->size);
        return;
    }
    if (size > codec->input.size - codec->offset) {
        fail(codec, "the module ends too early");
        size = 0;
    }
    *bytes = (Bytes){arena_copy(codec->arena, codec->input.data + codec->offset, size), size};
    codec->offset += size;
}

static void transfer_name(Codec *codec, const char **name) {
    Bytes bytes = {*name, codec->output ? strlen(*name) : 0};
    transfer_bytes(codec, &bytes);
    if (codec->output)
        return;
    if (strlen(bytes.data) != bytes.size)
        fail(codec, "a name holds a NUL");
    *name = bytes.data;
}

static void transfer_scalar(Codec *codec, Scalar *type) {
    TRANSFER_UP_TO(codec, *type, SCALAR_COUNT - 1);
}

static void transfer_position(Codec *codec, Position *position) {
    TRANSFER(codec, position->file);
    TRANSFER(codec, position->line);
    TRANSFER(codec, position->column);
}

static void transfer_file(Codec *codec, ModuleFile *file) {
    transfer_name(codec, &file->name);
    transfer_bytes(codec, &file->text);
}

static void transfer_signature(Codec *codec, Signature *signature) {
    transfer_scalar(codec, &signature->result);
    TRANSFER_VECTOR(codec, signature->parameters, transfer_scalar);
}

static void transfer_member(Codec *codec, DebugMember *member) {
    transfer_name(codec, &member->name);
    TRANSFER(codec, member->type);
    transfer_signed(codec, &member->offset);
    TRANSFER(codec, member->bit_offset);
    TRANSFER(codec, member->bit_width);
}

static void transfer_type(Codec *codec, DebugType *type) {
    TRANSFER_UP_TO(codec, type->kind, DEBUG_KIND_COUNT - 1);
    transfer_name(codec, &type->name);
    transfer_scalar(codec, &type->scalar);
    TRANSFER(codec, type->size);
    TRANSFER(codec, type->target);
    TRANSFER_UP_TO(codec, type->length_kind, LENGTH_KIND_COUNT - 1);
    TRANSFER(codec, type->length);
    TRANSFER_VECTOR(codec, type->members, transfer_member);
}

static void transfer_variable(Codec *codec, Variable *variable) {
    transfer_name(codec, &variable->name);
    TRANSFER(codec, variable->type);
    TRANSFER_UP_TO(codec, variable->storage, STORAGE_COUNT - 1);
    TRANSFER(codec, variable->index);
    transfer_position(codec, &variable->declared);
    TRANSFER(codec, variable->scope_start);
    TRANSFER(codec, variable->scope_end);
    TRANSFER_FLAG(codec, variable->is_parameter);
}

static void transfer_object(Codec *codec, FrameObject *object) {
    TRANSFER(codec, object->size);
    TRANSFER(codec, object->alignment);
}

static void transfer_instruction(Codec *codec, Instruction *instruction) {
    TRANSFER(codec, instruction->op);
    if (instruction->op >= OPCODE_COUNT) {
        fail(codec, "opcode %u does not exist", instruction->op);
        return;
    }
    const OpcodeInfo *info = &opcode_info[instruction->op];
    TRANSFER(codec, instruction->flags);
    if (info->types != TYPES_NONE)
        TRANSFER(codec, instruction->type);
    if (info->operands != OPERANDS_NONE)
        TRANSFER(codec, instruction->a);
    if (operands_use_b(info->operands))
        transfer_signed(codec, &instruction->b);
}

static void transfer_case(Codec *codec, SwitchCase *range) {
    transfer_signed(codec, &range->low);
    transfer_signed(codec, &range->high);
    TRANSFER(codec, range->target);
}

static void transfer_switch(Codec *codec, SwitchTable *table) {
    TRANSFER_VECTOR(codec, table->cases, transfer_case);
    TRANSFER(codec, table->default_target);
}

static void transfer_function(Codec *codec, Function *function) {
    transfer_name(codec, &function->name);
    TRANSFER(codec, function->signature);
    TRANSFER_FLAG(codec, function->is_import);
    TRANSFER_FLAG(codec, function->is_library);
    transfer_position(codec, &function->declared);
    TRANSFER_FLAG(codec, function->has_result_type);
    TRANSFER(codec, function->result_type);
    TRANSFER_VECTOR(codec, function->locals, transfer_scalar);
    TRANSFER_VECTOR(codec, function->objects, transfer_object);
    TRANSFER_VECTOR(codec, function->code, transfer_instruction);
    TRANSFER_VECTOR(codec, function->positions, transfer_position);
    TRANSFER_VECTOR(codec, function->switches, transfer_switch);
    TRANSFER_VECTOR(codec, function->variables, transfer_variable);
}

static void transfer_run(Codec *codec, DataRun *run) {
    TRANSFER(codec, run->offset);
    transfer_bytes(codec, &run->bytes);
}

static void transfer_relocation(Codec *codec, Relocation *relocation) {
    TRANSFER(codec, relocation->offset);
    TRANSFER_FLAG(codec, relocation->to_function);
    TRANSFER(codec, relocation->target);
    transfer_signed(codec, &relocation->addend);
}

static void transfer_global(Codec *codec, Global *global) {
    transfer_name(codec, &global->name);
    TRANSFER(codec, global->size);
    TRANSFER(codec, global->alignment);
    TRANSFER_FLAG(codec, global->is_read_only);
    TRANSFER_VECTOR(codec, global->data, transfer_run);
    TRANSFER_VECTOR(codec, global->relocations, transfer_relocation);
}

static void transfer_module(Codec *codec, Module *module) {
    TRANSFER(codec, module->entry);
    TRANSFER_FLAG(codec, module->reports_return_value);
    TRANSFER_FLAG(codec, module->ignores_leaks);
    TRANSFER_VECTOR(codec, module->signatures, transfer_signature);
    TRANSFER_VECTOR(codec, module->functions, transfer_function);
    TRANSFER_VECTOR(codec, module->globals, transfer_global);
    TRANSFER_VECTOR(codec, module->types, transfer_type);
    TRANSFER_VECTOR(codec, module->variables, transfer_variable);
    TRANSFER_VECTOR(codec, module->files, transfer_file);
}

void module_file_wrap(Bytes body, Buffer *file) {
    FileHeader header = {
        .version = FORMAT_VERSION, .checksum = fnv1a(body.data, body.size), .body_size = body.size};
    memcpy(header.magic, MAGIC, sizeof header.magic);
    buffer_append(file, &header, sizeof header);
    buffer_append(file, body.data, body.size);
}

void module_write(const Module *module, Buffer *file) {
    Buffer body = {0};
    transfer_module(&(Codec){.output = &body}, (Module *)module);
    file->failed |= body.failed;
    module_file_wrap(buffer_bytes(&body), file);
    buffer_free(&body);
}

static void check_header(Codec *codec) {
    FileHeader header = {0};
    Bytes file = codec->input;
    if (file.size)
        memcpy(&header, file.data, min_u64(file.size, sizeof header));
    if (memcmp(header.magic, MAGIC, sizeof header.magic) != 0) {
        fail(codec, "this is not a cloche bytecode file: it lacks the magic number");
        return;
    }
    codec->offset = min_u64(file.size, offsetof(FileHeader, version));
    if (file.size >= sizeof header && header.version != FORMAT_VERSION)
        fail(codec, "the file has format version %u, and this cloche reads version %d",
             header.version, FORMAT_VERSION);
    codec->offset = file.size;
    if (file.size < sizeof header || header.body_size > file.size - sizeof header)
        fail(codec, "the file is cut short");
    if (codec->has_failed)
        return;
    codec->offset = sizeof header + header.body_size;
    if (codec->offset < file.size)
        fail(codec, "there are bytes after the end of the module");
    codec->offset = offsetof(FileHeader, checksum);
    if (header.checksum != fnv1a(file.data + sizeof header, header.body_size))
        fail(codec, "the file was altered or damaged: its checksum does not match");
    codec->offset = sizeof header;
}

Module *module_read(Arena *arena, Bytes file, ModuleFileError *error) {
    Codec codec = {.arena = arena, .input = file, .error = error};
    check_header(&codec);
    if (codec.has_failed)
        return NULL;
    Module *module = ARENA_NEW(arena, Module);
    module->arena = arena;
    transfer_module(&codec, module);
    if (codec.offset != file.size)
        fail(&codec, "there are bytes after the end of the module");
    return codec.has_failed ? NULL : module;
}

bool module_file_has_magic(Bytes file) {
    return file.size >= strlen(MAGIC) && memcmp(file.data, MAGIC, strlen(MAGIC)) == 0;
}
