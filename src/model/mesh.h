/* Work on one mesh, on its way from a reader to a finished model. */
#ifndef GN_MODEL_MESH_H
#define GN_MODEL_MESH_H

#include "model/model.h"

#define GN_NO_INDEX UINT32_MAX

/* Products of two coordinates must fit a float. */
#define GN_MAX_COORDINATE 1e18

static inline bool gn_number_is_sound(float number) {
    return fabsf(number) <= (float)GN_MAX_COORDINATE;
}

static inline bool gn_point_is_sound(const float *p) {
    return gn_number_is_sound(p[0]) && gn_number_is_sound(p[1]) && gn_number_is_sound(p[2]);
}

static inline bool gn_matrix_is_sound(const gn_mat4 *matrix) {
    for (int c = 0; c < 4; c++)
        if (!(v3_length(v4_xyz(matrix->column[c])) <= GN_MAX_COORDINATE)) return false;
    return true;
}

/* Made normals are sharp across an edge whose faces' normals have a smaller cosine than this. */
#define GN_CREASE_SMOOTH 0.766F /* 40 degrees */
#define GN_CREASE_FLAT 0.99999F

/* One of a mesh's arrays with an entry for each vertex. */
typedef struct gn_stream {
    void *data;  /* NULL if the mesh lacks it */
    size_t size; /* bytes for each vertex */
    bool floats;
} gn_stream;

size_t gn_mesh_stream_count(const gn_mesh *mesh);
gn_stream gn_mesh_stream(const gn_mesh *mesh, size_t index);
void gn_mesh_set_stream(gn_mesh *mesh, size_t index, void *data);

/* Frees its arrays, and keeps its counts. */
void gn_mesh_hollow_out(gn_mesh *mesh);
void gn_mesh_free(gn_mesh *mesh);

/* Makes vertex i, of `count`, a copy of the present vertex sources[i]. Leaves the indices alone.
   If memory runs out, the mesh is fit only to be freed. */
bool gn_mesh_gather(gn_mesh *mesh, const uint32_t *sources, size_t count);

/* Merges equal vertices. Returns, to be freed, the first vertex at each vertex's position; NULL if
   memory runs out. */
uint32_t *gn_mesh_weld(gn_mesh *mesh);

/* Makes a normal for each vertex that has none or a zero one, splitting vertices at creases.
   `sites` is what gn_mesh_weld gave. */
bool gn_mesh_make_normals(gn_mesh *mesh, const uint32_t *sites, float crease);

/* Gives offsets for the normals to each morph target that has none. The mesh must be welded. */
bool gn_mesh_make_target_normals(gn_mesh *mesh);

/* Checks a mesh's triangles, and normalizes its weights. A second call does nothing. */
bool gn_mesh_check(gn_mesh *mesh, gn_error *error);

/* Mends and completes a checked mesh, short of gn_mesh_prepare. False if memory runs out. */
bool gn_mesh_complete(gn_mesh *mesh, float crease);

#endif
