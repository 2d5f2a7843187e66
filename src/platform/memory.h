/* Hints to the system about memory. */
#ifndef GN_PLATFORM_MEMORY_H
#define GN_PLATFORM_MEMORY_H

#include <stddef.h>

/* Asks for huge pages under a large block, and returns the block, which may be NULL. With small
   pages, faults and address misses are up to half the time that a large mesh takes to load. */
void *gn_prefer_huge_pages(void *block, size_t size);

#endif
