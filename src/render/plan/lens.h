/* The camera for one frame. From here on, every position is relative to the lens's origin, which is
   near the camera, so that floats are precise wherever the scene lies. */
#ifndef GN_RENDER_PLAN_LENS_H
#define GN_RENDER_PLAN_LENS_H

#include "base/vec.h"

/* In pixels: the grid that GPUs and llvmpipe round vertices to. */
#define GN_ROUNDING (1.0 / 256)

/* Pixels from the bottom left; `x1` and `y1` are past the end. */
typedef struct gn_rect {
    int x0, y0, x1, y1;
} gn_rect;

typedef struct gn_lens {
    gn_vec3 origin;
    gn_vec4 eye; /* a direction, if the camera is orthographic */
    gn_mat4 view, projection, view_projection;
    gn_vec4 clip_x, clip_y, clip_w, ahead; /* functions of a position */
    gn_vec4 frustum[5];                    /* four sides, and `ahead` */
    int width, height;
    double pixel; /* its size in the world where clip_w is 1 */
    double focus; /* a length typical of what is seen */
    bool mirrored;
} gn_lens;

gn_lens gn_lens_of(const gn_camera *camera, const gn_frame_def *frame);

/* Fits the depth range to what lies between two distances ahead. */
void gn_lens_fit_depth(gn_lens *lens, double nearest, double farthest);

/* The four planes that bound what is seen in a rectangle, widened by `margin` pixels. */
void gn_lens_sides(const gn_lens *lens, gn_rect rect, double margin, gn_vec4 sides[4]);

/* The rectangle grown to hold a point, which is ahead of the camera. */
gn_rect gn_rect_with_point(gn_rect rect, const gn_lens *lens, gn_vec4 point);
gn_rect gn_rect_union(gn_rect a, gn_rect b);
gn_rect gn_rect_overlap(gn_rect a, gn_rect b);

static inline bool rect_is_empty(gn_rect rect) {
    return rect.x0 >= rect.x1 || rect.y0 >= rect.y1;
}
static inline double rect_area(gn_rect rect) {
    return (double)(rect.x1 - rect.x0) * (rect.y1 - rect.y0);
}
static inline gn_rect lens_rect(const gn_lens *lens) {
    return (gn_rect){0, 0, lens->width, lens->height};
}
static inline bool lens_is_orthographic(const gn_lens *lens) {
    return lens->eye.w == 0;
}
static inline gn_vec4 lens_point(const gn_lens *lens, gn_vec4 world) {
    return v4(v3_add_scaled(v4_xyz(world), lens->origin, -world.w), world.w);
}
static inline gn_vec4 lens_plane(const gn_lens *lens, gn_vec4 world) {
    return v4(v4_xyz(world), plane_at(world, lens->origin));
}

#endif
