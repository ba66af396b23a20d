# `make` builds, `make serve` starts the service, `make test` and `make lint` check it.
# Each part's own rules are in mk/.

BUILD ?= build
JOBS ?= $(shell nproc)
CFLAGS ?= -O2 -g1
# Flags for compiling and linking alike, such as -fsanitize=address, with a BUILD of their own.
INSTRUMENT ?=
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(if $(CI),-Werror)
LANGUAGE := -std=gnu17 -D_GNU_SOURCE -I.
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -fPIE -fstack-protector-strong $(CPPFLAGS) $(CFLAGS) $(INSTRUMENT)
LINK = $(CC) $(CFLAGS) $(INSTRUMENT) $(LDFLAGS)

# The files in mk/ add to these lists.
BUILD_PACKAGES := gcc libc6-dev pkg-config
TEST_PACKAGES :=
LINT_PACKAGES :=
PROGRAMS :=
TEST_PROGRAMS :=
LINTERS :=

sources_in = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects_of = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))

.PHONY: all programs packages clean
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-print-directory
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))

# Packages come first, in a make of their own, because the rules below ask pkg-config about them.
all: packages
	@$(MAKE) $(PARALLEL) programs

include mk/core.mk $(filter-out mk/core.mk,$(sort $(wildcard mk/*.mk)))

programs: $(PROGRAMS)

packages:
	@scripts/install-packages.sh $(BUILD_PACKAGES)

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/generated/%.o: $(BUILD)/generated/%.c
	@$(COMPILE) -c $< -o $@

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
