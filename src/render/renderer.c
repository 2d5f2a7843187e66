/* The renderer's public calls: each checks its arguments, borrows the GL context, and gives it
 * back. */
#include "render/renderer.h"

#include "base/error.h"

#include <stdio.h>
#include <string.h>

enum { MOST_LINES = 10000000, FARTHEST_TARGET = 1000000 };

gn_renderer_def gn_default_renderer(void) {
    return (gn_renderer_def){0};
}
gn_frame_def gn_default_frame(void) {
    return (gn_frame_def){.width = 1280, .height = 720, .msaa = 4, .samples = 192};
}
gn_target_def gn_default_target(void) {
    return (gn_target_def){0};
}

static bool is_given(const void *pointer, const char *name, gn_error *error) {
    return pointer || GN_FAIL(error, GN_ERROR_ARGUMENT, "%s is NULL", name);
}

/* Gives the context back. An error of the work itself comes before one of GL's. */
static bool leave(gn_renderer *renderer, bool ok, gn_error *error) {
    return gn_gl_leave(renderer->state, ok ? error : NULL) && ok;
}

static bool is_software(const char *device_name) {
    const char *const marks[] = {"llvmpipe", "softpipe", "SwiftShader", "Software"};
    for (size_t i = 0; i < GN_COUNT_OF(marks); i++)
        if (strstr(device_name, marks[i])) return true;
    return false;
}

static bool open_device(gn_renderer *renderer, const gn_renderer_def *def, gn_error *error) {
    gn_device *device = &renderer->device;
    const gn_gl *gl = &device->gl;
    gn_device_open(device);
    const char *name = (const char *)gl->GetString(GL_RENDERER);
    snprintf(renderer->device_name, sizeof renderer->device_name, "%s", name ? name : "unknown");
    device->is_software = is_software(renderer->device_name);
    device->programs = gn_programs_create(gl, def, error);
    renderer->canvas_pass = device->programs ? gn_canvas_pass_create(gl, error) : NULL;
    return renderer->canvas_pass;
}

gn_renderer *gn_renderer_create(const gn_renderer_def *def, gn_error *error) {
    if (!is_given(def, "def", error)) return NULL;
    if (!def->loader) {
        gn_set_error(error, GN_ERROR_ARGUMENT, "renderer.loader is NULL");
        return NULL;
    }
    gn_renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        gn_out_of_memory(error);
        return NULL;
    }
    renderer->state = gn_gl_state_create(&renderer->device.gl, def->loader, def->debug, error);
    if (!renderer->state) {
        free(renderer);
        return NULL;
    }
    gn_gl_enter(renderer->state);
    if (leave(renderer, open_device(renderer, def, error), error)) return renderer;
    gn_renderer_destroy(renderer);
    return NULL;
}

void gn_renderer_destroy(gn_renderer *renderer) {
    if (!renderer) return;
    gn_cast_queue_release(&renderer->queue);
    gn_gl_enter(renderer->state);
    gn_canvas_pass_destroy(renderer->canvas_pass);
    gn_programs_destroy(renderer->device.programs);
    gn_device_close(&renderer->device);
    gn_gl_leave(renderer->state, NULL);
    gn_gl_state_destroy(renderer->state);
    gn_plan_release(&renderer->plan);
    free(renderer->schedule.jobs.items);
    free(renderer);
}

const char *gn_renderer_device(const gn_renderer *renderer) {
    return renderer ? renderer->device_name : NULL;
}

static bool check_range(long long value, long long most, const char *name, gn_error *error) {
    if (value < 1) return GN_FAIL(error, GN_ERROR_ARGUMENT, "%s: %lld is less than 1", name, value);
    return value <= most ||
           GN_FAIL(error, GN_ERROR_LIMIT, "%s: %lld is past the limit of %lld", name, value, most);
}

static bool check_host_camera(const float *view, const float *projection, gn_error *error) {
    if (!view && !projection) return true;
    if (!is_given(view, "frame.view_matrix", error) ||
        !is_given(projection, "frame.projection_matrix", error))
        return false;
    for (int i = 0; i < 16; i++)
        if (!isfinite(view[i]) || !isfinite(projection[i]))
            return GN_FAIL(error, GN_ERROR_ARGUMENT, "frame.%s_matrix[%d] is not finite",
                           isfinite(view[i]) ? "projection" : "view", i);
    gn_mat4 matrix = gn_mat4_load(view);
    if (fabs(fabs(gn_mat4_determinant(&matrix)) - 1) > 0.01)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "frame.view_matrix is not rigid");
    if (projection[0] == 0 || projection[5] == 0 || projection[11] > 0 ||
        (projection[11] == 0) == (projection[15] == 0))
        return GN_FAIL(error, GN_ERROR_ARGUMENT,
                       "frame.projection_matrix is neither a perspective nor an orthographic one "
                       "that looks along -Z");
    return true;
}

