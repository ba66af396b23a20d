#include "sandbox/worker/layout.h"

#include "vm/memory.h"

#include <link.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <ucontext.h>
#include <unistd.h>
#if __has_include(<sys/rseq.h>)
#include <sys/rseq.h>
#endif

#define STACK_BYTES (8 * MIB)
#define STACK_GUARD_BYTES MIB
#define COMPILER_SPACE_BYTES (8 * HUGE_PAGE_BYTES)
#define PREPARED_HEAP_BYTES (16 * HUGE_PAGE_BYTES)

// The heap is in huge pages already, so arenas had better share those than each have its own.
const size_t arena_bytes_from_malloc = 4 * MIB;

// The linker's name for the first byte of the program.
extern char __ehdr_start[];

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

// Touching one end of a huge page brings in the other.
static bool gets_huge_page(char *start) {
    size_t page_bytes = (size_t)sysconf(_SC_PAGESIZE);
    unsigned char is_present = 0;
    *(volatile char *)start = 0;
    return mincore(start + HUGE_PAGE_BYTES - page_bytes, page_bytes, &is_present) == 0 &&
           (is_present & 1);
}

// The first stretch of the file is code and constants, all in one segment. The copy replaces it in
// one step, and has the same bytes, so the code that is running does not notice.
void layout_code(void) {
    char *start = __ehdr_start;
    const ElfW(Ehdr) *file = (const ElfW(Ehdr) *)start;
    const ElfW(Phdr) *first = (const ElfW(Phdr) *)(start + file->e_phoff);
    if ((uintptr_t)start % HUGE_PAGE_BYTES || first->p_type != PT_LOAD ||
        first->p_flags != (PF_R | PF_X) || first->p_filesz < HUGE_PAGE_BYTES)
        return;
    char *copy = map_huge_pages(HUGE_PAGE_BYTES);
    if (!copy)
        return;
    bool is_moved = gets_huge_page(copy) && memcpy(copy, start, HUGE_PAGE_BYTES) &&
                    mprotect(copy, HUGE_PAGE_BYTES, PROT_READ | PROT_EXEC) == 0 &&
                    mremap(copy, HUGE_PAGE_BYTES, HUGE_PAGE_BYTES, MREMAP_MAYMOVE | MREMAP_FIXED,
                           start) != MAP_FAILED;
    if (!is_moved)
        munmap(copy, HUGE_PAGE_BYTES);
}

// A fork does not copy a file's pages, and a worker maps only those that it reads. The mapping is
// private and the file is closed, so no worker can change what another sees.
static void move_to_file(char *start, size_t size) {
    signal(SIGXFSZ, SIG_IGN);
    int fd = memfd_create("cloche-library", MFD_CLOEXEC);
    if (fd < 0)
        return;
    char *copy = write(fd, start, size) == (ssize_t)size
                     ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0)
                     : MAP_FAILED;
    if (copy != MAP_FAILED &&
        mremap(copy, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, start) == MAP_FAILED)
        munmap(copy, size);
    close(fd);
}

// The headers come first and every compilation reads them. Few need the library, which follows.
Compiler *layout_compiler(void) {
    char *space = map_huge_pages(COMPILER_SPACE_BYTES);
    if (!space)
        return NULL;
    size_t hot_bytes = gets_huge_page(space) ? HUGE_PAGE_BYTES : 0, size = COMPILER_SPACE_BYTES;
    Compiler *compiler = compiler_create_within(space, &size);
    size = align_up(max_u64(size, hot_bytes), PAGE_BYTES);
    munmap(space + size, COMPILER_SPACE_BYTES - size);
    mprotect(space, size, PROT_READ);
    if (size > hot_bytes)
        move_to_file(space + hot_bytes, size - hot_bytes);
    return compiler;
}

// The blocks are never freed, which is their purpose.
// NOLINTBEGIN(clang-analyzer-unix.Malloc)
static char *take(size_t size) {
    char *volatile block = malloc(size);
    return block;
}

// The kernel notes the processor's number in a thread's variables whenever it is scheduled, which
// after each fork costs both processes a copy of that page. Nothing here reads the number.
static void stop_restartable_sequences(void) {
#if __has_include(<sys/rseq.h>)
    enum { REGISTERED_BYTES = 32 };
    syscall(SYS_rseq, (char *)__builtin_thread_pointer() + __rseq_offset, REGISTERED_BYTES,
            RSEQ_FLAG_UNREGISTER, RSEQ_SIG);
#endif
}

void layout_heap(void) {
    stop_restartable_sequences();
    malloc_trim(0);
    // A worker that reused the holes in the zygote's heap would have to copy a page for each.
    for (size_t size = 64 * KIB; size >= 16; size = size > KIB ? size / 2 : size - 16)
        for (size_t top = mallinfo2().keepcost; take(size) && mallinfo2().keepcost == top;)
            continue;
    mallopt(M_MMAP_THRESHOLD, PREPARED_HEAP_BYTES / 2);
    mallopt(M_TRIM_THRESHOLD, -1);
    mallopt(M_TOP_PAD, PREPARED_HEAP_BYTES);
    char *top = (char *)sbrk(0) - mallinfo2().keepcost;
    char *start = (char *)align_up((uintptr_t)top + MIB, HUGE_PAGE_BYTES);
    // This leaves malloc's record of the free space just below the first huge page.
    take((size_t)(start - top) - 64);
    mallopt(M_TOP_PAD, MIB);
    if ((char *)sbrk(0) > start)
        madvise(start, (size_t)((char *)sbrk(0) - start), MADV_HUGEPAGE);
}
// NOLINTEND(clang-analyzer-unix.Malloc)
