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

# Static, because a fork then costs half as much.
LINK_WORKER = $(LINK) -static-pie $(HARDENED) $^ -lseccomp -lm -o $@

ifeq ($(INSTRUMENT),)
$(BUILD)/cloche-worker: $(WORKER_OBJECTS) $(CORE)
	@echo "  LD $@"
	@$(LINK_WORKER)
else
# A sanitizer's run-time makes calls that the filter forbids, so workers are always built plain.
.PHONY: $(BUILD)/cloche-worker
$(BUILD)/cloche-worker:
	@$(MAKE) BUILD=build INSTRUMENT= build/cloche-worker
	@mkdir -p $(@D) && cp -pf build/cloche-worker $@
endif

# `make serve FLAGS='--port 9000'`
.PHONY: serve
serve: all
	@exec $(BUILD)/cloche serve $(FLAGS)
