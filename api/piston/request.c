// Reads a request to Piston, with its defaults and its error messages.
#include "api/base64.h"
#include "api/piston/execution.h"
#include "api/piston/version_range.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STOCK_COMPILE_MS = 10000, STOCK_RUN_MS = 3000 };

static Bytes string_bytes(const json_t *value) {
    return (Bytes){json_string_value(value) ?: "", json_string_length(value)};
}

static bool check_shape(const Fields *fields) {
    static const char *const names[] = {"language", "version"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (!json_string_length(field_value(fields, names[i])))
            return refuse(fields->problem, 400, "%s is required as a string", names[i]);
    const json_t *files = field_value(fields, "files");
    if (!json_is_array(files))
        return refuse(fields->problem, 400, "files is required as an array");
    for (size_t i = 0; i < json_array_size(files); i++)
        if (!json_is_string(json_object_get(json_array_get(files, i), "content")))
            return refuse(fields->problem, 400, "files[%zu].content is required as a string", i);
    return true;
}

static bool check_runtime(const Fields *fields) {
    Bytes language = string_bytes(field_value(fields, "language"));
    const char *range = json_string_value(field_value(fields, "version"));
    if ((bytes_equal(language, "c") || bytes_equal(language, "gcc")) &&
        version_is_in_range((Version){{10, 2, 0}}, range))
        return true;
    return refuse(fields->problem, 400, "%.100s-%.100s runtime is unknown", language.data, range);
}

static bool decode_hex(Arena *arena, Bytes text, Bytes *bytes) {
    if (text.size % 2 || strspn(text.data, "0123456789abcdefABCDEF") != text.size)
        return false;
    char *data = arena_alloc(arena, text.size / 2 + 1);
    for (size_t i = 0; i < text.size; i++) {
        int digit = tolower((unsigned char)text.data[i]);
        data[i / 2] = (char)((unsigned char)data[i / 2] << 4 |
                             (isdigit(digit) ? digit - '0' : digit - 'a' + 10));
    }
    *bytes = (Bytes){data, text.size / 2};
    return true;
}

// Piston compiles every text file whatever its name. Here one whose extension says that it is
// something else stays a header or data, unless it is the first.
static bool is_source(const char *name, bool is_text, bool is_first_text) {
    if (strchr(name, '/'))
        return false;
    if (has_suffix(name, ".c"))
        return true;
    return is_text && !has_suffix(name, ".h") &&
           (is_first_text || !strchr(name, '.') || has_suffix(name, ".code"));
}

static bool read_file(const Fields *fields, size_t index, InputFile *file, bool *has_text) {
    Fields item;
    if (!field_item(fields, "files", index, &item) || !field_string(&item, "name", &file->name))
        return false;
    if (!file->name || !file->name[0])
        file->name = arena_format(fields->arena, "file%zu.code", index);
    while (strncmp(file->name, "./", 2) == 0)
        file->name += 2;
    Bytes encoding = string_bytes(field_value(&item, "encoding"));
    Bytes content = file->content = string_bytes(field_value(&item, "content"));
    bool is_base64 = bytes_equal(encoding, "base64"), is_hex = bytes_equal(encoding, "hex");
    if ((is_base64 && !decode_base64(fields->arena, content, &file->content)) ||
        (is_hex && !decode_hex(fields->arena, content, &file->content)))
        return refuse(fields->problem, 400, "files[%zu].content is not %s", index, encoding.data);
    file->is_compiled = is_source(file->name, !is_base64 && !is_hex, !*has_text);
    *has_text |= !is_base64 && !is_hex;
    return true;
}

static bool read_files(const Fields *fields, const Policy *policy, Task *task) {
    json_t *list = NULL;
    if (!field_array(fields, "files", policy->files, &list))
        return false;
    uint32_t count = (uint32_t)json_array_size(list);
    InputFile *files = ARENA_ARRAY(fields->arena, InputFile, count + 1);
    bool has_text = false;
    for (uint32_t i = 0; i < count; i++)
        if (!read_file(fields, i, &files[i], &has_text))
            return false;
    if (!has_text)
        return refuse(fields->problem, 400, "files must include at least one utf8 encoded file");
    return set_task_files(task, files, count, policy, fields->arena, fields->problem);
}

// Leaves the result alone when the field is absent or 0. A `most` of 0 is Piston's "unlimited".
static bool read_limit(const Fields *fields, const char *name, uint64_t most, uint64_t *result) {
    const json_t *value = field_value(fields, name);
    if (!value || json_is_false(value) || (json_is_string(value) && !json_string_length(value)))
        return true;
    if (!json_is_number(value))
        return refuse(fields->problem, 400, "If specified, %s must be a number", name);
    double number = json_number_value(value);
    if (most && number > (double)most)
        return refuse(fields->problem, 400, "%s cannot exceed the configured limit of %llu", name,
                      (unsigned long long)most);
    if (most && number < 0)
        return refuse(fields->problem, 400, "%s must be non-negative", name);
    if (number > 0)
        *result = (uint64_t)ceil(fmin(number, 1e18));
    return true;
}

static bool read_all_limits(const Fields *fields, const Policy *policy, bool has_wide_limits,
                            Task *task) {
    uint64_t most_compile_ms =
        has_wide_limits ? max_u64(STOCK_COMPILE_MS, policy->most.time_ms) : STOCK_COMPILE_MS;
    uint64_t most_run_ms =
        has_wide_limits ? max_u64(STOCK_RUN_MS, policy->most.time_ms) : STOCK_RUN_MS;
    uint64_t compile_memory = policy->compile_memory, heap = policy->defaults.heap;
    uint64_t compile_ms = STOCK_COMPILE_MS, compile_cpu_ms = most_compile_ms;
    uint64_t wall_ms = STOCK_RUN_MS, cpu_ms = most_run_ms;
    if (!read_limit(fields, "compile_memory_limit", 0, &compile_memory) ||
        !read_limit(fields, "run_memory_limit", 0, &heap) ||
        !read_limit(fields, "compile_timeout", most_compile_ms, &compile_ms) ||
        !read_limit(fields, "run_timeout", most_run_ms, &wall_ms) ||
        !read_limit(fields, "compile_cpu_time", most_compile_ms, &compile_cpu_ms) ||
        !read_limit(fields, "run_cpu_time", most_run_ms, &cpu_ms))
        return false;
    task->compile.memory_limit_bytes = min_u64(compile_memory, policy->compile_memory);
    task->compile_ms = min_u64(min_u64(compile_ms, compile_cpu_ms), policy->compile_ms);
    task->run.limits.heap_bytes = min_u64(heap, policy->most.heap);
    task->run.limits.cycles = policy->most.cycles;
    task->time_ms = min_u64(min_u64(cpu_ms, wall_ms), policy->most.time_ms);
    task->wall_ms = wall_ms;
    return true;
}

static bool read_input(const Fields *fields, Task *task) {
    const json_t *value = field_value(fields, "stdin");
    if (value && !json_is_string(value))
        return refuse(fields->problem, 400, "If specified, stdin must be a string");
    Bytes input = string_bytes(value);
    if (input.size == 0 || input.data[input.size - 1] != '\n') {
        char *line = arena_copy(fields->arena, input.data, input.size);
        line[input.size] = '\n';
        input = (Bytes){line, input.size + 1};
    }
    task->run.input = input;
    return true;
}

// Piston's clients may give numbers, which Node spells out.
static bool read_loose_arguments(const Fields *fields, Task *task) {
    json_t *list = field_value(fields, "args");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        if (json_is_number(item))
            json_array_set_new(list, i, json_sprintf("%.16g", json_number_value(item)));
    }
    return read_arguments(fields, task);
}

bool read_piston_request(const Fields *fields, const Policy *policy, bool has_wide_limits,
                         Task *task) {
    *task = default_task(policy);
    task->compile.standard = "c11";
    return check_shape(fields) && check_runtime(fields) && read_files(fields, policy, task) &&
           read_all_limits(fields, policy, has_wide_limits, task) && read_input(fields, task) &&
           read_loose_arguments(fields, task);
}
