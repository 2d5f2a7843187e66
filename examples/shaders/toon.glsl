// Toon shading: a few flat bands of light, a hard highlight and an inked rim.

uniform float bands = 3.0;
uniform float ink = 0.25;

void surface(inout Surface s) {
    float facing = dot(s.normal, s.view);
    s.color *= smoothstep(ink - fwidth(facing), ink, facing);
    s.roughness = 1.0;
}

vec3 shade(Surface s, Light light) {
    float lit = max(dot(s.normal, light.direction), 0.0) * light.visibility;
    float glint = step(0.985, dot(s.normal, normalize(light.direction + s.view)));
    return light.color * (s.color * ceil(lit * bands) / bands + 0.5 * glint * light.visibility);
}
