/* Keeps count of what the library takes: memory, through the linker's --wrap, and GL objects,
   through the loader. */
#ifndef TESTS_ENGINE_LEDGER_H
#define TESTS_ENGINE_LEDGER_H

#include "support/support.h"

typedef struct ledger {
    long blocks, bytes, gl_objects; /* held now */
    long allocations;               /* ever */
} ledger;

ledger read_ledger(void);

/* Makes one allocation fail, after this many more have worked. */
void fail_allocation(long after);

/* Returns whether that allocation came. */
bool stop_failing(void);

/* A renderer on the present context, whose objects are counted, with any GL error a failure. */
gn_renderer_def counted_renderer(void);

/* Renderers made from now on skip their draw calls. llvmpipe compiles shaders as they first draw,
   which is most of the cost of a renderer that draws once. */
void mute_draws(bool muted);

#endif
