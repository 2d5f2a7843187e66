// A material's maps, and the holes that it cuts.

uniform sampler2D u_base_color_map;
uniform sampler2D u_metallic_roughness_map;
uniform sampler2D u_normal_map;
uniform sampler2D u_occlusion_map;
uniform sampler2D u_emissive_map;

// For each map, in the order above: from both sets of UVs to its own.
uniform mat2x4 u_map_uv[5];
uniform vec2 u_map_offset[5];
uniform float u_alpha_cutoff;

centroid in vec4 v_uvs;
in vec4 v_color;

vec2 gn_map_uv(int map) {
    return v_uvs * u_map_uv[map] + u_map_offset[map];
}

// A shadow reads the full-size texture, as its holes must not depend on where the camera is.
void gn_cut_holes() {
#ifdef GN_CUT_OUT
    float alpha = v_color.a;
#ifdef GN_BASE_COLOR_MAP
    alpha *= textureLod(u_base_color_map, gn_map_uv(0), 0.0).a;
#endif
    if (alpha < u_alpha_cutoff) discard;
#endif
}
