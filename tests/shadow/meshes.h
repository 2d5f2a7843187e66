/* Random meshes, most of them of a kind that breaks the usual silhouette methods. */
#ifndef TESTS_MESHES_H
#define TESTS_MESHES_H

#include "base/array.h"
#include "base/vec.h"
#include "support/support.h"

typedef enum mesh_kind {
    MESH_CLOSED,
    MESH_OPEN,
    MESH_MISWOUND,
    MESH_NON_MANIFOLD,
    MESH_UNWELDED, /* every face has its own vertices */
    MESH_TANGLE,   /* faces between any few vertices, some repeated or of no area */
    MESH_KINDS
} mesh_kind;

typedef struct test_mesh {
    gn_float_array positions;
    gn_index_array indices;
} test_mesh;

/* Within about 1.5 of the origin, with about 2 × detail² faces. */
test_mesh random_mesh(rng *random, mesh_kind kind, uint32_t detail);
void release_mesh(test_mesh *mesh);

static inline size_t vertices_of(const test_mesh *mesh) {
    return mesh->positions.count / 3;
}
static inline size_t faces_of(const test_mesh *mesh) {
    return mesh->indices.count / 3;
}
static inline gn_vec3 vertex_of(const test_mesh *mesh, uint32_t vertex) {
    return v3_load(mesh->positions.items + 3 * vertex);
}

/* Where from + t × along meets the triangle, or infinity. `side` gets 1 if it leaves by the front.
 */
double crossing(const test_mesh *mesh, const uint32_t corners[3], gn_vec3 from, gn_vec3 along,
                int *side);

#endif
