/* Huge pages, where the system gives them on request. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#include "platform/memory.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGE = 4 << 20 };

void *gn_prefer_huge_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    if (!block || size < LARGE) return block;
    /* Covering every page that the block touches keeps its mapping whole, for realloc to move. */
    size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((void *)((uintptr_t)block - before), before + size, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return block;
}
