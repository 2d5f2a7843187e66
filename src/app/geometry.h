/* Vectors and rotations in double precision, which scenes far from the origin need. */
#ifndef APP_GEOMETRY_H
#define APP_GEOMETRY_H

#include "gnomon.h"

#include <math.h>

#define PI 3.14159265358979323846
#define RADIANS_PER_DEGREE (PI / 180)
#define VEC(x, y, z) ((gn_vec3){x, y, z})
#define WORLD_UP VEC(0, 1, 0)

static inline gn_vec3 xyz(gn_vec4 v) {
    return VEC(v.x, v.y, v.z);
}

static inline gn_vec4 with_w(gn_vec3 v, double w) {
    return (gn_vec4){v.x, v.y, v.z, w};
}

/* from + amount × step */
static inline gn_vec3 along(gn_vec3 from, gn_vec3 step, double amount) {
    return VEC(from.x + amount * step.x, from.y + amount * step.y, from.z + amount * step.z);
}

static inline gn_vec3 plus(gn_vec3 a, gn_vec3 b) {
    return along(a, b, 1);
}

static inline gn_vec3 minus(gn_vec3 a, gn_vec3 b) {
    return along(a, b, -1);
}

static inline gn_vec3 times(gn_vec3 v, double factor) {
    return along(VEC(0, 0, 0), v, factor);
}

static inline double dot(gn_vec3 a, gn_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline gn_vec3 cross(gn_vec3 a, gn_vec3 b) {
    return VEC(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double length_of(gn_vec3 v) {
    return sqrt(dot(v, v));
}

/* The zero vector stays zero. */
static inline gn_vec3 unit(gn_vec3 v) {
    double length = length_of(v);
    return length > 0 ? times(v, 1 / length) : v;
}

static inline double clamp(double value, double least, double most) {
    return fmin(fmax(value, least), most);
}

/* The world's X, Y or Z for 0, 1 or 2. */
static inline gn_vec3 world_axis(int index) {
    return VEC(index == 0, index == 1, index == 2);
}

static inline gn_vec3 matrix_column(const double matrix[16], int index) {
    return VEC(matrix[4 * index], matrix[4 * index + 1], matrix[4 * index + 2]);
}

/* These two take a plane with a unit normal. */
static inline double height_above(gn_vec3 at, gn_vec4 plane) {
    return dot(xyz(plane), at) + plane.w;
}

static inline gn_vec3 onto_plane(gn_vec3 at, gn_vec4 plane) {
    return along(at, xyz(plane), -height_above(at, plane));
}

/* A camera's directions, of unit length, and how far it is from its target. */
typedef struct bearing {
    gn_vec3 forward, right, up;
    double distance;
} bearing;

bearing bearing_of(const gn_camera *camera);

/* The world units that the picture's height spans, this far ahead of the camera. */
double view_height(const gn_camera *camera, double depth);

/* The largest of 1, 2 and 5 times a power of ten that is at most `value`. */
double round_step(double value);

gn_vec3 box_centre(gn_box box);
double box_radius(gn_box box);
gn_box box_with(gn_box box, gn_vec3 at);

/* Bits 0, 1 and 2 of `index` choose the high x, y and z. */
gn_vec3 box_corner(gn_box box, int index);

/* A unit vector at right angles to `v`; level, unless `v` is upright. */
gn_vec3 perpendicular(gn_vec3 v);

/* Right-handed, about a unit axis. */
gn_vec3 turned(gn_vec3 v, gn_vec3 axis, double degrees);
gn_vec3 turned_about(gn_vec3 at, gn_vec3 pivot, gn_vec3 axis, double degrees);

/* An object's angles (Rz · Ry · Rx) after a further turn about an axis of its parent's space. */
gn_vec3 turned_angles(gn_vec3 angles, gn_vec3 axis, double degrees);

/* Where a ray meets the plane through `at`. False if that is behind it or nearly parallel. */
bool meet_plane(gn_ray ray, gn_vec3 at, gn_vec3 normal, gn_vec3 *out);

#endif
