/* A model in memory: what every reader makes, and what the scene and the renderer read. It does not
   change once it is finished, so scenes share it. Colours are linear. Indices of -1 mean none. */
#ifndef GN_MODEL_MODEL_H
#define GN_MODEL_MODEL_H

#include "base/array.h"
#include "base/vec.h"
#include "shadow/caster.h"

#define GN_MAX_TRIANGLES 50000000

/* 8-bit RGBA with straight alpha. The first row is at v = 0, as in glTF. */
typedef struct gn_image {
    int width, height;
    uint8_t *pixels;
} gn_image;

typedef enum gn_wrap { GN_WRAP_REPEAT, GN_WRAP_CLAMP, GN_WRAP_MIRROR } gn_wrap;

typedef struct gn_map {
    int image;
    int uv_set;         /* 0 or 1 */
    float transform[6]; /* u' = t[0] u + t[1] v + t[2], v' = t[3] u + t[4] v + t[5] */
    gn_wrap wrap[2];
    bool magnify_nearest, minify_nearest, no_mipmaps;
} gn_map;

/* The channels mean what they do in glTF. */
typedef enum gn_map_kind {
    GN_MAP_BASE_COLOR,
    GN_MAP_METALLIC_ROUGHNESS,
    GN_MAP_NORMAL,
    GN_MAP_OCCLUSION,
    GN_MAP_EMISSIVE,
    GN_MAP_KINDS
} gn_map_kind;

typedef enum gn_alpha_mode { GN_ALPHA_OPAQUE, GN_ALPHA_MASK, GN_ALPHA_BLEND } gn_alpha_mode;

typedef struct gn_material {
    float base_color[4];
    float emissive[3];
    float metallic, roughness, normal_scale, occlusion_strength, alpha_cutoff;
    gn_alpha_mode alpha_mode;
    bool double_sided, unlit;
    gn_map maps[GN_MAP_KINDS];
} gn_material;

/* Offsets for each vertex, three floats each. Any may be NULL. */
typedef struct gn_morph_target {
    float *positions, *normals, *tangents;
} gn_morph_target;

/* Triangles of one material. In a finished model, positions, normals and indices are there, every
   number is finite, every index is in range, and there is at least one triangle. */
typedef struct gn_mesh {
    size_t vertex_count, triangle_count;
    float *positions, *normals; /* 3 for each vertex */
    float *tangents;            /* 4; without them, shaders derive a frame from the UVs */
    float *uvs[2];              /* 2 */
    float *colors;              /* 4 */
    size_t influences;          /* joints and weights for each vertex; 0 without a skin */
    uint16_t *joints;
    float *weights;
    size_t target_count;
    gn_morph_target *targets;
    uint32_t *indices;
    size_t material;
    bool checked;
    size_t joint_count; /* one more than the highest joint that has weight */
    gn_caster *caster;  /* made by gn_mesh_prepare */
} gn_mesh;

/* One use of a mesh in the model. */
typedef struct gn_part {
    size_t mesh;
    gn_mat4 matrix; /* from the mesh to the model, in the rest pose */
} gn_part;

/* Nodes, skins and clips. Only src/model looks inside. */
typedef struct gn_rig gn_rig;

typedef struct gn_model {
    uint64_t number; /* unique, so that a renderer knows what it has uploaded */
    size_t references;
    GN_ARRAY(gn_image) images;
    GN_ARRAY(gn_material) materials;
    GN_ARRAY(gn_mesh) meshes;
    GN_ARRAY(gn_part) parts;
    GN_ARRAY(char *) files; /* all that was read or looked for; the model's own file first */
    gn_rig *rig;            /* NULL if nothing is skinned, morphed or animated */
    gn_up up;               /* what the format says or implies; never GN_UP_AUTO */
    size_t triangle_count;  /* over all parts */
    bool clips_regrouped;   /* from those that Assimp makes up, which a saved scene may name */
} gn_model;

/* Each gives a finished model with one reference, or NULL. `load` may be NULL. */
gn_model *gn_model_read(const char *path, const gn_load_def *load, gn_error *error);
gn_model *gn_model_from_arrays(const gn_mesh_def *def, gn_error *error);
gn_model *gn_model_from_shape(gn_shape shape, gn_error *error);

void gn_model_retain(gn_model *model);
void gn_model_release(gn_model *model);

size_t gn_model_clip_count(const gn_model *model);
gn_clip_info gn_model_clip_info(const gn_model *model, size_t clip);

/* The first clip in which anything moves; else the first clip; else -1. */
int gn_model_opening_clip(const gn_model *model);

/* The last step in finishing a mesh: reorders its triangles and vertices for drawing, drops unused
   vertices, and builds its caster. False if memory runs out. */
bool gn_mesh_prepare(gn_mesh *mesh);

#endif
