/* Cameras, boxes, rotations and rays. */
#include "app/geometry.h"

bearing bearing_of(const gn_camera *camera) {
    gn_vec3 sight = minus(camera->target, camera->position), forward = unit(sight);
    gn_vec3 right = cross(forward, unit(camera->up));
    right = length_of(right) > 1e-9 ? unit(right) : perpendicular(forward);
    return (bearing){forward, right, cross(right, forward), length_of(sight)};
}

double view_height(const gn_camera *camera, double depth) {
    if (camera->ortho_height > 0) return camera->ortho_height;
    return 2 * depth * tan(camera->fov * RADIANS_PER_DEGREE / 2);
}

double round_step(double value) {
    double power = pow(10, floor(log10(value)));
    return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
}

gn_vec3 box_centre(gn_box box) {
    return times(plus(box.min, box.max), 0.5);
}

double box_radius(gn_box box) {
    return length_of(minus(box.max, box.min)) / 2;
}

gn_box box_with(gn_box box, gn_vec3 at) {
    box.min = VEC(fmin(box.min.x, at.x), fmin(box.min.y, at.y), fmin(box.min.z, at.z));
    box.max = VEC(fmax(box.max.x, at.x), fmax(box.max.y, at.y), fmax(box.max.z, at.z));
    return box;
}

gn_vec3 box_corner(gn_box box, int index) {
    return VEC(index & 1 ? box.max.x : box.min.x, index & 2 ? box.max.y : box.min.y,
               index & 4 ? box.max.z : box.min.z);
}

gn_vec3 perpendicular(gn_vec3 v) {
    gn_vec3 level = cross(WORLD_UP, unit(v));
    return length_of(level) > 1e-9 ? unit(level) : VEC(1, 0, 0);
}

gn_vec3 turned(gn_vec3 v, gn_vec3 axis, double degrees) {
    double angle = degrees * RADIANS_PER_DEGREE;
    gn_vec3 kept = times(axis, dot(axis, v));
    return along(along(kept, minus(v, kept), cos(angle)), cross(axis, v), sin(angle));
}

gn_vec3 turned_about(gn_vec3 at, gn_vec3 pivot, gn_vec3 axis, double degrees) {
    return plus(pivot, turned(minus(at, pivot), axis, degrees));
}

static gn_vec3 rotated(gn_vec3 v, gn_vec3 angles) {
    v = turned(v, world_axis(0), angles.x);
    v = turned(v, world_axis(1), angles.y);
    return turned(v, world_axis(2), angles.z);
}

/* Rounding keeps a saved 45 from reading 44.99999999999999. */
static double tidy_degrees(double radians) {
    return round(remainder(radians / RADIANS_PER_DEGREE, 360) * 1e9) / 1e9 + 0.0;
}

gn_vec3 turned_angles(gn_vec3 angles, gn_vec3 axis, double degrees) {
    gn_vec3 columns[3];
    for (int i = 0; i < 3; i++) columns[i] = turned(rotated(world_axis(i), angles), axis, degrees);

    double level = hypot(columns[0].x, columns[0].y), y = atan2(-columns[0].z, level);
    if (level < 1e-8) /* X and Z turn about the same line, so X can do it all. */
        return VEC(tidy_degrees(atan2(-columns[2].y, columns[1].y)), tidy_degrees(y), 0);

    /* Two sets of angles give each rotation. People expect (0, 120, 0), not (180, 60, 180). */
    double x = atan2(columns[1].z, columns[2].z), z = atan2(columns[0].y, columns[0].x);
    if (fabs(x) + fabs(z) > PI) x += PI, y = PI - y, z += PI;
    return VEC(tidy_degrees(x), tidy_degrees(y), tidy_degrees(z));
}

bool meet_plane(gn_ray ray, gn_vec3 at, gn_vec3 normal, gn_vec3 *out) {
    double approach = dot(ray.direction, normal);
    if (fabs(approach) < 1e-3) return false;
    double distance = dot(minus(at, ray.origin), normal) / approach;
    *out = along(ray.origin, ray.direction, distance);
    return distance > 0;
}
