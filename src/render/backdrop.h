/* What a window of ours has behind the renderer's picture. */
#ifndef GN_RENDER_BACKDROP_H
#define GN_RENDER_BACKDROP_H

#include "gnomon.h"

bool gn_renderer_has_picture(const gn_renderer *renderer);

/* Clears the window, whose size this is, unless the picture will hide all of it. After a swap, what
   the window holds is undefined. */
bool gn_renderer_draw_backdrop(gn_renderer *renderer, int width, int height, gn_error *error);

#endif
