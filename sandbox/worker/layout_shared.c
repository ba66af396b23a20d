// What all workers share and only read: the code, and the built-in headers and library.
#include "sandbox/worker/layout.h"

#include "vm/memory.h"

#include <link.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define COMPILER_SPACE_BYTES (8 * HUGE_PAGE_BYTES)

// The linker's name for the first byte of the program.
extern char __ehdr_start[];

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
