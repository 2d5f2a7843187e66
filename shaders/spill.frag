#version 330 core
// For the overhang flaw: shows the shadows that have landed on no receiver.

#include "inputs.glsl"

uniform sampler2DArray u_shadows;

out vec4 o_color;

void main() {
    float blocked = 0.0;
    for (int i = 0; i < GN_LIGHT_COUNT; i++)
        blocked = max(blocked, abs(texelFetch(u_shadows, ivec3(gl_FragCoord.xy, i), 0).r));
    o_color = vec4(0.0, 0.0, 0.0, 0.75 * min(blocked, 1.0));
}
