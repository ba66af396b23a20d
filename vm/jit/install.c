// Maps finished code with its tables and its stack, starts it, and unmaps it after the run.
// The code is written while it cannot be executed, and is never writable again.
#include "vm/jit/emitter.h"
#include "vm/jit/host.h"

#include <sys/mman.h>

#define SMALL_PAGE_BYTES (4 * KIB)
// For builtins, an embedder's functions and signal handlers.
#define HOST_STACK_BYTES (2 * MIB)
// Only a deep recursion goes past these, and then huge pages are quicker.
#define SMALL_PAGED_STACK_BYTES (256 * KIB)
#define STACK_GUARD_BYTES (64 * KIB)
// A recursion that needs more native stack than this for each byte of the guest's is refused.
enum { MAX_STACK_RATIO = 16, ADAPT_CALL_BYTES = 16 };

static uint64_t call_bytes(const Unit *unit) {
    return unit ? unit->frame_bytes + sizeof(uintptr_t) + ADAPT_CALL_BYTES * unit->is_adapter : 0;
}

// The least guest stack that the unit's inlined frames hold while it calls on into a cycle.
static uint64_t least_inlined_bytes(const Unit *unit) {
    const Jit *jit = unit->jit;
    uint64_t least = UINT32_MAX;
    FOR_EACH (block, unit->blocks) {
        FOR_EACH_NODE (node, block) {
            if (node->op == IR_CALL_INDIRECT)
                least = min_u64(least, node->displacement);
            else if (node->op == IR_CALL && jit->facts[node->callee->function].is_recursive)
                least =
                    min_u64(least, node->displacement -
                                       jit->program->functions[node->callee->function].stack_bytes);
        }
    }
    return least;
}

// A function outside all cycles of calls is on the stack at most once. Each call of the others
// uses some of the guest's limit.
static size_t native_stack_bytes(Jit *jit) {
    uint64_t fixed = HOST_STACK_BYTES + STACK_GUARD_BYTES, recursive = 0;
    uint64_t limit = jit->machine->options.limits.stack_bytes;
    FOR_EACH (unit, jit->units) {
        const VerifiedFunction *verified = &jit->program->functions[unit->function];
        fixed += call_bytes(unit);
        if (!jit->facts[unit->function].is_recursive || unit->is_adapter)
            continue;
        uint64_t bytes = call_bytes(unit) + call_bytes(jit->adapters[unit->function]);
        uint64_t guest_bytes = verified->stack_bytes + least_inlined_bytes(unit);
        if (bytes > MAX_STACK_RATIO * guest_bytes)
            give_up(jit);
        recursive = max_u64(recursive, limit * bytes / guest_bytes + 1);
    }
    return align_up(fixed + recursive, SMALL_PAGE_BYTES);
}

static void emit_adapter_table(Emitter *emitter) {
    const Jit *jit = emitter->jit;
    uint32_t count = jit->program->module->functions.count;
    x86_place_label(&emitter->code, emitter->adapter_table);
    for (uint32_t i = 0; i <= count && jit->calls_indirectly; i++) {
        bool is_callable = i < count && jit->program->functions[i].is_address_taken;
        x86_address_of(&emitter->code, is_callable ? jit->adapters[i]->label : emitter->adapt_call);
    }
}

