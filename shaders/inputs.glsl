// What every shader may read. Positions are relative to u_origin, a point near the camera, so that
// floats stay precise far from the world's origin.

uniform float u_time;
uniform vec2 u_resolution;
uniform vec4 u_mouse;
uniform int u_frame;

#define iTime u_time
#define iResolution vec3(u_resolution, 1.0)
#define iMouse u_mouse
#define iFrame u_frame

layout(std140) uniform Frame {
    mat4 u_view;
    mat4 u_projection;
    mat4 u_view_projection;
    vec4 u_eye; // w is 0 for an orthographic camera
    vec3 u_origin;
    float u_exposure; // already applied to the ambient, the sky and the lights
    vec3 u_ambient;
    float u_sky_shadow_scale;
    vec3 u_sky;
    int u_sky_map_count;
};

struct LightData {
    vec4 position;
    vec3 color;
    float shadow_scale; // makes up for the samples that are not drawn yet
    vec3 spot_axis;     // scaled so that the cone's fade is dot(spot_axis, ray) + spot_offset
    float spot_offset;
};

layout(std140) uniform Lights {
    LightData u_lights[GN_LIGHT_COUNT > 0 ? GN_LIGHT_COUNT : 1];
};
