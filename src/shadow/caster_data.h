/* The inside of a caster, for the files that build and search it. */
#ifndef GN_SHADOW_CASTER_DATA_H
#define GN_SHADOW_CASTER_DATA_H

#include "base/array.h"
#include "shadow/caster.h"

/* One word holds a bit for each face of a leaf. */
enum { GN_LEAF_FACES = 32 };

/* The faces' planes, about the caster's origin, laid out for SIMD. Unused places are zero. */
typedef struct gn_leaf_planes {
    float x[GN_LEAF_FACES], y[GN_LEAF_FACES], z[GN_LEAF_FACES], d[GN_LEAF_FACES];
} gn_leaf_planes;

/* An edge runs from ends[0] to ends[1] in faces[0], and back in faces[1]. An open edge has a
   second face past the last leaf, which never faces a light. */
typedef struct gn_edge_pair {
    uint32_t of[2];
} gn_edge_pair;

/* A node over n leaves has 2n − 1 nodes from itself on. Its first child follows it, and has the
   first (n + 1) / 2 leaves. */
typedef struct gn_node {
    float low[3], high[3];
    /* A box round (n, n·(centre − v)) for its faces and for those across its edges. */
    float plane_mid[4], plane_half[4];
    uint32_t first_leaf, leaf_count;
} gn_node;

/* What stays the same when the vertices move. */
typedef struct gn_topology {
    size_t vertex_count, face_count, leaf_count;
    uint32_t *corners; /* three for each face; vertices at one place have one number */
    size_t edge_count; /* sorted by the leaf of their first face */
    gn_edge_pair *ends, *faces;
    uint32_t *leaf_edges; /* where each leaf's edges start, and then where they end */
    GN_ARRAY(gn_edge_pair) open_ends;
    GN_ARRAY(gn_edge_pair) needles; /* a face too thin to have a normal, and whose it takes */
    gn_winding winding;
} gn_topology;

struct gn_caster {
    gn_topology *topology;
    bool owns_topology;
    const float *positions;
    gn_vec3 origin; /* the middle of the bounds, which keeps the planes precise */
    gn_leaf_planes *planes;
    gn_node *nodes;
};

static inline size_t node_count(const gn_caster *caster) {
    return 2 * caster->topology->leaf_count - 1;
}
static inline size_t node_span(const gn_node *node) {
    return 2 * (size_t)node->leaf_count - 1;
}
static inline gn_box node_box(const gn_node *node) {
    return (gn_box){v3_load(node->low), v3_load(node->high)};
}
static inline size_t node_first_face(const gn_node *node) {
    return (size_t)node->first_leaf * GN_LEAF_FACES;
}

static inline size_t node_end_face(const gn_caster *caster, const gn_node *node) {
    size_t end = ((size_t)node->first_leaf + node->leaf_count) * GN_LEAF_FACES;
    return end < caster->topology->face_count ? end : caster->topology->face_count;
}

static inline gn_vec3 caster_vertex(const gn_caster *caster, uint32_t vertex) {
    return v3_load(caster->positions + 3 * (size_t)vertex);
}

/* Welds the vertices and pairs the edges. Fills everything but the three counts, which it reads. */
bool gn_topology_build(gn_topology *topology, const gn_caster_source *source);
void gn_topology_release(gn_topology *topology);

#endif
