# `make lint`: layout and static checks on all code. `make format` settles the layout.

LINT_PACKAGES += clang-format clang-tidy flake8 shellcheck
LINTERS += lint-format lint-tidy lint-python lint-shell

files_named = $(sort $(shell find . \( -name .git -o -name build -o -name node_modules \) -prune \
	-o -name '$(1)' -printf '%P\n'))

# Guest programs are the compiler's input. Many are wrong or oddly laid out on purpose, and tests
# and lessons refer to their lines and columns.
GUEST_INPUT := tests/programs/% tests/fuzz/corpus/% web/%
FORMATTED = $(filter-out $(GUEST_INPUT),$(call files_named,*.[ch]))
TIDIED := $(filter-out $(GUEST_INPUT) $(GUEST_FILES) bench/programs/%,$(call files_named,*.c))

.PHONY: lint format lint-format lint-tidy lint-python lint-shell
lint:
	@scripts/install-packages.sh $(BUILD_PACKAGES) $(TEST_PACKAGES) $(LINT_PACKAGES)
	@$(MAKE) $(PARALLEL) $(LINTERS)

format:
	@clang-format -i $(FORMATTED)

lint-format:
	@clang-format --dry-run --Werror $(FORMATTED)

# `make tidy/vm/verify.c` checks one file. The analyser's budget keeps the whole tree to minutes.
lint-tidy: $(addprefix tidy/,$(TIDIED))
tidy/%:
	@clang-tidy --quiet $* -- $(LANGUAGE) $(CPPFLAGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=10000

lint-python:
	@$(PYTHON) -m flake8

lint-shell:
	@shellcheck .ci/run $(call files_named,*.sh)
