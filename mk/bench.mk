# `make bench`: each script in bench/ prints a table against its peers. BENCH=… names some of them.

BENCH_PACKAGES += python3 tcc time
BENCH ?=

.PHONY: bench
bench:
	@scripts/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES) $(BENCH_PACKAGES)
	@$(MAKE) $(PARALLEL) test-programs
	@CLOCHE_TEST_BUILD=$(BUILD) $(PYTHON) bench/run.py $(BENCH)
