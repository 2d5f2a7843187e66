/* Scenes and pictures on their way from and to files, for the window and the commands alike. */
#ifndef APP_FILES_H
#define APP_FILES_H

#include "app/options.h"

enum { MAX_PATH = 4096 };

/* Loads a scene, or the demo for a NULL path, and applies the options that change it. `def` gives
   the callbacks and the picture's shape. */
gn_scene *open_scene(const char *path, const options *given, gn_load_def def, gn_error *error);

/* Fails if --light, --receiver or --inspect counts past what the scene has. */
bool check_choices(const gn_scene *scene, const options *given, gn_error *error);

/* Writes the renderer's picture as a PNG. */
bool write_picture(gn_renderer *renderer, const gn_frame_def *frame, const char *path,
                   gn_error *error);

/* The last part of a path, and the place of that part's last dot, or else its end. */
const char *base_name(const char *path);
const char *extension_of(const char *path);

#endif
