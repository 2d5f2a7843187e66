/* The three ways to fill an empty scene. On failure, the scene is fit only to be destroyed. */
#ifndef GN_SCENE_SOURCES_H
#define GN_SCENE_SOURCES_H

#include "base/json.h"
#include "scene/scene.h"

#define GN_SCENE_VERSION 1
#define GN_MAX_SCENE_BYTES ((size_t)64 << 20)

/* `root` is the content of the file at `path`. `error` is not NULL. */
bool gn_scene_read(gn_scene *scene, json_object *root, const char *path, const gn_load_def *load,
                   gn_error *error);
bool gn_scene_stage(gn_scene *scene, gn_model_id model, const gn_load_def *load, gn_error *error);
bool gn_scene_demo(gn_scene *scene, const gn_load_def *load, gn_error *error);

#endif
