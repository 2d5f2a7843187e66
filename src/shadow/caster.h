/* A mesh prepared for casting: welded, with its edges paired and its faces in a hierarchy. */
#ifndef GN_SHADOW_CASTER_H
#define GN_SHADOW_CASTER_H

#include "base/vec.h"

typedef struct gn_caster gn_caster;

typedef struct gn_caster_source {
    const float *positions; /* borrowed for the caster's life */
    size_t vertex_count;
    const uint32_t *indices; /* in the order that gn_cluster_triangles gives */
    size_t triangle_count;   /* at least one */
    /* For a mesh that deforms: a key for each vertex, equal where two move alike. Else NULL. */
    const uint64_t *motion_keys;
} gn_caster_source;

/* A closed mesh, seen from outside, shows only faces of one winding. */
typedef enum gn_winding { GN_WINDING_ANY, GN_WINDING_OUTWARD, GN_WINDING_INWARD } gn_winding;

/* NULL if memory runs out. */
gn_caster *gn_caster_create(const gn_caster_source *source);
void gn_caster_destroy(gn_caster *caster);

/* A caster with the same triangles, to be given other positions with gn_caster_refit. The original
   must outlive it. NULL if memory runs out. */
gn_caster *gn_caster_copy(const gn_caster *original);

/* Moves a copy to new positions, which it borrows. Allocates nothing. */
void gn_caster_refit(gn_caster *caster, const float *positions);

gn_box gn_caster_bounds(const gn_caster *caster);
gn_winding gn_caster_winding(const gn_caster *caster);

/* False for a mesh whose outline would be no smaller than itself, such as loose triangles. */
bool gn_caster_suits_outlines(const gn_caster *caster);

/* The greatest value of direction·v over the vertices. Exact, and visits few of them. */
double gn_caster_highest(const gn_caster *caster, gn_vec3 direction);

/* Looks for a triangle, seen from either side, nearer along the ray than `*distance`. If there is
   one, lowers `*distance` and gives its corners. */
bool gn_caster_hit(const gn_caster *caster, gn_ray ray, double *distance, gn_vec3 corners[3]);

#endif
