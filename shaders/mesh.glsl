// A mesh's vertex, as every pass that draws objects reads it.

#include "hooks.glsl"

layout(location = 0) in vec4 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec2 a_uv0;
layout(location = 3) in vec2 a_uv1;
layout(location = 4) in vec4 a_color;
layout(location = 5) in vec4 a_tangent;

// Five texels for each: three rows of its matrix, its colour, and its material.
uniform samplerBuffer u_instances;
uniform int u_first_instance;

// With MSAA, a pixel's centre may lie outside the triangle, where a texture atlas has other things.
centroid out vec4 v_uvs;
out vec4 v_color;

vec4 gn_instance_texel(int instance, int texel) {
    return texelFetch(u_instances, 5 * instance + texel);
}

mat4 gn_instance_matrix(int instance) {
    return transpose(mat4(gn_instance_texel(instance, 0), gn_instance_texel(instance, 1),
                          gn_instance_texel(instance, 2), vec4(0.0, 0.0, 0.0, 1.0)));
}

// Also hands the UVs and the colour on to the fragment shader.
Vertex gn_vertex() {
#ifdef GN_UVS
    v_uvs = vec4(a_uv0, a_uv1);
#else
    v_uvs = vec4(0.0);
#endif
#ifdef GN_COLORS
    v_color = a_color;
#else
    v_color = vec4(1.0);
#endif
    Vertex v = Vertex(a_position.xyz, a_normal, v_uvs.xy);
#ifdef GN_HOOK_DISPLACE
    displace(v);
#endif
    return v;
}
