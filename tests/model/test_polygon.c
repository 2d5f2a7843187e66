/* Triangles cover a polygon exactly when none is turned over: their signed areas always add up. */
#include "support/support.h"

#include "base/array.h"
#include "base/polygon.h"
#include "base/vec.h"

enum { MOST = 64 };

static void expect_covered(const gn_vec3 *corners, size_t count) {
    uint32_t triangles[3 * MOST];
    assert_true(gn_polygon_triangulate(corners, count, triangles));
    double area = 0, whole = v3_length(gn_polygon_normal(corners, count));
    for (size_t t = 0; t < count - 2; t++) {
        const uint32_t *at = triangles + 3 * t;
        area += v3_length(
            gn_polygon_normal((gn_vec3[]){corners[at[0]], corners[at[1]], corners[at[2]]}, 3));
    }
    assert_near(area, whole, 1e-9 * whole);
}

static void expect_covered_from_every_start(const double (*points)[2], size_t count) {
    for (size_t start = 0; start < 2 * count; start++) {
        gn_vec3 corners[MOST];
        for (size_t i = 0; i < count; i++) {
            const double *point = points[(start < count ? start + i : start - i) % count];
            corners[i] = v3(point[0], 5, point[1]);
        }
        expect_covered(corners, count);
    }
}

static void the_normal_is_twice_the_area(void **state) {
    (void)state;
    gn_vec3 normal = gn_polygon_normal((gn_vec3[]){{0, 0, 7}, {3, 0, 7}, {3, 2, 7}, {0, 2, 7}}, 4);
    assert_near(v3_length(v3_sub(normal, v3(0, 0, 12))), 0, 0);
}

static void random_stars_are_covered(void **state) {
    (void)state;
    rng random = {1};
    for (int round = 0; round < 500; round++) {
        size_t count = 4 + random_below(&random, MOST - 4);
        gn_mat4 place =
            gn_mat4_placement(random_point(&random, 9), random_point(&random, 180), v3(1, 1, 1));
        gn_vec3 corners[MOST];
        for (size_t i = 0; i < count; i++) {
            double angle = 2 * GN_PI * (double)i / (double)count,
                   radius = random_between(&random, 0.1, 1);
            corners[i] = m4_point(&place, v3(radius * cos(angle), radius * sin(angle), 0));
        }
        expect_covered(corners, count);
    }
}

static void straight_and_repeated_corners_are_covered(void **state) {
    (void)state;
    const double comb[][2] = {{0, 0}, {2, 0}, {5, 0}, {5, 0}, {5, 3}, {4, 3}, {4, 1}, {3, 1},
                              {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}, {0, 1}};
    expect_covered_from_every_start(comb, GN_COUNT_OF(comb));
}

static void a_hole_joined_by_a_slit_stays_open(void **state) {
    (void)state;
    const double frame[][2] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0},
                               {1, 1}, {1, 3}, {3, 3}, {3, 1}, {1, 1}};
    expect_covered_from_every_start(frame, GN_COUNT_OF(frame));
}

static void a_tangle_still_gets_its_triangles(void **state) {
    (void)state;
    rng random = {2};
    gn_vec3 corners[MOST];
    uint32_t triangles[3 * (MOST - 2)];
    for (size_t i = 0; i < MOST; i++) corners[i] = random_point(&random, 1);
    for (size_t i = 0; i < GN_COUNT_OF(triangles); i++) triangles[i] = MOST;
    assert_true(gn_polygon_triangulate(corners, MOST, triangles));
    for (size_t i = 0; i < GN_COUNT_OF(triangles); i++) assert_in_range(triangles[i], 0, MOST - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_normal_is_twice_the_area),
        cmocka_unit_test(random_stars_are_covered),
        cmocka_unit_test(straight_and_repeated_corners_are_covered),
        cmocka_unit_test(a_hole_joined_by_a_slit_stays_open),
        cmocka_unit_test(a_tangle_still_gets_its_triangles),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
