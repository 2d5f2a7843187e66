/* Receivers: marking which plane owns each sample, and lighting them once their shadows are known.
 */
#ifndef GN_RENDER_RECEIVER_PASS_H
#define GN_RENDER_RECEIVER_PASS_H

#include "render/device.h"

/* The stencil holds a mark for each plane of a batch, and 0 for anything else. */
enum { GN_PLANES_IN_BATCH = 255 };

typedef struct gn_marks {
    int round;
    gn_span planes;
    bool used;           /* false if depth alone can tell the planes apart */
    size_t first_marked; /* where the batch that the stencil holds starts in `planes` */
} gn_marks;

/* Draws the round's depth if it needs marks, and marks the first batch. */
bool gn_mark_round(const gn_pass *pass, int round, gn_marks *marks);

/* Has the stencil test pass only the samples of this one of the round's planes, marking its batch
   first if need be. That changes the program and the vertex array. */
bool gn_select_plane(const gn_pass *pass, gn_marks *marks, size_t plane);

bool gn_draw_receivers(const gn_pass *pass, gn_marks *marks);

/* Leaves only the solid receivers in the depth buffer, so that catchers hide nothing. */
bool gn_forget_catchers(const gn_pass *pass);

#endif
