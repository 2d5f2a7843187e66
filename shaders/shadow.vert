#version 330 core
// Flattens a caster onto a plane. Every planar shadow comes through here, whether it is sent as all
// of a mesh's triangles or as its outline.

#include "mesh.glsl"

uniform mat4 u_shadow;      // (P·L) I − L Pᵀ, scaled so that P·L = 1
uniform vec4 u_plane;       // P, turned toward the light
uniform float u_keep_depth; // 0, but for the flaws that need a depth test

layout(location = 6) in int a_instance;

out vec4 v_caster;
out vec4 v_image;

void main() {
#ifdef GN_INSTANCED
    mat4 model = gn_instance_matrix(u_first_instance + gl_InstanceID);
#else
    mat4 model = gn_instance_matrix(a_instance);
#endif
    vec4 world = model * vec4(gn_vertex().position, a_position.w);
    vec4 image = u_shadow * world;
    gl_Position = u_projection * (u_view * image);

    // The stencil keeps a shadow on its plane, so it needs no depth and cannot z-fight.
    gl_Position.z *= u_keep_depth;

    // Nothing casts from behind the plane (give or take rounding), or from beyond the light.
    gl_ClipDistance[0] = dot(u_plane, world) + dot(abs(u_plane * world), vec4(4e-7));
    gl_ClipDistance[1] = image.w;

    v_caster = world;
    v_image = image;
}
