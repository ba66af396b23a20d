# Judging, durable jobs, and the Judge0 and Piston routes.

# None of these libraries is linked: each is loaded when it is first needed.
BUILD_PACKAGES += libsqlite3-dev libpq-dev libcurl4-openssl-dev libzip-dev
TEST_PACKAGES += postgresql haproxy
BENCH_PACKAGES += bubblewrap
POSTGRES_INCLUDES := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I libpq 2>/dev/null))
$(BUILD)/objects/server/jobs/postgres.o tidy/server/jobs/postgres.c: CPPFLAGS += $(POSTGRES_INCLUDES)

# Judge0's /license
SERVER_OBJECTS += $(BUILD)/generated/license_files.o
$(BUILD)/generated/license_files.c: LICENSE scripts/embed.sh
	@mkdir -p $(@D)
	@scripts/embed.sh license_files . ./LICENSE >$@

$(BUILD)/tests/unit/test_compare: $(call objects_of,api/judge/compare.c)
$(BUILD)/tests/unit/test_version_range: $(call objects_of,api/piston/version_range.c)
