/* Builds the grid, and the plane through the light at which the sign of n·(L−v) turns. */
#include "app/guides.h"

#include "app/geometry.h"

static void add_line(guides *out, gn_vec3 from, gn_vec3 to, gn_rgba color) {
    if (out->count < MAX_GUIDE_LINES) out->lines[out->count++] = (gn_line){from, to, color};
}

/* The height of the lowest level receiver, or 0. */
static double floor_height(const gn_scene *scene) {
    double lowest = INFINITY;
    for (size_t i = 0; i < gn_receiver_count(scene); i++) {
        gn_vec4 plane = receiver_plane(scene, gn_receiver_at(scene, i));
        if (fabs(plane.y) > 1 - 1e-9) lowest = fmin(lowest, -plane.w / plane.y);
    }
    return isfinite(lowest) ? lowest : 0;
}

/* One line of the grid, in pieces that fade toward the grid's rim. */
static void add_fading_line(guides *out, gn_vec3 middle, gn_vec3 reach, double offset,
                            gn_rgba color) {
    enum { PIECES = 5 };
    for (int piece = -PIECES; piece < PIECES; piece++) {
        double from_centre = hypot(offset, (piece + 0.5) / PIECES);
        gn_rgba faded = color;
        faded.a *= (float)clamp(2 * (1 - from_centre), 0, 1);
        if (faded.a > 0)
            add_line(out, along(middle, reach, (double)piece / PIECES),
                     along(middle, reach, (piece + 1.0) / PIECES), faded);
    }
}

static void add_grid(const workspace *space, guides *out) {
    enum { HALF = 20 };
    static const gn_rgba plain = {0.42F, 0.44F, 0.48F, 0.55F};
    static const gn_rgba axes[] = {{0.9F, 0.3F, 0.3F, 0.9F}, {0.3F, 0.5F, 0.95F, 0.9F}};
    gn_camera camera = gn_scene_camera(space->scene);
    double step = round_step(view_height(&camera, bearing_of(&camera).distance) / 6);
    gn_vec3 centre = {round(camera.target.x / step) * step, floor_height(space->scene),
                      round(camera.target.z / step) * step};
    centre.y += copysign(step / 200, camera.position.y - centre.y); /* clear of the floor */
    for (int way = 0; way < 2; way++) {
        gn_vec3 lengthwise = world_axis(2 * way), across = world_axis(2 - 2 * way);
        for (int i = -HALF; i <= HALF; i++) {
            gn_vec3 middle = along(centre, across, i * step);
            bool is_axis = fabs(dot(middle, across)) < step / 2;
            add_fading_line(out, middle, times(lengthwise, HALF * step), (double)i / HALF,
                            is_axis ? axes[way] : plain);
        }
    }
}

static void add_light_level(const workspace *space, guides *out) {
    enum { HALF = 5 };
    gn_vec4 light, plane;
    if (!chosen_pair(space, &light, &plane) || light.w == 0) return;
    gn_vec3 normal = xyz(plane), lamp = light_place(space->scene, space->frame.light);
    gn_box box = scene_box(space->scene);
    gn_vec3 centre = onto_plane(box_centre(box), with_w(normal, -dot(normal, lamp)));
    double reach =
        clamp(1.1 * length_of(minus(lamp, centre)), box_radius(box), 2 * box_radius(box));
    const gn_vec3 sides[] = {times(perpendicular(normal), reach),
                             times(cross(normal, perpendicular(normal)), reach)};
    for (int way = 0; way < 2; way++)
        for (int i = -HALF; i <= HALF; i++) {
            gn_vec3 middle = along(centre, sides[1 - way], (double)i / HALF);
            gn_rgba color = {0.6F, 0.25F, 1, i == HALF || i == -HALF ? 1 : 0.65F};
            add_line(out, minus(middle, sides[way]), plus(middle, sides[way]), color);
        }
}

void lay_guides(workspace *space, guides *out, bool with_grid) {
    out->count = 0;
    if (with_grid) add_grid(space, out);
    if (space->frame.view == GN_VIEW_SIGNS) add_light_level(space, out);
    space->frame.lines = out->lines;
    space->frame.line_count = out->count;
}
