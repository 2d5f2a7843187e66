#include "engine/props.h"

gn_mesh_def pyramid_mesh(void) {
    static const float positions[] = {0, 1, 0, -1, 0, -1, 1, 0, -1, 1, 0, 1, -1, 0, 1};
    static const uint32_t indices[] = {0, 2, 1, 0, 3, 2, 0, 4, 3, 0, 1, 4, 1, 2, 3, 1, 3, 4};
    gn_mesh_def mesh = gn_default_mesh();
    mesh.positions = positions;
    mesh.vertex_count = 5;
    mesh.indices = indices;
    mesh.triangle_count = 6;
    return mesh;
}

gn_receiver_def shelf_receiver(void) {
    static const gn_vec3 corners[] = {{0, 0.4, 0},  {2, 0.4, 0},  {2, 0.4, -1},
                                      {1, 0.4, -1}, {1, 0.4, -2}, {0, 0.4, -2}};
    gn_receiver_def shelf = gn_default_receiver();
    shelf.name = "shelf";
    shelf.polygon = corners;
    shelf.corner_count = 6;
    return shelf;
}

gn_frame_def small_frame(void) {
    gn_frame_def frame = gn_default_frame();
    frame.width = PICTURE_WIDTH;
    frame.height = PICTURE_HEIGHT;
    frame.samples = 2;
    return frame;
}

bool furnish(gn_scene *scene, gn_error *error) {
    gn_mesh_def mesh = pyramid_mesh();
    gn_object_def pyramid = gn_default_object(), ring = gn_default_object();
    gn_receiver_def ground = gn_default_receiver(), shelf = shelf_receiver();
    gn_light_def hard = gn_default_light(), soft = gn_default_light();
    pyramid.name = "pyramid";
    pyramid.receives = true;
    ring.shape = GN_SHAPE_TORUS;
    ring.position.y = 1.4;
    hard.position = (gn_vec4){-1, 2, 1, 0};
    soft.position = (gn_vec4){2, 4, 1, 1};
    soft.radius = 0.3;
    hard.intensity = soft.intensity = 0.5;
    pyramid.model = gn_model_create(scene, &mesh, error);
    if (pyramid.model.bits) ring.parent = gn_object_add(scene, &pyramid, error);
    return ring.parent.bits && gn_object_add(scene, &ring, error).bits &&
           gn_receiver_add(scene, &ground, error).bits &&
           gn_receiver_add(scene, &shelf, error).bits && gn_light_add(scene, &hard, error).bits &&
           gn_light_add(scene, &soft, error).bits;
}

bool take_picture(gn_renderer *renderer, gn_scene *scene, picture *out, gn_error *error) {
    gn_frame_def frame = small_frame();
    return gn_renderer_draw(renderer, scene, &frame, error) &&
           gn_renderer_read_pixels(renderer, &out->pixels[0][0][0], sizeof out->pixels, error);
}
