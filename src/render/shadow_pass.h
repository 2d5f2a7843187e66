/* Sends a cast through the shadow matrix. */
#ifndef GN_RENDER_SHADOW_PASS_H
#define GN_RENDER_SHADOW_PASS_H

#include "render/receiver_pass.h"

/* A count that no shadow can change, for samples on which the light has no bearing. */
#define GN_NO_COUNT (-1e30F)

void gn_upload_cast(const gn_pass *pass, const gn_cast *cast);

/* Counts some of the uploaded cast's planes into the bound framebuffer. With `reset`, first zeroes
   the marked samples in the cast's rectangle. */
bool gn_count_cast(const gn_pass *pass, gn_marks *marks, const gn_cast *cast, gn_span planes,
                   bool reset);

/* For the outline view: the cast as lines on the planes, and its outlines on the objects. */
bool gn_trace_cast(const gn_pass *pass, gn_marks *marks, const gn_cast *cast);

#endif
