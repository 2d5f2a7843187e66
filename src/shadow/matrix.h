/* The planar shadow matrix, M = (P·L) I − L Pᵀ. docs/shadow-matrix.md derives it. */
#ifndef GN_SHADOW_MATRIX_H
#define GN_SHADOW_MATRIX_H

#include "base/vec.h"

/* For the plane and the light as they are. The w of M·v is n·(L.xyz − L.w·v). */
gn_mat4 gn_projection_onto(gn_vec4 plane, gn_vec4 light);

/* The plane through the light on which the w of M·v is 0, with w as its function. */
static inline gn_vec4 light_level(gn_vec4 plane, gn_vec4 light) {
    return v4(v3_scale(v4_xyz(plane), -light.w), v3_dot(v4_xyz(plane), v4_xyz(light)));
}

/* Scales the plane to a unit normal, turned so that P·L > 0. False if there is no such plane. */
bool gn_face_light(gn_vec4 *plane, gn_vec4 light);

#endif
