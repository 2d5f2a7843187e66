#version 330 core

#include "inputs.glsl"

layout(location = 0) in vec3 a_position;
layout(location = 4) in vec4 a_color;

out vec4 v_color;

void main() {
    v_color = vec4(a_color.rgb * a_color.a, a_color.a);
    gl_Position = u_view_projection * vec4(a_position, 1.0);
}
