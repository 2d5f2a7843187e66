// From light to the picture's values. They stay linear, as the framebuffer encodes them as sRGB.

// Leaves colours alone up to a knee. Past it, rolls the brightest channel off and fades to white.
vec3 gn_tone_map(vec3 color) {
    const float knee = 0.75;
    float peak = max(max(color.r, color.g), max(color.b, knee));
    float over = peak - knee;
    float mapped = knee + over * (1.0 - knee) / (over + 1.0 - knee);
    float lost = 0.15 * (peak - mapped);
    return mix(color * (mapped / peak), vec3(mapped), lost / (lost + 1.0));
}

// Even noise in -0.5..0.5 with no low frequencies, from the plastic number's sequence.
float gn_pixel_noise() {
    return fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
}

vec3 gn_display(vec3 light) {
    vec3 color = max(light, 0.0);
#ifdef GN_TONE_MAP
    color = gn_tone_map(color);
#endif
#ifdef GN_DITHER
    // One step of an 8-bit sRGB value is about this much light.
    color += sqrt(color) * (gn_pixel_noise() * 2.2 / 255.0);
#endif
    return color;
}
