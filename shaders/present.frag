#version 330 core
// Copies the picture to a host's framebuffer, as premultiplied sRGB values.

uniform sampler2D u_source;
uniform ivec2 u_target_corner;
uniform mat4 u_depth_map; // from our clip space to the host's

#if GN_SAMPLE_COUNT > 1
uniform sampler2DMS u_source_depth;
#else
uniform sampler2D u_source_depth;
#endif

out vec4 o_color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy) - u_target_corner;
    vec4 color = texelFetch(u_source, pixel, 0);
    vec3 light = min(color.rgb / max(color.a, 1e-6), 1.0);
    vec3 curved = 1.055 * pow(max(light, 1e-6), vec3(1.0 / 2.4)) - 0.055;
    o_color = vec4(mix(12.92 * light, curved, step(0.0031308, light)), 1.0) * color.a;
#ifdef GN_DEPTH
    float depth = texelFetch(u_source_depth, pixel, 0).r;
    vec2 place = (vec2(pixel) + 0.5) / vec2(textureSize(u_source, 0));
    vec4 clip = u_depth_map * vec4(vec3(place, depth) * 2.0 - 1.0, 1.0);
    gl_FragDepth = depth < 1.0 && clip.w > 0.0 ? clamp(clip.z / clip.w * 0.5 + 0.5, 0.0, 1.0) : 1.0;
#endif
}
