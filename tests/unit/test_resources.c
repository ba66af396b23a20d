// The worker count and the memory budget follow a container's limits.
#include "server/resources.h"

#include <ftw.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <cmocka.h>

static int make_root(void **state) {
    *state = strdup("/tmp/cloche-groups-XXXXXX");
    return !mkdtemp(*state);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int remove_root(void **state) {
    int failure = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return failure;
}

static void put(const char *root, const char *folder, const char *name, const char *text) {
    char path[256];
    snprintf(path, sizeof path, "%s/%s", root, folder);
    mkdir(path, 0700);
    snprintf(path, sizeof path, "%s/%s/%s", root, folder, name);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void expect(const char *root, const char *membership, uint64_t processors, uint64_t memory) {
    Resources resources = {64, 100 * GIB};
    apply_control_groups(&resources, membership, root);
    assert_int_equal(resources.processors, processors);
    assert_int_equal(resources.memory_bytes, memory);
}

static void no_limit_changes_nothing(void **state) {
    put(*state, "", "cpu.max", "max 100000\n");
    put(*state, "", "memory.max", "max\n");
    expect(*state, "0::/\n", 64, 100 * GIB);
    expect(*state, "", 64, 100 * GIB);
}

static void a_fraction_of_a_processor_rounds_up(void **state) {
    put(*state, "", "cpu.max", "150000 100000\n");
    put(*state, "", "memory.max", "536870912\n");
    expect(*state, "0::/\n", 2, 512 * MIB);
}

static void the_tightest_ancestor_counts(void **state) {
    put(*state, "pod", "cpu.max", "300000 100000\n");
    put(*state, "pod/app", "cpu.max", "800000 100000\n");
    put(*state, "pod/app", "memory.max", "1073741824\n");
    expect(*state, "0::/pod/app\n", 3, GIB);
}

static void the_first_version_is_read_too(void **state) {
    put(*state, "cpu,cpuacct", "cpu.cfs_quota_us", "400000\n");
    put(*state, "cpu,cpuacct", "cpu.cfs_period_us", "100000\n");
    put(*state, "memory", "memory.limit_in_bytes", "2147483648\n");
    expect(*state, "5:memory:/docker/abc\n3:cpu,cpuacct:/docker/abc\n", 4, 2 * GIB);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(no_limit_changes_nothing, make_root, remove_root),
        cmocka_unit_test_setup_teardown(a_fraction_of_a_processor_rounds_up, make_root,
                                        remove_root),
        cmocka_unit_test_setup_teardown(the_tightest_ancestor_counts, make_root, remove_root),
        cmocka_unit_test_setup_teardown(the_first_version_is_read_too, make_root, remove_root),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
