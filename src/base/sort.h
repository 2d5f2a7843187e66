/* Sorting that, unlike qsort, never allocates and always breaks ties the same way. */
#ifndef GN_BASE_SORT_H
#define GN_BASE_SORT_H

#include "base/array.h"

typedef struct gn_ranked {
    double key;
    size_t index;
} gn_ranked;

typedef GN_ARRAY(gn_ranked) gn_ranked_array;

/* By rising key, then by rising index. */
void gn_sort_ranked(gn_ranked *items, size_t count);

#endif
