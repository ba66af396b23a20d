# libcloche: the core as one object in which only the cloche_ names are visible, so that none of
# ours can clash with an embedder's.

OBJCOPY ?= objcopy
EMBED_OBJECTS := $(call objects_of,$(call sources_in,embed))
PROGRAMS += $(BUILD)/libcloche.a
# examples/embed.c includes <cloche.h> as an installed copy is included.
tidy/examples/embed.c: CPPFLAGS += -Iembed

$(BUILD)/libcloche.a: $(EMBED_OBJECTS) $(CORE)
	@$(CC) -r -nostdlib $^ -o $(BUILD)/cloche.o
	@$(OBJCOPY) --wildcard --keep-global-symbol='cloche_*' $(BUILD)/cloche.o
	@rm -f $@
	@$(AR) rcs $@ $(BUILD)/cloche.o

$(BUILD)/tests/unit/test_embed: $(EMBED_OBJECTS)
$(BUILD)/tests/unit/test_embed: TEST_LIBRARIES += -pthread
