/* Outlines: a few triangles that throw the same shadow as a whole mesh.
 *
 * Count the faces that lie between a point and the light. That count is the winding number, round
 * the point, of the edges of the faces turned toward the light, less that of the faces turned away.
 * Edges between like faces cancel, so it is 2 × (the boundary of the lit faces) − (the boundary of
 * all faces): the fill and the rim. Any triangles with those boundaries give the same count, as
 * long as the light is outside their hull. So only faces between the plane and the light's level
 * are outlined; those that cross either are passed on as they are. */
#ifndef GN_SHADOW_OUTLINE_H
#define GN_SHADOW_OUTLINE_H

#include "shadow/facing.h"

typedef GN_ARRAY(gn_edge_pair) gn_edge_array;

/* Closed loops of vertex numbers, each of three or more. */
typedef struct gn_loops {
    gn_index_array vertices;
    gn_index_array lengths;
} gn_loops;

/* Starts zeroed. The first three fields are the result, and the rest is room to work in. */
typedef struct gn_outline_search {
    gn_loops fill, rim;
    gn_index_array cut; /* three vertex numbers for each face */

    gn_leaf_test test; /* NULL takes the fastest */
    const gn_caster *caster;
    gn_index_array lit_faces, unsure_leaves;
    gn_edge_array silhouette, fill_edges, rim_edges;
    gn_index_array first_edge, next_edge;
} gn_outline_search;

/* The space in which a caster can throw a shadow, as a range of a plane's function. */
typedef struct gn_slab {
    gn_vec4 plane;    /* in the mesh's space, and positive toward the light */
    double ceiling;   /* the function's value at the light; infinite for a directional one */
    double tolerance; /* a vertex this far below the plane still rests on it */
} gn_slab;

gn_slab gn_slab_between(const gn_caster *caster, gn_vec4 plane, gn_vec4 light);

/* Whether the whole caster lies in the slab. Its outline is then the same for every such slab. */
bool gn_slab_holds(const gn_slab *slab, const gn_caster *caster);

/* First, once for each light, which is in the mesh's space. False if memory runs out. */
bool gn_outline_face_light(gn_outline_search *search, const gn_caster *caster, gn_vec4 light);

/* Then for each slab. False if memory runs out. */
bool gn_outline_in_slab(gn_outline_search *search, const gn_slab *slab);

void gn_outline_search_release(gn_outline_search *search);

static inline size_t loops_triangle_count(const gn_loops *loops) {
    return loops->vertices.count - 2 * loops->lengths.count;
}

/* Writes three numbers for each triangle: `base` plus a place in the loops' list of vertices. */
void gn_loops_triangulate(const gn_loops *loops, uint32_t base, bool reversed, uint32_t *out);

#endif
