#version 330 core
// Averages each pixel's samples as light. A blit may average their sRGB values instead.

#include "source.glsl"

out vec4 o_color;

void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < gn_samples; i++) sum += texelFetch(u_source, ivec2(gl_FragCoord.xy), i);
    o_color = sum / float(gn_samples);
}
