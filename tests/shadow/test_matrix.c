/* The shadow matrix against its three published forms, a published value, and its properties. */
#include "base/vec.h"
#include "support/support.h"

typedef struct trial {
    gn_vec4 plane, light; /* the plane is of unit normal and faces the light */
    gn_mat4 matrix;
    gn_vec3 point;
} trial;

/* The function is given the plane at any scale and facing either way. */
static trial random_trial(rng *random, double w) {
    for (;;) {
        float plane[4], light[4], out[16];
        gn_vec3 normal = random_point(random, 3);
        v4_store(v4(normal, random_between(random, -4, 4)), plane);
        v4_store(v4(random_point(random, 5), w), light);
        trial t = {v4_scale(v4_load(plane), 1 / v3_length(v3_load(plane))), v4_load(light),
                   m4_identity(), random_point(random, 2)};
        if (v4_dot(t.plane, t.light) < 0) t.plane = v4_scale(t.plane, -1);
        double level = v3_dot(v4_xyz(t.plane), v3_add_scaled(v4_xyz(t.light), t.point, -w));
        if (v4_dot(t.plane, t.light) < 0.5 || fabs(level) < 0.5) continue;
        assert_true(gn_shadow_matrix(plane, light, out));
        t.matrix = gn_mat4_load(out);
        return t;
    }
}

static gn_vec3 image_of(const trial *t) {
    gn_vec4 image = m4_apply(&t->matrix, v4(t->point, 1));
    return v3_scale(v4_xyz(image), 1 / image.w);
}

static void assert_same_point(gn_vec3 got, gn_vec3 want) {
    assert_near(v3_length(v3_sub(got, want)), 0, 1e-5 * (1 + v3_length(want)));
}

static void matches_the_closed_forms(void **state) {
    (void)state;
    rng random = {1};
    for (int i = 0; i < 1000; i++) {
        trial t = random_trial(&random, i % 2);
        gn_vec3 along = i % 2 ? v3_sub(t.point, v4_xyz(t.light)) : v4_xyz(t.light);
        double k = plane_at(t.plane, t.point) / v3_dot(v4_xyz(t.plane), along);
        assert_same_point(image_of(&t), v3_add_scaled(t.point, along, -k));
    }
}

static void matches_the_ray_and_plane_form(void **state) {
    (void)state;
    rng random = {2};
    for (int i = 0; i < 500; i++) {
        trial t = random_trial(&random, 0);
        double k = -v4_dot(t.plane, v4(t.point, 1)) / v4_dot(t.plane, t.light);
        assert_same_point(image_of(&t), v3_add_scaled(t.point, v4_xyz(t.light), k));
        /* The entry that one derivation misprints. */
        assert_near(t.matrix.column[3].z, -t.plane.w * t.light.z, 1e-4);
    }
}

static void matches_the_light_at_the_origin_form(void **state) {
    (void)state;
    rng random = {3};
    for (int i = 0; i < 500; i++) {
        trial t = random_trial(&random, 1);
        double d = plane_at(t.plane, v4_xyz(t.light));
        gn_mat4 flatten = {
            {{d, 0, 0, -t.plane.x}, {0, d, 0, -t.plane.y}, {0, 0, d, -t.plane.z}, {0, 0, 0, 0}}};
        gn_mat4 there = m4_translation(v3_scale(v4_xyz(t.light), -1)),
                back = m4_translation(v4_xyz(t.light));
        gn_mat4 half = gn_mat4_multiply(&flatten, &there), whole = gn_mat4_multiply(&back, &half);
        for (int column = 0; column < 4; column++) {
            gn_vec4 off = v4_add_scaled(whole.column[column], t.matrix.column[column], -1);
            assert_near(sqrt(v4_dot(off, off)), 0, 1e-4);
        }
    }
}

/* The value that Wine's test of D3DXMatrixShadow expects. */
static void matches_a_published_value(void **state) {
    (void)state;
    const double want[16] = {12.786773,  5.0009613, 4.3537784,  3.7065949,  1.882715,  8.8056154,
                             1.4512594,  1.2355317, -7.5308599, -6.6679487, 1.3335901, -4.9421268,
                             -13.179006, -11.66891, -10.158816, -1.5100943};
    float got[16];
    assert_true(gn_shadow_matrix((const float[]){-3, -1, 4, 7},
                                 (const float[]){9.6F, 8.5F, 7.4F, 6.3F}, got));
    for (int i = 0; i < 16; i++) assert_near(got[i], want[i], 1e-5);
}

static void image_is_on_the_plane_and_the_ray_with_the_right_w(void **state) {
    (void)state;
    rng random = {4};
    for (int i = 0; i < 3000; i++) {
        trial t = random_trial(&random, i % 3 == 2 ? random_between(&random, 0, 2) : i % 3);
        gn_vec3 image = image_of(&t), toward = v3_add_scaled(v4_xyz(t.light), t.point, -t.light.w);
        double tolerance = 1e-5 * (1 + v3_length(image));
        assert_near(plane_at(t.plane, image), 0, tolerance);
        assert_near(v3_length(v3_cross(v3_sub(image, t.point), v3_unit(toward))), 0, tolerance);
        assert_near(m4_apply(&t.matrix, v4(t.point, 1)).w, v3_dot(v4_xyz(t.plane), toward), 1e-5);
    }
}

static void refuses_when_there_is_no_matrix(void **state) {
    (void)state;
    const float cases[][2][4] = {
        {{0, 0, 0, 1}, {1, 2, 3, 1}},        {{0, 1, 0, 0}, {0, 0, 0, 0}},
        {{0, 1, 0, -2}, {5, 2, 3, 1}},       {{0, 1, 0, 3}, {1, 0, 1, 0}},
        {{0, NAN, 0, 0}, {1, 2, 3, 1}},      {{0, 1, 0, 0}, {INFINITY, 2, 3, 1}},
        {{0, 1, 0, 3e38F}, {3e38F, 2, 3, 1}}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        float out[16] = {7};
        assert_false(gn_shadow_matrix(cases[i][0], cases[i][1], out));
        assert_near(out[0], 7, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_closed_forms),
        cmocka_unit_test(matches_the_ray_and_plane_form),
        cmocka_unit_test(matches_the_light_at_the_origin_form),
        cmocka_unit_test(matches_a_published_value),
        cmocka_unit_test(image_is_on_the_plane_and_the_ray_with_the_right_w),
        cmocka_unit_test(refuses_when_there_is_no_matrix)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
