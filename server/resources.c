#include "server/resources.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void read_text(const char *path, char *text, size_t capacity) {
    FILE *file = fopen(path, "re");
    text[file ? fread(text, 1, capacity - 1, file) : 0] = '\0';
    if (file)
        fclose(file);
}

// The number at `index` in a file of the folder; 0 for "max", -1 or no file.
static uint64_t read_limit(const char *folder, const char *name, int index) {
    char path[PATH_MAX + 32], text[64], *next = text;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    read_text(path, text, sizeof text);
    long long value = 0;
    for (int i = 0; i <= index; i++)
        value = strtoll(next, &next, 10);
    return value > 0 ? (uint64_t)value : 0;
}

static void apply_folder(Resources *resources, const char *folder) {
    uint64_t quota = read_limit(folder, "cpu.max", 0) ?: read_limit(folder, "cpu.cfs_quota_us", 0);
    uint64_t period =
        read_limit(folder, "cpu.max", 1) ?: read_limit(folder, "cpu.cfs_period_us", 0);
    if (quota && period)
        resources->processors = min_u64(resources->processors, (quota + period - 1) / period);
    uint64_t memory =
        read_limit(folder, "memory.max", 0) ?: read_limit(folder, "memory.limit_in_bytes", 0);
    if (memory)
        resources->memory_bytes = min_u64(resources->memory_bytes, memory);
}

// A line is "ID:CONTROLLERS:PATH". In a container the path may not exist, but the root does.
static void apply_line(Resources *resources, const char *line, const char *root) {
    char controllers[128] = "", group[1024], folder[PATH_MAX];
    if (sscanf(line, "%*[0-9]::%1023[^\n]", group) != 1 &&
        sscanf(line, "%*[0-9]:%127[^:]:%1023[^\n]", controllers, group) != 2)
        return;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(folder, sizeof folder, "%s/%s%s", root, controllers, group);
        apply_folder(resources, folder);
    }
}

void apply_control_groups(Resources *resources, const char *membership, const char *root) {
    for (const char *line = membership; *line; line += strspn(line, "\n")) {
        apply_line(resources, line, root);
        line += strcspn(line, "\n");
    }
}

Resources available_resources(void) {
    cpu_set_t allowed;
    Resources resources = {
        .processors = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                          ? (uint64_t)CPU_COUNT(&allowed)
                          : (uint64_t)sysconf(_SC_NPROCESSORS_ONLN),
        .memory_bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE),
    };
    char membership[8192];
    read_text("/proc/self/cgroup", membership, sizeof membership);
    apply_control_groups(&resources, membership, "/sys/fs/cgroup");
    return resources;
}
