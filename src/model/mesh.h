/* Work on one mesh, on its way from a reader to a finished model. */
#ifndef GN_MODEL_MESH_H
#define GN_MODEL_MESH_H

#include "model/model.h"

#define GN_NO_INDEX UINT32_MAX

/* Products of two coordinates must fit a float. */
#define GN_MAX_COORDINATE 1e18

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

/* Checks a mesh, mends what can be mended, and completes it, short of gn_mesh_prepare. */
bool gn_mesh_complete(gn_mesh *mesh, float crease, gn_error *error);

#endif
