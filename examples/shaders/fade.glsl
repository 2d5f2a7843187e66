// For an object or a receiver: a shadow that fades with the caster's height above the plane.

uniform float reach = 2.0;

float shadow_opacity(Shadow shadow) {
    return 1.0 - smoothstep(0.0, reach, shadow.height);
}
