#version 330 core
// The overlay's text and flat shapes.

uniform sampler2D u_source; // the glyphs' coverage; flat shapes read a full texel

noperspective in vec2 v_texel;
noperspective in vec4 v_color;

out vec4 o_color;

void main() {
    o_color = v_color * texelFetch(u_source, ivec2(v_texel), 0).r;
}