static char *map_bytes(size_t size) {
    void *mapped = mmap(NULL, size, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return mapped == MAP_FAILED ? NULL : mapped;
}

// AddressSanitizer does not know that we change stacks, so the jump that ends a run would leave its
// marks on both. The functions are weak: they are there only in a sanitized build.
void __asan_handle_no_return(void) __attribute__((weak));
void __asan_unpoison_memory_region(const volatile void *start, size_t size) __attribute__((weak));
char *__asan_region_is_poisoned(void *start, size_t size) __attribute__((weak));

static void forget_host_frames(const Runtime *runtime) {
    if (!__asan_region_is_poisoned || !runtime->stack)
        return;
    char *end = runtime->stack + runtime->stack_bytes;
    for (char *mark = runtime->stack; (mark = __asan_region_is_poisoned(mark, end - mark));)
        __asan_unpoison_memory_region(mark, min_u64(end - mark, 64 * KIB));
}

static bool map_stack(Runtime *runtime, size_t size) {
    runtime->stack = map_bytes(size);
    runtime->stack_bytes = size;
    if (!runtime->stack)
        return false;
    if (size > HOST_STACK_BYTES + 2 * HUGE_PAGE_BYTES)
        madvise(runtime->stack, size - SMALL_PAGED_STACK_BYTES, MADV_HUGEPAGE);
    return mprotect(runtime->stack, STACK_GUARD_BYTES, PROT_NONE) == 0;
}

static void unmap(Runtime *runtime) {
    forget_host_frames(runtime);
    if (runtime->stack)
        munmap(runtime->stack, runtime->stack_bytes);
    munmap(runtime, runtime->mapped_bytes);
}

static void *append(char **next, const void *data, size_t size) {
    void *copy = *next;
    if (size)
        memcpy(copy, data, size);
    *next += size;
    return copy;
}

Runtime *install_code(Emitter *emitter) {
    Jit *jit = emitter->jit;
    Assembler *code = &emitter->code;
    emit_pool(emitter);
    emit_adapter_table(emitter);
    size_t stack_bytes = native_stack_bytes(jit);
    size_t site_bytes = emitter->sites.count * sizeof(CodeSite);
    size_t frame_bytes = jit->frames.count * sizeof(InlineFrame);
    size_t sealed_bytes = align_up(code->size + site_bytes + frame_bytes, SMALL_PAGE_BYTES);
    Runtime *runtime = (Runtime *)map_bytes(RUNTIME_BYTES + sealed_bytes);
    if (!runtime)
        return NULL;
    char *start = (char *)runtime + RUNTIME_BYTES, *next = start;
    const uint32_t *labels = code->labels.items;
    x86_resolve_labels(code, (uintptr_t)start);
    runtime->machine = jit->machine;
    runtime->mapped_bytes = RUNTIME_BYTES + sealed_bytes;
    runtime->code = append(&next, code->code, code->size);
    runtime->sites = append(&next, emitter->sites.items, site_bytes);
    runtime->site_count = emitter->sites.count;
    runtime->frames = append(&next, jit->frames.items, frame_bytes);
    runtime->adapters = (const uintptr_t *)(start + labels[emitter->adapter_table]);
    runtime->entry = (uintptr_t)start + labels[jit->adapters[jit->program->module->entry]->label];
    runtime->enter = (__typeof__(runtime->enter))(start + labels[emitter->enter]);
    runtime->resume = (__typeof__(runtime->resume))(start + labels[emitter->resume]);
    if (!map_stack(runtime, stack_bytes) ||
        mprotect(start, sealed_bytes, PROT_READ | PROT_EXEC) != 0) {
        unmap(runtime);
        return NULL;
    }
    return runtime;
}

static void release_runtime(Machine *machine) {
    detach_thread(machine->engine_state);
    unmap(machine->engine_state);
}

void run_compiled_code(Runtime *runtime) {
    Machine *machine = runtime->machine;
    Scalar types[] = {SCALAR_I32, SCALAR_PTR, SCALAR_PTR};
    Signature given = {SCALAR_I32, {types, COUNT_OF(types), COUNT_OF(types)}};
    ArgumentCounts used = {0};
    machine->engine_state = runtime;
    machine->backtrace = list_compiled_calls;
    machine->release_engine = release_runtime;
    attach_thread(runtime);
    note_stack_limit(runtime);
    prepare_arguments(runtime, machine->program->module->entry, &given, machine->entry_arguments);
    runtime->registers[next_argument(&used, IR_I64)].u64 = machine->sp;
    if (__asan_handle_no_return)
        __asan_handle_no_return();
    runtime->enter((uintptr_t)runtime->stack + runtime->stack_bytes, machine->fuel, runtime->entry);
    __builtin_unreachable();
}
