/* The built-in demo: a sundial and a few shapes in the corner of a room. Its lamp's orbit is
   tilted, so the lamp sinks below the top of the obelisk and rises again, and that object's sign
   changes. */
#include "scene/sources.h"

#include <stdio.h>

typedef struct prop {
    const char *name;
    gn_shape shape;
    gn_vec3 position, rotation, scale;
    gn_color color;
} prop;

static gn_vec3 tidy(gn_vec3 a) {
    return v3(round(a.x * 1e4) / 1e4, round(a.y * 1e4) / 1e4, round(a.z * 1e4) / 1e4);
}

static bool add_prop(gn_scene *scene, const prop *from, gn_error *error) {
    gn_object_def def = gn_default_object();
    def.name = from->name;
    def.shape = from->shape;
    def.position = tidy(from->position);
    def.rotation = tidy(from->rotation);
    def.scale = from->scale;
    def.color = from->color;
    return gn_object_add(scene, &def, error).bits;
}

bool gn_scene_demo(gn_scene *scene, const gn_load_def *load, gn_error *error) {
    (void)load;
    gn_light_def sun = gn_default_light(), lamp = sun;
    sun.name = "sun";
    sun.intensity = 0.7;
    lamp.name = "lamp";
    lamp.position = (gn_vec4){2, 2.5, 0, 1};
    lamp.intensity = 0.4;
    lamp.orbit = 30;
    lamp.orbit_axis = v3(0, 1, 0.3);
    gn_receiver_def floor = gn_default_receiver();
    floor.name = "floor";
    return gn_light_add(scene, &sun, error).bits && gn_light_add(scene, &lamp, error).bits &&
           gn_receiver_add(scene, &floor, error).bits &&
           add_prop(
               scene,
               &(prop){
                   "obelisk", GN_SHAPE_CONE, {0, 1, 0}, {0, 0, 0}, {0.6, 2, 0.6}, {0.8, 0.3, 0.2}},
               error);
}
