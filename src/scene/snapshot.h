/* A scene at its present time, as plain data: all that the renderer knows of it. Everything is in
   world space and in the order of adding, and lasts until the scene next changes. */
#ifndef GN_SCENE_SNAPSHOT_H
#define GN_SCENE_SNAPSHOT_H

#include "model/pose.h"

typedef struct gn_placed_object {
    const gn_object_def *def;
    const gn_model *model; /* for a shape too */
    const gn_pose *pose;   /* NULL if the model has no rig; objects in step share one */
    gn_mat4 matrix;        /* with its parents' */
} gn_placed_object;

typedef struct gn_placed_light {
    gn_light_id id;
    const gn_light_def *def;
    gn_vec4 position;  /* after its orbit; w is 1, or 0 with a direction of unit length */
    gn_vec3 direction; /* of a spot light, after its orbit; of unit length */
} gn_placed_light;

typedef struct gn_placed_receiver {
    gn_receiver_id id;
    const gn_receiver_def *def;
    gn_vec4 plane; /* with a normal of unit length */
    /* A polygon's corners, moved into the plane, anticlockwise about its normal and with none
       repeated. None for an unbounded plane. */
    const gn_vec3 *corners;
    size_t corner_count;
    const uint32_t *triangles; /* 3 × (corner_count − 2) corner numbers */
    gn_box bounds;
} gn_placed_receiver;

typedef struct gn_snapshot {
    uint64_t scene;    /* unique to the scene; a clone has its own */
    uint64_t revision; /* changes with anything that a setter really changed, the time included */
    double time;
    gn_camera camera;
    gn_look look;
    const gn_placed_object *objects;
    size_t object_count;
    const gn_placed_light *lights;
    size_t light_count;
    const gn_placed_receiver *receivers;
    size_t receiver_count;
    const gn_uniform *uniforms;
    size_t uniform_count;
} gn_snapshot;

/* Poses and places what has changed. Allocates nothing once the scene has stopped growing. */
bool gn_scene_snapshot(gn_scene *scene, gn_snapshot *out, gn_error *error);

#endif
