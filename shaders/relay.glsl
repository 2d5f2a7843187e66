// The frame's constants, as a fragment shader reads them. A receiver has few vertices and many
// pixels, so its vertex shader hands them on as flat outputs: a software rasteriser fetches a uniform
// anew for every few pixels, but a flat input once. The values are the same either way.

const int gn_relayed_lights = GN_LIGHT_COUNT < 4 ? GN_LIGHT_COUNT : 4;
const int gn_relay_size = gn_relayed_lights > 0 ? gn_relayed_lights : 1;

#if defined(GN_RECEIVER) && defined(GN_VERTEX)
flat out vec3 v_ambient;
flat out vec4 v_sky;
flat out vec4 v_light_position[gn_relay_size];
flat out vec4 v_light_color[gn_relay_size];

void gn_relay() {
    v_ambient = u_ambient;
    v_sky = vec4(u_sky, u_sky_shadow_scale);
    for (int i = 0; i < gn_relay_size; i++) {
        v_light_position[i] = u_lights[i].position;
        v_light_color[i] = vec4(u_lights[i].color, u_lights[i].shadow_scale);
    }
}
#endif

#if defined(GN_RECEIVER) && defined(GN_FRAGMENT)
flat in vec3 v_ambient;
flat in vec4 v_sky;
flat in vec4 v_light_position[gn_relay_size];
flat in vec4 v_light_color[gn_relay_size];
#endif

vec3 gn_ambient() {
#ifdef GN_RECEIVER
    return v_ambient;
#else
    return u_ambient;
#endif
}

// The last component is the scale of its shadow.
vec4 gn_sky() {
#ifdef GN_RECEIVER
    return v_sky;
#else
    return vec4(u_sky, u_sky_shadow_scale);
#endif
}

LightData gn_light_data(int index) {
    LightData data = u_lights[index];
#ifdef GN_RECEIVER
    if (index < gn_relayed_lights) {
        int relayed = min(index, gn_relay_size - 1);
        data.position = v_light_position[relayed];
        data.color = v_light_color[relayed].rgb;
        data.shadow_scale = v_light_color[relayed].a;
    }
#endif
    return data;
}
