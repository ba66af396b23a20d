// The zygote's stack, and what of its memory a worker does not inherit.
#include "sandbox/worker/layout.h"

#include "base/pages.h"

#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#define STACK_BYTES (8 * MIB)
#define STACK_GUARD_BYTES MIB

static bool is_mapped(char *page) {
    return mincore(page, 1, &(unsigned char){0}) == 0;
}

// The kernel's stack holds the arguments and the environment too, which no worker reads.
static void withhold_first_stack(void) {
    uintptr_t page_bytes = (uintptr_t)sysconf(_SC_PAGESIZE);
    char *start = (char *)((uintptr_t)__builtin_frame_address(0) & -page_bytes);
    const char *topmost = (const char *)getauxval(AT_EXECFN);
    if (!topmost)
        return;
    while (is_mapped(start - page_bytes))
        start -= page_bytes;
    clearenv();
    madvise(start, (size_t)(topmost + strlen(topmost) + 1 - start), MADV_DONTFORK);
}

void layout_stack(void (*rest)(void *), void *argument) {
    char *guard = map_aligned(STACK_GUARD_BYTES + STACK_BYTES, PROT_NONE, MAP_STACK);
    ucontext_t context;
    if (!guard || mprotect(guard + STACK_GUARD_BYTES, STACK_BYTES, PROT_READ | PROT_WRITE) != 0 ||
        getcontext(&context) != 0)
        return;
    context.uc_stack = (stack_t){.ss_sp = guard + STACK_GUARD_BYTES, .ss_size = STACK_BYTES};
    context.uc_link = NULL;
    withhold_first_stack();
    makecontext(&context, (void (*)(void))rest, 1, argument);
    setcontext(&context);
}

void *layout_uninherited(size_t size) {
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start != MAP_FAILED && madvise(start, size, MADV_DONTFORK) == 0 ? start : NULL;
}