static bool check_frame(const gn_frame_def *frame, const gn_snapshot *scene, gn_error *error) {
    if (!check_range(frame->width, GN_MAX_IMAGE_SIDE, "frame.width", error) ||
        !check_range(frame->height, GN_MAX_IMAGE_SIDE, "frame.height", error) ||
        !check_range((long long)frame->width * frame->height, GN_MAX_IMAGE_PIXELS,
                     "frame.width × frame.height", error) ||
        !check_range(frame->msaa, INT32_MAX, "frame.msaa", error) ||
        !check_range(frame->samples, GN_MAX_SAMPLES, "frame.samples", error))
        return false;
    if ((unsigned)frame->shadows > GN_SHADOWS_OFF)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "frame.shadows is not a gn_shadows");
    if ((unsigned)frame->view > GN_VIEW_OUTLINE)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "frame.view is not a gn_view");
    if (frame->flaws >= 2 * GN_FLAW_NEGATIVE_W)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "frame.flaws has an unknown bit");
    if (frame->line_count &&
        !(is_given(frame->lines, "frame.lines", error) &&
          (frame->line_count <= MOST_LINES ||
           GN_FAIL(error, GN_ERROR_LIMIT, "frame.line_count is past the limit of %d", MOST_LINES))))
        return false;
    if (frame->light.bits && gn_chosen_light(scene, frame) == scene->light_count)
        return GN_FAIL(error, GN_ERROR_STALE_ID, "frame.light is no light of this scene");
    if (frame->receiver.bits && gn_chosen_receiver(scene, frame) == scene->receiver_count)
        return GN_FAIL(error, GN_ERROR_STALE_ID, "frame.receiver is no receiver of this scene");
    if (frame->view == GN_VIEW_MASK && !scene->light_count)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "a mask needs a light, and the scene has none");
    return check_host_camera(frame->view_matrix, frame->projection_matrix, error);
}

bool gn_renderer_draw(gn_renderer *renderer, gn_scene *scene, const gn_frame_def *frame,
                      gn_error *error) {
    gn_snapshot snapshot;
    if (!is_given(renderer, "renderer", error) || !is_given(scene, "scene", error) ||
        !is_given(frame, "frame", error) || !gn_scene_snapshot(scene, &snapshot, error) ||
        !check_frame(frame, &snapshot, error))
        return false;
    gn_gl_enter(renderer->state);
    return leave(renderer, gn_draw_frame(renderer, &snapshot, frame, error), error);
}

static bool has_picture(const gn_renderer *renderer, gn_error *error) {
    return is_given(renderer, "renderer", error) &&
           (renderer->picture.drawn ||
            GN_FAIL(error, GN_ERROR_ARGUMENT,
                    "the renderer has no picture; call gn_renderer_draw first"));
}

bool gn_renderer_draw_canvas(gn_renderer *renderer, const gn_canvas *canvas, gn_error *error) {
    if (!has_picture(renderer, error) || !is_given(canvas, "canvas", error)) return false;
    gn_target_def picture = {.framebuffer = renderer->device.targets.picture_framebuffer};
    gn_gl_enter(renderer->state);
    return leave(renderer, gn_draw_canvas_into(renderer, canvas, &picture, error), error);
}

bool gn_renderer_present(gn_renderer *renderer, const gn_target_def *target, gn_error *error) {
    if (!has_picture(renderer, error) || !is_given(target, "target", error)) return false;
    if (llabs(target->x) > FARTHEST_TARGET || llabs(target->y) > FARTHEST_TARGET)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "target.x and target.y must be within %d",
                       FARTHEST_TARGET);
    if (target->depth && !renderer->picture.has_host_camera)
        return GN_FAIL(error, GN_ERROR_ARGUMENT,
                       "target.depth needs a frame drawn with a projection_matrix");
    gn_gl_enter(renderer->state);
    return leave(renderer, gn_present_picture(renderer, target, error), error);
}

bool gn_renderer_read_pixels(gn_renderer *renderer, uint8_t *rgba, size_t size, gn_error *error) {
    if (!has_picture(renderer, error) || !is_given(rgba, "rgba", error)) return false;
    size_t needed =
        4 * (size_t)renderer->device.targets.width * (size_t)renderer->device.targets.height;
    if (size < needed)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "size: the picture needs %zu bytes, not %zu",
                       needed, size);
    gn_gl_enter(renderer->state);
    gn_read_picture(renderer, rgba);
    return leave(renderer, true, error);
}

void gn_renderer_finish(gn_renderer *renderer) {
    if (renderer) renderer->device.gl.Finish();
}

gn_frame_stats gn_renderer_stats(const gn_renderer *renderer) {
    if (!renderer) return (gn_frame_stats){0};
    gn_frame_stats stats = renderer->stats;
    gn_meter_report(&renderer->device.meter, &stats);
    return stats;
}

bool gn_renderer_reload_shaders(gn_renderer *renderer) {
    if (!gn_renderer_has_user_shaders(renderer)) return false;
    gn_gl_enter(renderer->state);
    bool changed = gn_programs_reload(renderer->device.programs);
    gn_gl_leave(renderer->state, NULL);
    renderer->shader_generation += changed;
    if (changed)
        renderer->device.light_maps.holds.content = renderer->device.sky_maps.holds.content = 0;
    return changed;
}

bool gn_renderer_has_user_shaders(const gn_renderer *renderer) {
    return renderer && gn_programs_have_user_files(renderer->device.programs);
}

const char *gn_renderer_shader_error(const gn_renderer *renderer) {
    return renderer ? gn_programs_error(renderer->device.programs) : NULL;
}

const gn_uniform *gn_renderer_uniform(const gn_renderer *renderer, size_t index) {
    return renderer ? gn_programs_uniform(renderer->device.programs, index) : NULL;
}
