# `make test-arm64`: the compiler and the interpreter, built for arm64, run the test programs under
# qemu-user. Too slow for CI.

ARM64_PACKAGES := gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
ARM64_BUILD := $(BUILD)/arm64
ARM64_TESTS ?= tests/test_programs.py

.PHONY: test-arm64
test-arm64:
	@scripts/install-packages.sh $(ARM64_PACKAGES) python3-pytest python3-pytest-xdist
	@$(MAKE) $(PARALLEL) BUILD=$(ARM64_BUILD) CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
		LDFLAGS=-static $(ARM64_BUILD)/tests/tools/direct
	@CLOCHE_TEST_BUILD=$(ARM64_BUILD) CLOCHE_TEST_RUNNER=qemu-aarch64 \
		$(PYTHON) -m pytest -q -n $(JOBS) $(ARM64_TESTS)
