// The types that a user's hook functions take, and then the user's file. Any of these may be there:
//
//     void displace(inout Vertex v)
//     void surface(inout Surface s)
//     vec3 shade(Surface s, Light light)
//     float shadow_opacity(Shadow shadow)

#include "inputs.glsl"
#include "relay.glsl"

// In the mesh's own space.
struct Vertex {
    vec3 position;
    vec3 normal;
    vec2 uv;
};

// In the world's space. Colours are linear.
struct Surface {
    vec3 position;
    vec3 normal;
    vec3 view;
    vec2 uv;
    vec3 color;
    float alpha;
    vec3 emission;
    float metallic;
    float roughness;
    float occlusion;
};

struct Light {
    vec3 direction;
    vec3 color;
    float visibility;
    int index;
};

struct Shadow {
    vec3 position;
    vec3 caster;
    float height;
    vec2 uv;
};

#include "lighting.glsl"
#include <hooks>
