/* A canvas is one list of triangles over one atlas, so that it takes few draws. */
#ifndef GN_CANVAS_CANVAS_H
#define GN_CANVAS_CANVAS_H

#include "base/array.h"
#include "canvas/glyphs.h"

typedef struct gn_canvas_vertex {
    float x, y;
    float u, v;       /* in texels of the atlas */
    uint8_t color[4]; /* premultiplied */
} gn_canvas_vertex;

struct gn_canvas {
    GN_ARRAY(gn_canvas_vertex) vertices;
    gn_index_array indices;
    gn_glyphs *glyphs;
    gn_status failure; /* of a drawing call since the canvas was cleared */
};

/* False, with the cause, if something could not be drawn. */
bool gn_canvas_is_whole(const gn_canvas *canvas, gn_error *error);

/* For the drawing calls. */

/* Makes room, or notes the failure. */
bool gn_canvas_reserve(gn_canvas *canvas, size_t vertex_count, size_t index_count);

/* A vertex of this colour, over the atlas's full texel. */
gn_canvas_vertex gn_canvas_paint(gn_rgba color);

/* Adds a rectangle with the paint's place as its top left corner, and with these extents in the
   picture and in the atlas. */
void gn_canvas_add_quad(gn_canvas *canvas, gn_canvas_vertex paint, float width, float height,
                        bool from_atlas);

/* Whether a number is finite, and small enough to be drawn. */
static inline bool gn_canvas_can_place(float value) {
    return value > -1e9f && value < 1e9f;
}

#endif
