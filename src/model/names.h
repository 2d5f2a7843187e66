/* A hash table from names to numbers. It starts zeroed. */
#ifndef GN_MODEL_NAMES_H
#define GN_MODEL_NAMES_H

#include "base/array.h"

typedef struct gn_name {
    char *text;
    int number;
} gn_name;

typedef struct gn_names {
    gn_name *entries;
    size_t size, count;
} gn_names;

/* The name's number, to read or to set until the next call. A new name has GN_NEW_NAME. NULL if
   memory runs out. */
int *gn_names_at(gn_names *names, const char *text);
#define GN_NEW_NAME (-2)

void gn_names_free(gn_names *names);

#endif
