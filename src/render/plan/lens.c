#include "render/plan/lens.h"

#include "scene/camera.h"

static void look_through_camera(gn_lens *lens, const gn_camera *camera) {
    gn_vec3 to_target = v3_sub(camera->target, camera->position);
    gn_camera_axes axes = gn_camera_axes_of(camera);
    bool orthographic = camera->ortho_height > 0;
    lens->origin = orthographic ? camera->target : camera->position;
    lens->focus = orthographic ? camera->ortho_height : v3_length(to_target);
    gn_mat4 rows = {{v4(axes.right, 0),
                     v4(axes.up, 0),
                     v4(v3_scale(axes.ahead, -1), orthographic ? -v3_length(to_target) : 0),
                     {0, 0, 0, 1}}};
    lens->view = gn_mat4_transpose(&rows);
    double zoom = orthographic ? 2 / camera->ortho_height : 1 / tan(gn_radians(camera->fov) / 2);
    lens->projection = (gn_mat4){{{zoom * lens->height / lens->width, 0, 0, 0},
                                  {0, zoom, 0, 0},
                                  {0, 0, 0, orthographic ? 0 : -1},
                                  {0, 0, 0, orthographic}}};
}

static void look_through_matrices(gn_lens *lens, const float *view, const float *projection) {
    gn_mat4 to_world = m4_identity();
    lens->view = gn_mat4_load(view);
    gn_mat4_invert(&lens->view, &to_world);
    lens->origin = v4_xyz(to_world.column[3]);
    lens->view.column[3] = (gn_vec4){0, 0, 0, 1};
    lens->projection = gn_mat4_load(projection);
    /* The host's near plane, where z = −w, tells its scale. */
    gn_vec4 per_z = lens->projection.column[2], at_eye = lens->projection.column[3];
    double near = fabs((at_eye.z + at_eye.w) / (per_z.z + per_z.w));
    lens->focus = per_z.w == 0 ? fabs(2 / lens->projection.column[1].y) : 100 * near;
    if (!(lens->focus > 0 && isfinite(lens->focus))) lens->focus = 1;
}

gn_lens gn_lens_of(const gn_camera *camera, const gn_frame_def *frame) {
    gn_lens lens = {.width = frame->width, .height = frame->height};
    if (frame->view_matrix)
        look_through_matrices(&lens, frame->view_matrix, frame->projection_matrix);
    else look_through_camera(&lens, camera);
    lens.view_projection = gn_mat4_multiply(&lens.projection, &lens.view);
    gn_mat4 rows = gn_mat4_transpose(&lens.view_projection);
    lens.clip_x = rows.column[0];
    lens.clip_y = rows.column[1];
    lens.clip_w = rows.column[3];
    lens.ahead = m4_pull_plane(&lens.view, (gn_vec4){0, 0, -1, 0});
    gn_vec3 backward = v3_unit(v3_cross(v4_xyz(lens.clip_x), v4_xyz(lens.clip_y)));
    lens.mirrored = v3_dot(backward, v4_xyz(lens.ahead)) > 0;
    bool orthographic = lens.projection.column[2].w == 0;
    lens.eye =
        orthographic ? v4(v3_scale(backward, lens.mirrored ? -1 : 1), 0) : (gn_vec4){0, 0, 0, 1};
    lens.pixel = fabs(2 / (lens.projection.column[1].y * lens.height));
    /* A hair inside the picture, so that GL need not clip again what we have clipped. */
    gn_lens_sides(&lens, lens_rect(&lens), -0.01, lens.frustum);
    lens.frustum[4] = lens.ahead;
    return lens;
}

void gn_lens_fit_depth(gn_lens *lens, double nearest, double farthest) {
    gn_vec4 *per_z = &lens->projection.column[2], *at_eye = &lens->projection.column[3];
    lens->projection.column[0].z = lens->projection.column[1].z = 0;
    if (lens_is_orthographic(lens)) {
        double margin = 0.01 * (farthest - nearest + lens->focus);
        nearest = gn_max(nearest - margin, 0);
        farthest += margin;
        per_z->z = -2 / (farthest - nearest);
        at_eye->z = -(farthest + nearest) / (farthest - nearest);
    } else {
        /* The far plane is a little past infinity, so that the horizon survives rounding. */
        const double shy = 4e-6;
        per_z->z = (1 - shy) * per_z->w;
        at_eye->z = (2 - shy) * per_z->w * 0.9 * nearest;
    }
    lens->view_projection = gn_mat4_multiply(&lens->projection, &lens->view);
}

void gn_lens_sides(const gn_lens *lens, gn_rect rect, double margin, gn_vec4 sides[4]) {
    double left = 2 * (rect.x0 - margin) / lens->width - 1,
           right = 2 * (rect.x1 + margin) / lens->width - 1;
    double bottom = 2 * (rect.y0 - margin) / lens->height - 1,
           top = 2 * (rect.y1 + margin) / lens->height - 1;
    sides[0] = v4_add_scaled(lens->clip_x, lens->clip_w, -left);
    sides[1] = v4_add_scaled(v4_scale(lens->clip_x, -1), lens->clip_w, right);
    sides[2] = v4_add_scaled(lens->clip_y, lens->clip_w, -bottom);
    sides[3] = v4_add_scaled(v4_scale(lens->clip_y, -1), lens->clip_w, top);
}

gn_rect gn_rect_with_point(gn_rect rect, const gn_lens *lens, gn_vec4 point) {
    double w = v4_dot(lens->clip_w, point);
    double x = (v4_dot(lens->clip_x, point) / w + 1) / 2 * lens->width;
    double y = (v4_dot(lens->clip_y, point) / w + 1) / 2 * lens->height;
    if (!(w > 0) || isnan(x + y)) return lens_rect(lens);
    int column = (int)gn_clamp(x, 0, lens->width), row = (int)gn_clamp(y, 0, lens->height);
    gn_rect around = {column - 1, row - 1, column + 2, row + 2};
    return gn_rect_union(rect, gn_rect_overlap(around, lens_rect(lens)));
}

static int lesser(int a, int b) {
    return a < b ? a : b;
}
static int greater(int a, int b) {
    return a > b ? a : b;
}

gn_rect gn_rect_union(gn_rect a, gn_rect b) {
    if (rect_is_empty(a) || rect_is_empty(b)) return rect_is_empty(a) ? b : a;
    return (gn_rect){lesser(a.x0, b.x0), lesser(a.y0, b.y0), greater(a.x1, b.x1),
                     greater(a.y1, b.y1)};
}

gn_rect gn_rect_overlap(gn_rect a, gn_rect b) {
    gn_rect both = {greater(a.x0, b.x0), greater(a.y0, b.y0), lesser(a.x1, b.x1),
                    lesser(a.y1, b.y1)};
    return rect_is_empty(both) ? (gn_rect){0} : both;
}
