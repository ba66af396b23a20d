// Prepares the C library's heap, so that a worker writes to few of the zygote's pages.
#include "sandbox/worker/layout.h"

#include "base/pages.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>
#if __has_include(<sys/rseq.h>)
#include <sys/rseq.h>
#endif

#define PREPARED_HEAP_BYTES (16 * HUGE_PAGE_BYTES)

// The heap is in huge pages already, so arenas had better share those than each have its own.
const size_t arena_bytes_from_malloc = 4 * MIB;

// The kernel notes the processor's number in a thread's variables whenever it is scheduled, which
// after each fork costs both processes a copy of that page. Nothing here reads the number.
static void stop_restartable_sequences(void) {
#if __has_include(<sys/rseq.h>)
    enum { REGISTERED_BYTES = 32 };
    syscall(SYS_rseq, (char *)__builtin_thread_pointer() + __rseq_offset, REGISTERED_BYTES,
            RSEQ_FLAG_UNREGISTER, RSEQ_SIG);
#endif
}

// The blocks are never freed, which is their purpose.
// NOLINTBEGIN(clang-analyzer-unix.Malloc)
static char *take(size_t size) {
    char *volatile block = malloc(size);
    return block;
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
