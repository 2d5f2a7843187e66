#version 330 core
// Draws a caster's depth into a shadow map.

#include "mesh.glsl"

uniform mat4 u_depth_map;

void main() {
    mat4 model = gn_instance_matrix(u_first_instance + gl_InstanceID);
    gl_Position = u_depth_map * (model * vec4(gn_vertex().position, a_position.w));
}
