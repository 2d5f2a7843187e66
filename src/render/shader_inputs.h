/* The names that the C code and the built-in shaders share. */
#ifndef GN_RENDER_SHADER_INPUTS_H
#define GN_RENDER_SHADER_INPUTS_H

/* X(NAME, "name in GLSL") */
#define GN_UNIFORMS(X) X(SHADOW, "u_shadow") X(MODEL, "u_model") X(CANVAS_SIZE, "u_canvas_size")

/* X(NAME, "name in GLSL"), in the order of their texture units. */
#define GN_SAMPLERS(X) X(SOURCE, "u_source")

/* X(NAME, "name in GLSL"), in the order of their binding points. */
#define GN_BLOCKS(X) X(FRAME, "Frame") X(LIGHTS, "Lights")

/* X(NAME): shaders see `#define GN_NAME`. */
#define GN_FEATURES(X) X(INSTANCED)

/* X(NAME, "function"): shaders see `#define GN_HOOK_NAME` if the user's file defines it. */
#define GN_HOOKS(X)                                                                                \
    X(DISPLACE, "displace")                                                                        \
    X(SURFACE, "surface") X(SHADE, "shade") X(SHADOW_OPACITY, "shadow_opacity")

#define GN_AS_UNIFORM(name, glsl) GN_U_##name,
#define GN_AS_UNIT(name, glsl) GN_UNIT_##name,
#define GN_AS_BLOCK(name, glsl) GN_BLOCK_##name,
#define GN_AS_FEATURE_PLACE(name) GN_FEATURE_PLACE_##name,
#define GN_AS_FEATURE(name) GN_FEATURE_##name = 1 << GN_FEATURE_PLACE_##name,
#define GN_AS_HOOK_PLACE(name, glsl) GN_HOOK_PLACE_##name,
#define GN_AS_HOOK(name, glsl) GN_HOOK_##name = 1 << GN_HOOK_PLACE_##name,

enum { GN_UNIFORMS(GN_AS_UNIFORM) GN_UNIFORM_COUNT };
enum { GN_SAMPLERS(GN_AS_UNIT) GN_UNIT_COUNT };
enum { GN_BLOCKS(GN_AS_BLOCK) GN_BLOCK_COUNT };
enum { GN_FEATURES(GN_AS_FEATURE_PLACE) GN_FEATURE_COUNT };
enum { GN_FEATURES(GN_AS_FEATURE) };
enum { GN_HOOKS(GN_AS_HOOK_PLACE) GN_HOOK_COUNT };
enum { GN_HOOKS(GN_AS_HOOK) };

#endif
