# `make test`: pytest drives everything, the cmocka programs included. TESTS=… narrows the run.

TEST_PACKAGES += libcmocka-dev python3-pytest python3-pytest-xdist curl
# Debian's own, which sees the packages above whatever else is on the PATH.
PYTHON ?= /usr/bin/python3
TESTS ?= tests

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
TEST_TOOLS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/tools/*.c))
TEST_PROGRAMS += $(UNIT_TESTS) $(TEST_TOOLS)

# A test that needs more than the core adds prerequisites and TEST_LIBRARIES to its own target.
$(BUILD)/tests/%: $(BUILD)/objects/tests/%.o $(CORE)
	@mkdir -p $(@D)
	@$(LINK) $(filter-out $(CORE),$^) $(CORE) $(TEST_LIBRARIES) -lm -o $@
$(UNIT_TESTS): TEST_LIBRARIES += -lcmocka

.PHONY: test test-programs
test:
	@scripts/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@$(MAKE) $(PARALLEL) test-programs
	@CLOCHE_TEST_BUILD=$(BUILD) $(PYTHON) -m pytest -q -n $(JOBS) $(TESTS)

.SECONDEXPANSION:
test-programs: programs $$(TEST_PROGRAMS)
