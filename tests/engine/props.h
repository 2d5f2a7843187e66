/* Small things to put in scenes, and short ways to draw them. */
#ifndef TESTS_ENGINE_PROPS_H
#define TESTS_ENGINE_PROPS_H

#include "support/support.h"

enum { PICTURE_WIDTH = 48, PICTURE_HEIGHT = 32 };

typedef struct picture {
    uint8_t pixels[PICTURE_HEIGHT][PICTURE_WIDTH][4];
} picture;

/* Its arrays are static. */
gn_mesh_def pyramid_mesh(void);

/* An L-shaped shelf. Its corners are static. */
gn_receiver_def shelf_receiver(void);

gn_frame_def small_frame(void);

/* Adds a model, objects, a hard and a soft light, a floor and a shelf. */
bool furnish(gn_scene *scene, gn_error *error);

bool take_picture(gn_renderer *renderer, gn_scene *scene, picture *out, gn_error *error);

#endif
