#version 330 core
// Receivers arrive clipped to the view. A corner on the horizon has w = 0.

#define GN_RECEIVER
#include "inputs.glsl"
#include "relay.glsl"

uniform vec4 u_plane; // turned toward the eye
uniform vec4 u_color;
uniform int u_first_layer;

layout(location = 0) in vec4 a_position;

// Every corner has a clip w of 1, so there is no perspective to correct for.
noperspective out vec4 v_point;
flat out vec3 v_normal;
flat out vec3 v_color;
flat out int v_first_layer;

// The passes that find depth, mark and shade must cover the very same samples.
invariant gl_Position;

void main() {
    gn_relay();
    v_point = a_position;
    v_normal = u_plane.xyz;
    v_color = u_color.rgb;
    v_first_layer = u_first_layer;
    gl_Position = u_view_projection * a_position;
}
