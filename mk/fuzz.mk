# Fuzzing and the sanitizers, which share one instrumented build.
#
#   make fuzz [FUZZ_TARGETS='c modules'] [FUZZ_SECONDS=600]
#
# `make test` runs a short seeded pass of each target, and the other tests under the sanitizers.

TEST_PACKAGES += clang libclang-rt-dev llvm

SANITIZED := $(BUILD)/sanitized
SANITIZERS := -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_TARGETS ?= $(FUZZ_NAMES)
FUZZ_SECONDS ?= 600
FUZZERS := $(FUZZ_NAMES:%=$(BUILD)/tests/fuzz/fuzz_%)
REPLY_WRITER := $(BUILD)/tests/fuzz/write_reply

.PHONY: fuzz sanitized sanitized-service sanitized-programs
fuzz:
	@scripts/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@$(MAKE) $(PARALLEL) sanitized $(TEST_TOOLS) $(REPLY_WRITER)
	@CLOCHE_TEST_BUILD=$(BUILD) PYTHONPATH=tests $(PYTHON) tests/fuzz/fuzzing.py \
		$(FUZZ_SECONDS) $(FUZZ_TARGETS)

MAKE_SANITIZED = $(MAKE) BUILD=$(SANITIZED) CC=clang CFLAGS='-O1 -g1' INSTRUMENT='$(SANITIZERS)'
sanitized:
	@+$(MAKE_SANITIZED) sanitized-programs

# After the plain build, whose workers it copies.
sanitized-service: sanitized programs $(BUILD)/tests/http/rogue_worker
	@+$(MAKE_SANITIZED) $(addprefix $(SANITIZED)/,cloche cloche-worker) \
		$(addprefix $(SANITIZED)/tests/http/,rogue_worker without_seccomp)

ifeq ($(INSTRUMENT),)
TEST_PROGRAMS += sanitized-service $(REPLY_WRITER)
endif

.SECONDEXPANSION:
sanitized-programs: $(FUZZERS) $$(UNIT_TESTS) $(BUILD)/tests/tools/direct

$(FUZZERS): $(call objects_of,tests/fuzz/harness.c)
$(FUZZERS): TEST_LIBRARIES += -fsanitize=fuzzer
$(BUILD)/tests/fuzz/fuzz_requests $(BUILD)/tests/fuzz/fuzz_replies: \
	$$(filter-out %/judging.o,$$(API_OBJECTS))
$(BUILD)/tests/fuzz/fuzz_requests $(BUILD)/tests/fuzz/fuzz_replies: TEST_LIBRARIES += -ljansson
$(REPLY_WRITER): $$(WIRE_OBJECTS)

# clang takes minutes to optimise an instrumented dispatch loop, and its coverage guides nothing.
ifneq ($(findstring fuzzer,$(INSTRUMENT)),)
$(call objects_of,vm/interpreter/execute.c vm/check/execute.c): \
	override INSTRUMENT += -O0 -fno-sanitize=fuzzer-no-link
endif
