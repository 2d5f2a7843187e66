// A waving flag, held along its left edge. Give it to a torus: that has a fine grid of UVs, which
// is laid out flat here. The shadow waves too, as the same function moves the shadow's vertices.

uniform float sway = 0.12;
uniform vec3 stripe_color = vec3(0.9, 0.85, 0.7);

float wave(vec2 place) {
    float free = place.x + 0.5;
    return sway * free * sin(9.0 * place.x + 3.0 * place.y - 4.0 * u_time);
}

void displace(inout Vertex v) {
    const vec2 e = vec2(0.001, 0.0);
    vec2 place = v.uv - 0.5;
    vec2 slope = vec2(wave(place + e.xy), wave(place + e.yx)) - wave(place);
    v.position = vec3(place.x, -place.y + 0.4 * wave(place + 0.2) * v.uv.x, wave(place));
    v.normal = normalize(vec3(-slope.x, slope.y, e.x));
}

void surface(inout Surface s) {
    s.color = mix(s.color, stripe_color, step(abs(s.uv.y - 0.5), 0.17));
}
