#include "shadow/matrix.h"

#include <float.h>

gn_mat4 gn_projection_onto(gn_vec4 plane, gn_vec4 light) {
    const double p[4] = {plane.x, plane.y, plane.z, plane.w};
    gn_mat4 m = m4_identity();
    for (int i = 0; i < 4; i++)
        m.column[i] = v4_add_scaled(v4_scale(m.column[i], v4_dot(plane, light)), light, -p[i]);
    return m;
}

bool gn_face_light(gn_vec4 *plane, gn_vec4 light) {
    double length = v3_length(v4_xyz(*plane)), side = v4_dot(*plane, light);
    if (!(length > 0) || !isfinite(side) || side == 0) return false;
    *plane = v4_scale(*plane, copysign(1 / length, side));
    return true;
}

bool gn_shadow_matrix(const float plane[4], const float light[4], float out[16]) {
    if (!plane || !light || !out) return false;
    gn_vec4 turned = v4_load(plane);
    if (!gn_face_light(&turned, v4_load(light))) return false;
    gn_mat4 m = gn_projection_onto(turned, v4_load(light));
    for (int i = 0; i < 4; i++) {
        gn_vec4 c = m.column[i];
        if (fabs(c.x) + fabs(c.y) + fabs(c.z) + fabs(c.w) > FLT_MAX) return false;
    }
    gn_mat4_store(&m, out);
    return true;
}
