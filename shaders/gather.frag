#version 330 core
// Turns one point of light's counts into its share of a soft or antialiased shadow.

#include "source.glsl"

uniform float u_weight;

out vec4 o_shadow;

void main() {
    float blocked = 0.0, counted = 0.0;
    for (int i = 0; i < gn_samples; i++) {
        float count = texelFetch(u_source, ivec2(gl_FragCoord.xy), i).r;
        // With MSAA, a sample on no lit receiver holds a huge negative number, and has no say.
        float say = step(-1e20, count);
        blocked += say * min(abs(count), 1.0);
        counted += say;
    }
    o_shadow = vec4(u_weight * (counted > 0.0 ? blocked / counted : 1.0));
}
