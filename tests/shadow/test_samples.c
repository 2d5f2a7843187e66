/* Light samples against areas and means that are known in closed form. */
#include "shadow/samples.h"
#include "support/support.h"

/* Seen from anywhere, a quarter of a disc's area is within half its radius. */
static void a_sphere_looks_like_an_even_disc_from_every_side(void **state) {
    (void)state;
    rng random = {31};
    const gn_vec4 light = {1, 5, 2, 1};
    for (int view = 0; view < 20; view++) {
        gn_vec3 axis = v3_unit(random_point(&random, 1));
        int inner = 0;
        for (int i = 0; i < 1024; i++) {
            gn_vec3 offset =
                v3_sub(v4_xyz(gn_light_sample(light, 2, v3(0, 0, 0), i, 1024)), v4_xyz(light));
            assert_true(v3_length(offset) <= 2 + 1e-9);
            inner += v3_length(v3_cross(offset, axis)) < 1;
        }
        assert_near(inner / 1024.0, 0.25, 0.03);
    }
}

static void the_first_few_samples_are_balanced(void **state) {
    (void)state;
    for (int count = 48; count <= 1024; count += 61) {
        gn_vec3 sum = {0, 0, 0};
        for (int i = 0; i < 32; i++) sum = v3_add(sum, gn_sky_sample(v3(0, 1, 0), i, count));
        assert_near(sum.y / 32, 2.0 / 3, 0.04);
        assert_near(hypot(sum.x, sum.z) / 32, 0, 0.12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sphere_looks_like_an_even_disc_from_every_side),
        cmocka_unit_test(the_first_few_samples_are_balanced)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
