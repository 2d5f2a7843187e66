/* Files that the build puts into the library. Each table ends with a NULL name. */
#ifndef GN_BASE_EMBEDDED_H
#define GN_BASE_EMBEDDED_H

#include <stddef.h>

typedef struct gn_embedded_file {
    const char *name;
    const char *data; /* followed by a zero byte that `size` does not count */
    size_t size;
} gn_embedded_file;

extern const gn_embedded_file gn_embedded_shaders[];

/* In the order of gn_font. */
extern const gn_embedded_file gn_embedded_fonts[];

#endif
