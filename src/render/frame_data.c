/* Uploads what all of a frame's passes read. The structs mirror shaders/inputs.glsl. */
#include "base/error.h"
#include "render/device.h"

#include <string.h>

typedef struct frame_block {
    float view[16], projection[16], view_projection[16];
    float eye[4], origin[3], exposure, ambient[3], sky_shadow_scale, sky[3];
    int32_t sky_map_count;
} frame_block;

typedef struct light_data {
    float position[4], color[3], shadow_scale, spot_axis[3], spot_offset;
} light_data;

typedef struct instance {
    float rows[3][4], color[4], metallic, roughness, normal_scale, unused;
} instance;

void gn_upload_block(const gn_pass *pass, GLuint place, const void *data, size_t size) {
    gn_upload(pass->gl, GL_UNIFORM_BUFFER, pass->device->blocks[place], data, size);
    pass->gl->BindBufferBase(GL_UNIFORM_BUFFER, place, pass->device->blocks[place]);
}

static void upload_frame_block(const gn_pass *pass) {
    const gn_lens *lens = &pass->plan->lens;
    const gn_look *look = &pass->plan->scene.look;
    frame_block block = {.exposure = (float)look->exposure,
                         .sky_shadow_scale = pass->schedule->sky_scale,
                         .sky_map_count = pass->maps->wanted ? pass->maps->sky.layer_count : 0};
    gn_mat4_store(&lens->view, block.view);
    gn_mat4_store(&lens->projection, block.projection);
    gn_mat4_store(&lens->view_projection, block.view_projection);
    v4_store(lens->eye, block.eye);
    v3_store(lens->origin, block.origin);
    v3_store(v3_scale(linear_color(look->ambient), look->exposure), block.ambient);
    v3_store(v3_scale(linear_color(look->sky_color), look->sky_intensity * look->exposure),
             block.sky);
    gn_upload_block(pass, GN_BLOCK_FRAME, &block, sizeof block);
}

static light_data data_of(const gn_pass *pass, const gn_placed_light *light) {
    const gn_lens *lens = &pass->plan->lens;
    const gn_light_def *def = light->def;
    light_data data = {.shadow_scale =
                           light_is_soft(pass->schedule, light) ? pass->schedule->soft_scale : 1,
                       .spot_offset = 1};
    gn_vec4 position = lens_point(lens, light->position);
    v4_store(v4_scale(position, 1 / (v3_length(v4_xyz(position)) + position.w * lens->focus)),
             data.position);
    v3_store(v3_scale(linear_color(def->color), def->intensity * pass->plan->scene.look.exposure),
             data.color);
    if (def->cone > 0 && light->position.w > 0) {
        double outer = cos(gn_radians(def->cone)),
               inner = cos(gn_radians(def->cone * (1 - def->cone_softness)));
        double sharpness = 1 / gn_max(inner - outer, 1e-5);
        v3_store(v3_scale(light->direction, sharpness), data.spot_axis);
        data.spot_offset = (float)(-outer * sharpness);
    }
    return data;
}

static void upload_lights(const gn_pass *pass) {
    light_data lights[GN_MAX_LIGHTS];
    gn_span shown = pass->plan->lights;
    lights[0] = (light_data){0};
    for (size_t i = 0; i < shown.count; i++)
        lights[i] = data_of(pass, &pass->plan->scene.lights[shown.first + i]);
    gn_upload_block(pass, GN_BLOCK_LIGHTS, lights,
                    (shown.count ? shown.count : 1) * sizeof *lights);
}

double gn_normal_scale(const gn_item *item) {
    gn_vec3 x = v4_xyz(item->matrix.column[0]), y = v4_xyz(item->matrix.column[1]),
            z = v4_xyz(item->matrix.column[2]);
    double size = v3_length(v3_cross(x, y)) + v3_length(v3_cross(y, z)) + v3_length(v3_cross(z, x));
    return (item->mirrored ? -1 : 1) / gn_max(size, 1e-37);
}

static instance instance_of(const gn_mat4 *matrix) {
    instance made = {0};
    gn_mat4 rows = gn_mat4_transpose(matrix);
    for (int i = 0; i < 3; i++) v4_store(rows.column[i], made.rows[i]);
    return made;
}

static bool upload_instances(const gn_pass *pass) {
    gn_device *device = pass->device;
    const gn_plan *plan = pass->plan;
    size_t count = GN_FIRST_ITEM_INSTANCE + plan->items.count,
           floats = sizeof(instance) / sizeof(float);
    if (count * floats / 4 > (size_t)device->most_instance_texels)
        return GN_FAIL(pass->error, GN_ERROR_LIMIT,
                       "%zu parts of objects are more than this OpenGL driver can place",
                       plan->items.count);
    if (!GN_RESERVE(device->floats, count * floats)) return gn_out_of_memory(pass->error);
    gn_mat4 identity = m4_identity();
    instance made = instance_of(&identity);
    memcpy(device->floats.items, &made, sizeof made);
    for (size_t i = 0; i < plan->items.count; i++) {
        const gn_item *item = &plan->items.items[i];
        made = instance_of(&item->matrix);
        memcpy(made.color, item->color, sizeof made.color);
        made.metallic = item->metallic;
        made.roughness = item->roughness;
        made.normal_scale = (float)gn_normal_scale(item);
        memcpy(device->floats.items + (GN_FIRST_ITEM_INSTANCE + i) * floats, &made, sizeof made);
    }
    gn_upload(pass->gl, GL_TEXTURE_BUFFER, device->instance_buffer, device->floats.items,
              count * sizeof made);
    gn_bind_texture(pass->gl, GN_UNIT_INSTANCES, GL_TEXTURE_BUFFER, device->instance_texture);
    pass->gl->TexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, device->instance_buffer);
    return true;
}

bool gn_upload_frame(const gn_pass *pass) {
    const gn_plan *plan = pass->plan;
    upload_frame_block(pass);
    upload_lights(pass);
    gn_upload(pass->gl, GL_ARRAY_BUFFER, pass->device->patches.vertices, plan->patch_corners.items,
              plan->patch_corners.count * sizeof(gn_corner));
    return gn_model_cache_sync(&pass->device->models, pass->gl, plan, pass->error) &&
           upload_instances(pass);
}
