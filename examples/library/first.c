/* A first program: a cube and its shadow. Escape quits. */
#include <gnomon.h>
#include <stdio.h>

int main(void) {
    gn_error error = {0};
    gn_object_def cube = gn_default_object();
    gn_receiver_def ground = gn_default_receiver();
    gn_light_def lamp = gn_default_light();
    cube.position.y = 0.5;
    lamp.position = (gn_vec4){-2, 3, 1, 1};
    lamp.orbit = 30;

    gn_scene *scene = gn_scene_create(&error);
    gn_object_add(scene, &cube, &error);
    gn_receiver_add(scene, &ground, &error);
    gn_light_add(scene, &lamp, &error);
    gn_window *window = gn_window_open(NULL, &error);
    while (window && gn_window_frame(window, scene, NULL, &error))
        if (gn_window_key(window, GN_KEY_ESCAPE)) break;
    if (error.status != GN_OK) fprintf(stderr, "%s\n", error.message);
    gn_window_close(window);
    gn_scene_destroy(scene);
    return error.status != GN_OK;
}
