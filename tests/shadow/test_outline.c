/* The outline's count against the number of faces between a point and the light. No GL. */
#include "shadow/meshes.h"

static int count_along(const test_mesh *mesh, const uint32_t *corners, size_t faces, gn_vec3 from,
                       gn_vec4 light, bool is_signed) {
    gn_vec3 along = v3_add_scaled(v4_xyz(light), from, -light.w);
    int count = 0, side;
    for (size_t i = 0; i < faces; i++) {
        double t = crossing(mesh, corners + 3 * i, from, along, &side);
        if (t > 0 && t < (light.w > 0 ? 1 / light.w : INFINITY)) count += is_signed ? side : 1;
    }
    return count;
}

static void counts_the_faces_that_block_the_light(void **state) {
    (void)state;
    rng random = {11};
    gn_error error;
    int shadowed = 0, cut = 0;
    for (int round = 0; round < 90; round++) {
        test_mesh mesh = random_mesh(&random, round % MESH_KINDS, 4 + random_below(&random, 20));
        gn_outliner *outliner = gn_outliner_create(mesh.positions.items, vertices_of(&mesh),
                                                   mesh.indices.items, faces_of(&mesh), &error);
        assert_ok(outliner);
        for (int view = 0; view < 6; view++) {
            /* Planes pass through the mesh, and lights are often inside its hull. */
            float plane[4], light[4];
            gn_vec3 normal = v3_unit(random_point(&random, 1));
            v4_store(v4(normal, random_between(&random, -2, 2)), plane);
            v4_store(v4(random_point(&random, view % 2 ? 1 : 5), view % 3 ? 1 : 0), light);
            gn_outline outline;
            assert_ok(gn_outliner_find(outliner, plane, light, &outline, &error));
            cut += outline.cut_count > 0;
            for (int sample = 0; sample < 25; sample++) {
                gn_vec3 point = random_point(&random, 2.5);
                point = v3_add_scaled(point, v3_load(plane), -plane_at(v4_load(plane), point));
                int want = count_along(&mesh, mesh.indices.items, faces_of(&mesh), point,
                                       v4_load(light), false);
                int got = 2 * count_along(&mesh, outline.fill, outline.fill_count, point,
                                          v4_load(light), true) +
                          count_along(&mesh, outline.rim, outline.rim_count, point, v4_load(light),
                                      true) +
                          count_along(&mesh, outline.cut, outline.cut_count, point, v4_load(light),
                                      false);
                assert_int_equal(got, want);
                shadowed += want > 0;
            }
        }
        gn_outliner_destroy(outliner);
        release_mesh(&mesh);
    }
    assert_true(shadowed > 1000 && cut > 100);
}

static void sends_a_small_share_of_a_fine_mesh(void **state) {
    (void)state;
    rng random = {12};
    gn_error error;
    test_mesh mesh = random_mesh(&random, MESH_UNWELDED, 150);
    gn_outliner *outliner = gn_outliner_create(mesh.positions.items, vertices_of(&mesh),
                                               mesh.indices.items, faces_of(&mesh), &error);
    gn_outline outline;
    assert_ok(gn_outliner_find(outliner, (const float[]){0, 1, 0, 3}, (const float[]){2, 6, 1, 1},
                               &outline, &error));
    assert_in_range(outline.fill_count, 100, faces_of(&mesh) / 20);
    assert_int_equal(outline.rim_count + outline.cut_count, 0);
    assert_ok(gn_outliner_find(outliner, (const float[]){0, 1, 0, 3}, (const float[]){2, -3, 1, 1},
                               &outline, &error));
    assert_int_equal(outline.fill_count, 0);
    gn_outliner_destroy(outliner);
    release_mesh(&mesh);
}

/* A square whose diagonal has a T-junction, closed by a face of no area. */
static void a_face_of_no_area_leaves_no_slit(void **state) {
    (void)state;
    const float positions[] = {0, 1, 0, 0, 1, 2, 2, 1, 2, 2, 1, 0, 1, 1, 1};
    const uint32_t indices[] = {0, 1, 4, 4, 1, 2, 0, 4, 2, 0, 2, 3};
    gn_error error;
    gn_outliner *outliner = gn_outliner_create(positions, 5, indices, 4, &error);
    gn_outline outline;
    assert_ok(gn_outliner_find(outliner, (const float[]){0, 1, 0, 0}, (const float[]){0, 1, 0, 0},
                               &outline, &error));
    assert_int_equal(outline.fill_count, 2);
    gn_outliner_destroy(outliner);
}

static void names_what_is_wrong(void **state) {
    (void)state;
    gn_error error;
    assert_null(gn_outliner_create((const float[]){0, 0, 0, 1, 0, 0, 0, 1, 0}, 3,
                                   (const uint32_t[]){0, 1, 3}, 1, &error));
    assert_contains(error.message, "indices[2]");
    assert_null(gn_outliner_create((const float[]){0, 0, 0, 1, NAN, 0, 0, 1, 0}, 3,
                                   (const uint32_t[]){0, 1, 2}, 1, &error));
    assert_contains(error.message, "positions[4]");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(counts_the_faces_that_block_the_light),
                                       cmocka_unit_test(sends_a_small_share_of_a_fine_mesh),
                                       cmocka_unit_test(a_face_of_no_area_leaves_no_slit),
                                       cmocka_unit_test(names_what_is_wrong)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
