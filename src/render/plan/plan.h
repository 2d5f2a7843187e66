/* A frame's plan: what is to be drawn, as plain data. This folder decides and makes no GL call; the
   passes only draw. Positions are relative to the lens. */
#ifndef GN_RENDER_PLAN_PLAN_H
#define GN_RENDER_PLAN_PLAN_H

#include "base/sort.h"
#include "render/plan/seams.h"
#include "render/plan/sieve.h"
#include "scene/snapshot.h"
#include "shadow/clip.h"
#include "shadow/visible.h"

/* One part of one object. */
typedef struct gn_item {
    const gn_placed_object *object;
    size_t part;
    const gn_mesh *mesh;
    const gn_material *material;
    const gn_caster *caster; /* in the present pose, as are the positions */
    const float *positions;
    gn_mat4 matrix;
    gn_box bounds;
    gn_vec3 retreat; /* moves what is seen of it off a receiver that it touches from behind */
    float color[4], metallic, roughness;
    float cutoff;   /* below this alpha, there is neither surface nor shadow */
    uint32_t hooks; /* GN_HOOK_ bits */
    bool seen, casts;
    bool cut_out;   /* the alpha varies, and the cutoff applies */
    bool blended;   /* drawn last, over what is behind it */
    bool displaced; /* a shader may move its vertices anywhere */
    bool mirrored;
} gn_item;

/* A receiver that is in view. */
typedef struct gn_patch {
    const gn_placed_receiver *receiver;
    gn_span corners; /* three for each triangle, in the plan's `patch_corners` */
    uint32_t hooks;
} gn_patch;

/* Receivers in view that lie in one plane. They share one shadow matrix. */
typedef struct gn_plane {
    gn_vec4 plane; /* of unit normal, turned toward the eye */
    gn_span patches, corners;
    gn_rect rect;
    bool bounded;
    gn_vec4 edges[4];          /* if bounded: at right angles to the plane, round its polygons */
    const char *shadow_shader; /* a receiver's file that defines shadow_opacity, or NULL */
} gn_plane;

typedef struct gn_corner {
    float position[4];
} gn_corner;

/* Catchers are drawn in a round of their own, as what is behind them shows through. */
enum { GN_ROUND_SOLID, GN_ROUND_CATCHERS, GN_ROUNDS };

typedef struct gn_plan_input {
    const gn_snapshot *scene;
    const gn_frame_def *frame;
    gn_sample_pattern samples;
    uint32_t (*hooks_of)(void *user, const char *shader);
    void *user;
    bool object_shader_replaced, shadow_shader_replaced;
} gn_plan_input;

/* Starts zeroed. */
typedef struct gn_plan {
    gn_snapshot scene;
    gn_frame_def frame;
    bool shadow_shader_replaced;
    gn_lens lens;
    gn_sample_pattern samples;
    bool too_near;          /* something may be nearer than the depth range reaches */
    gn_span lights;         /* those of the scene's that this view shows */
    gn_vec3 casters_centre; /* of their bounds */
    size_t caster_triangles;
    GN_ARRAY(gn_item) items;    /* those that can share a draw are neighbours */
    gn_ranked_array blended;    /* those seen, from the back to the front */
    GN_ARRAY(gn_patch) patches; /* plane by plane */
    GN_ARRAY(gn_corner) patch_corners;
    GN_ARRAY(gn_plane) planes;
    gn_seams seams;
    gn_span rounds[GN_ROUNDS]; /* of planes */

    GN_ARRAY(gn_item) unsorted_items;
    gn_ranked_array order;
} gn_plan;

/* The plan borrows from the snapshot and the frame. False if memory runs out. */
bool gn_plan_frame(gn_plan *plan, const gn_plan_input *input);
void gn_plan_release(gn_plan *plan);

/* The steps of gn_plan_frame. Each widens `depths`, the nearest and farthest distance ahead. */
bool gn_plan_items(gn_plan *plan, const gn_plan_input *input, double depths[2]);
bool gn_plan_planes(gn_plan *plan, const gn_plan_input *input, double depths[2]);

/* Where the frame's light or receiver is in the scene's list; past the end if it is not there. */
size_t gn_chosen_light(const gn_snapshot *scene, const gn_frame_def *frame);
size_t gn_chosen_receiver(const gn_snapshot *scene, const gn_frame_def *frame);

static inline gn_mat4 seen_matrix(const gn_item *item) {
    gn_mat4 matrix = item->matrix;
    matrix.column[3] = v4_add_scaled(matrix.column[3], v4(item->retreat, 0), 1);
    return matrix;
}

/* Whether one instanced draw can serve both. */
bool gn_items_alike(const gn_item *a, const gn_item *b);

/* The faces that a closed mesh hides from a point: −1 the back ones, 1 the front ones, 0 none. */
int gn_item_hidden_side(const gn_item *item, gn_vec4 point);

/* How far the item's box reaches above the plane; 0 if it only touches it, to within rounding. */
double gn_item_reach(const gn_item *item, gn_vec4 plane);

/* Whether two planes of unit normal are too close for the depth buffer to tell apart. */
bool gn_same_plane(const gn_lens *lens, gn_vec4 a, gn_vec4 b);

/* A receiver as triangles. An unbounded one has four, with corners at infinity. */
size_t gn_receiver_triangle_count(const gn_placed_receiver *receiver);
gn_convex gn_receiver_triangle(const gn_lens *lens, const gn_placed_receiver *receiver,
                               size_t index);

#endif
