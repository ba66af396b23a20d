# Checked mode and the tracer are part of the core; only their test and benchmark need more.

BENCH_PACKAGES += time

$(BUILD)/tests/unit/test_damaged_traces: $(call objects_of,sandbox/json_text.c)
