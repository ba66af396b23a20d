# The `cloche` program, the worker that it starts, and `make serve`.

BUILD_PACKAGES += libmicrohttpd-dev libjansson-dev libseccomp-dev libuv1-dev libgnutls28-dev
TEST_PACKAGES += python3-yaml python3-jsonschema openssl

# sandbox/worker/ runs only in the worker; sandbox/pool/ only in the daemon; the rest in both.
WIRE_OBJECTS := $(call objects_of,$(wildcard sandbox/*.c))
WORKER_OBJECTS := $(call objects_of,$(call sources_in,sandbox/worker)) $(WIRE_OBJECTS)
API_OBJECTS := $(call objects_of,$(call sources_in,api)) $(WIRE_OBJECTS)
# Other parts add to these two.
SERVER_OBJECTS += $(call objects_of,$(call sources_in,server sandbox/pool)) $(API_OBJECTS) \
	$(BUILD)/generated/service_files.o
SERVER_LIBRARIES += -lmicrohttpd -ljansson -luv -lgnutls -lm -pthread
HARDENED := -Wl,-z,relro,-z,now,-z,noexecstack

PROGRAMS += $(BUILD)/cloche $(BUILD)/cloche-worker

$(BUILD)/generated/service_files.c: openapi.yaml scripts/embed.sh
	@mkdir -p $(@D)
	@scripts/embed.sh service_files . ./openapi.yaml >$@

.SECONDEXPANSION:
$(BUILD)/cloche: $$(SERVER_OBJECTS) $(CORE)
	@echo "  LD $@"
	@$(LINK) -pie $(HARDENED) $^ $(SERVER_LIBRARIES) -o $@

ROGUE_WORKER := $(BUILD)/tests/http/rogue_worker
WORKERS := $(BUILD)/cloche-worker $(ROGUE_WORKER)

ifeq ($(INSTRUMENT),)
$(BUILD)/cloche-worker: $(WORKER_OBJECTS)
$(ROGUE_WORKER): $(call objects_of,tests/http/rogue_worker.c) $(filter-out %/main.o,$(WORKER_OBJECTS))
# Static, because a fork then costs half as much, and in one segment for sandbox/worker/layout.h.
# sandbox/worker/program_break.c explains the wrapping.
WORKER_LAYOUT := -static-pie -Wl,-z,noseparate-code,-T,sandbox/worker/sections.ld \
	-Wl,--wrap=sbrk,--wrap=__sbrk,--wrap=_dl_early_allocate
$(WORKERS): $(CORE) sandbox/worker/sections.ld
	@mkdir -p $(@D)
	@echo "  LD $@"
	@$(LINK) $(WORKER_LAYOUT) $(HARDENED) $(filter %.o,$^) $(CORE) -lseccomp -lm -o $@
else
# A sanitizer's run-time makes calls that the filter forbids, so workers are always built plain.
.PHONY: plain-workers
plain-workers:
	@$(MAKE) BUILD=build INSTRUMENT= $(WORKERS:$(BUILD)/%=build/%)
$(WORKERS): $(BUILD)/%: plain-workers
	@mkdir -p $(@D)
	@cp -pf build/$* $@
endif

TEST_PROGRAMS += $(ROGUE_WORKER) $(BUILD)/tests/http/without_seccomp
$(BUILD)/tests/http/without_seccomp: TEST_LIBRARIES += -lseccomp
$(BUILD)/tests/unit/test_messages: $(WIRE_OBJECTS)
$(BUILD)/tests/unit/test_json_text: $(WIRE_OBJECTS)
$(BUILD)/tests/unit/test_json_body: $(call objects_of,api/json_body.c api/long_strings.c api/problem.c)
$(BUILD)/tests/unit/test_json_text $(BUILD)/tests/unit/test_json_body: TEST_LIBRARIES += -ljansson
$(BUILD)/tests/unit/test_resources: $(call objects_of,server/resources.c)

BENCH_PACKAGES += wrk bubblewrap tcc

LINTERS += lint-openapi
.PHONY: lint-openapi
lint-openapi: $$(WEB_TOOLS)
	@REDOCLY_TELEMETRY=off REDOCLY_SUPPRESS_UPDATE_NOTICE=true \
		node_modules/.bin/redocly lint --config .redocly.yaml --format stylish openapi.yaml

# `make serve FLAGS='--port 9000'`
.PHONY: serve
serve: all
	@exec $(BUILD)/cloche serve $(FLAGS)
