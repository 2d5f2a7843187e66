#version 330 core
// The overlay's text and flat shapes.

layout(location = 0) in vec2 a_position; // in pixels from the top left
layout(location = 1) in vec2 a_texel;
layout(location = 2) in vec4 a_color;    // sRGB, premultiplied

uniform vec2 u_canvas_size;

noperspective out vec2 v_texel;
noperspective out vec4 v_color;

void main() {
    v_texel = a_texel;
    v_color = a_color;
    gl_Position = vec4((a_position / u_canvas_size * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
