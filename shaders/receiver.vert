#version 330 core
// Receivers arrive clipped to the view. A corner on the horizon has w = 0.

#include "inputs.glsl"

layout(location = 0) in vec4 a_position;

out vec4 v_point;

// The passes that find depth, mark and shade must cover the very same samples.
invariant gl_Position;

void main() {
    v_point = a_position;
    gl_Position = u_view_projection * a_position;
}
