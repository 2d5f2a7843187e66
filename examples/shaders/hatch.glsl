// For a receiver: shadows drawn as pen strokes. Each light hatches in its own direction.

uniform float spacing = 0.07;

vec3 shade(Surface s, Light light) {
    float angle = 0.8 + 1.3 * float(light.index);
    float across = dot(s.uv, vec2(cos(angle), sin(angle))) / spacing;
    float from_stroke = abs(fract(across) - 0.5);
    float paper = smoothstep(-fwidth(across), fwidth(across), from_stroke - 0.22);
    light.visibility = mix(paper, 1.0, light.visibility);
    return gn_shade(s, light);
}
