# The compiler and the VM, as one archive that every program links.

# Headers and library code for guest programs: compiled by cloche, never by the host's compiler.
GUEST_FILES := $(sort $(shell find compiler/guest -name '*.[ch]' 2>/dev/null))
CORE_SOURCES := $(filter-out $(GUEST_FILES),$(call sources_in,base vm compiler))
CORE_OBJECTS := $(call objects_of,$(CORE_SOURCES)) $(BUILD)/generated/guest_files.o
CORE := $(BUILD)/libcore.a

$(BUILD)/generated/guest_files.c: $(GUEST_FILES) scripts/embed.sh
	@mkdir -p $(@D)
	@scripts/embed.sh guest_files compiler/guest $(GUEST_FILES) >$@

# gcc would merge the handlers' dispatch jumps, which then predict badly.
THREADED_FLAGS := $(if $(findstring clang,$(CC)),,-fno-gcse -fno-crossjumping -fno-tree-vectorize)
$(call objects_of,vm/interpreter/execute.c): COMPILE += $(THREADED_FLAGS)

$(CORE): $(CORE_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

# These run under whatever rounding mode the guest has set.
$(call objects_of,vm/libc/math.c vm/libc/numbers.c): LANGUAGE += -frounding-math
# One wide load of two arguments would stall on the two stores that the engine has just made.
$(call objects_of,$(wildcard vm/libc/*.c)): LANGUAGE += -fno-tree-slp-vectorize
