#include "shadow/samples.h"

#define GOLDEN_SHARE 0.3819660112501051

/* Visits 0 .. count − 1 by taking turns between its halves, and likewise within each half. */
static int interleaved(int index, int count) {
    if (count < 2) return 0;
    int half = (count + 1) / 2;
    if (index % 2) return half + interleaved(index / 2, count - half);
    return half - 1 - interleaved(index / 2, half);
}

/* Visits each place on the spiral once, in runs of three, which balance round the centre. */
static int shuffled(int index, int count) {
    int runs = count / 3;
    return index < 3 * runs ? 3 * interleaved(index / 3, runs) + index % 3 : index;
}

typedef struct disc_point {
    gn_vec3 offset; /* within the unit disc at right angles to the axis */
    double height;  /* of the unit sphere above it */
} disc_point;

/* Vogel's sunflower spiral. */
static disc_point on_disc(gn_vec3 axis, int place, int count) {
    double area = (place + 0.5) / count, angle = 2 * GN_PI * GOLDEN_SHARE * place;
    gn_vec3 u = v3_across(axis), v = v3_cross(axis, u);
    gn_vec3 outward = v3_add_scaled(v3_scale(u, cos(angle)), v, sin(angle));
    return (disc_point){v3_scale(outward, sqrt(area)), sqrt(1 - area)};
}

gn_vec4 gn_light_sample(gn_vec4 light, double radius, gn_vec3 focus, int index, int count) {
    if (count < 2 || radius <= 0) return light;
    int place = shuffled(index, count);
    gn_vec3 centre = v4_xyz(light);
    if (light.w == 0) {
        double spread = tan(gn_radians(gn_min(radius, 89)));
        return v4(v3_unit(v3_add_scaled(centre, on_disc(centre, place, count).offset, spread)), 0);
    }
    /* A glowing sphere looks like an even disc from every side. So does a ball filled by dropping
       one coordinate of points spread evenly over the unit sphere in four dimensions. */
    gn_vec3 axis = v3_unit(v3_sub(focus, centre));
    if (v3_length(axis) == 0) axis = v3(0, -1, 0);
    disc_point point = on_disc(axis, place, count);
    double depth = point.height * cos(2 * GN_PI * 0.7071067811865476 * (place + 0.5));
    return v4(v3_add_scaled(centre, v3_add_scaled(point.offset, axis, depth), radius), 1);
}

gn_vec3 gn_sky_sample(gn_vec3 normal, int index, int count) {
    disc_point point = on_disc(normal, shuffled(index, count), count);
    return v3_add_scaled(point.offset, normal, point.height);
}
