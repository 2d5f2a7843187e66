/* Cameras, orbits, polygons, signs and picking, against values worked out another way. */
#include "scene_support.h"

static gn_camera random_camera(rng *random) {
    gn_camera camera = gn_default_camera();
    camera.position = random_point(random, 10);
    camera.target = random_point(random, 2);
    camera.fov = random_between(random, 5, 120);
    camera.ortho_height = random_below(random, 2) * 3.0;
    return camera;
}

TEST(a_pixels_ray_projects_back_to_it) {
    rng random = {3};
    for (int round = 0; round < 500; round++) {
        gn_camera camera = random_camera(&random);
        double x = random_between(&random, 0, 640), y = random_between(&random, 0, 480);
        gn_ray ray = gn_camera_ray(&camera, x, y, 640, 480);
        gn_vec3 seen = gn_camera_project(&camera, v3_add(ray.origin, ray.direction), 640, 480);
        assert_near(hypot(seen.x - x, seen.y - y), 0, 1e-8);
    }
    gn_camera camera = {.target = {0, 0, -1}, .up = {0, 1, 0}, .fov = 90};
    assert_at(gn_camera_project(&camera, v3(2, 2, -2), 200, 100), 150, 0, 2);
}

TEST(framing_holds_the_box_and_fills_the_picture) {
    rng random = {4};
    for (int round = 0; round < 500; round++) {
        gn_camera start = random_camera(&random);
        gn_box box = box_with_point(box_empty(), random_point(&random, 100));
        box = box_with_point(box, random_point(&random, 100));
        int width = 100 + (int)random_below(&random, 900);
        gn_camera camera = gn_camera_framing(&start, box, width / 400.0);
        double farthest = 0;
        for (int i = 0; i < 8; i++) {
            gn_vec3 seen = gn_camera_project(&camera, box_corner(box, i), width, 400);
            assert_true(seen.z > 0);
            farthest = fmax(farthest, fmax(fabs(2 * seen.x / width - 1), fabs(seen.y / 200 - 1)));
        }
        assert_near(farthest, 0.9, 0.1);
    }
}

TEST(orbits_are_right_handed_and_keep_w) {
    gn_error error;
    gn_vec4 at;
    gn_scene *scene = load_text("{'lights': [{'position': [1, 2, 0, 0.5], 'orbit': 45,"
                                "'direction': [2, 0, 0]}, {'position': [3, 4, 0, 1e-300]}]}");
    assert_ok(gn_scene_set_time(scene, 2, &error));
    assert_ok(gn_light_position(scene, gn_light_at(scene, 0), &at, &error));
    assert_true(at.x == 0 && at.y == 2 && at.z == -1 && at.w == 0.5);
    const gn_placed_light *lights = snapshot_of(scene).lights;
    assert_at(v4_xyz(lights[0].position), 0, 4, -2);
    assert_at(lights[0].direction, 0, 0, -1);
    assert_at(v4_xyz(lights[1].position), 0.6, 0.8, 0);
    assert_true(lights[0].position.w == 1 && lights[1].position.w == 0);
    gn_light_def tilted = {.orbit = 120, .orbit_axis = {2, 2, 2}};
    assert_at(gn_light_turn(&tilted, v3(1, 0, 0), 1), 0, 1, 0);
    gn_scene_destroy(scene);
}

static bool accepts(const gn_vec3 *corners, size_t count, gn_error *error) {
    gn_scene *scene = empty_scene();
    gn_receiver_def def = gn_default_receiver();
    def.polygon = corners;
    def.corner_count = count;
    bool accepted = gn_receiver_add(scene, &def, error).bits;
    gn_scene_destroy(scene);
    return accepted;
}

/* Takes x, y for each corner, and tries every starting corner in both windings. */
#define assert_outline(simple, ...)                                                                \
    check_outline(simple, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / 16)

static void check_outline(bool simple, const double *xy, size_t count) {
    gn_error error;
    gn_vec3 corners[16];
    for (size_t start = 0; start < 2 * count; start++) {
        for (size_t i = 0; i < count; i++) {
            size_t from = (start < count ? start + i : start - i) % count;
            corners[i] = v3(xy[2 * from], xy[2 * from + 1], 0);
        }
        if (simple) assert_ok(accepts(corners, count, &error));
        else assert_refused(accepts(corners, count, &error), GN_ERROR_ARGUMENT, "crosses itself");
    }
}

TEST(simple_polygons_are_told_from_crossed_ones) {
    assert_outline(true, 0, 0, 1, 0, 1, 0, 2, 0, 2, 2, 0, 2, 0, 0);
    assert_outline(true, 0, 0, 3, 0, 3, 1, 1, 1, 1, 3, 0, 3);
    /* A window, joined to the rim by a doubled edge. */
    assert_outline(true, 0, 0, 4, 0, 4, 4, 0, 4, 0, 0, 1, 1, 1, 3, 3, 3, 3, 1, 1, 1);
    assert_outline(false, 0, 0, 1, 1, 1, 0, 0, 1);
    assert_outline(false, 0, 0, 3, 3, 3, 0, 0, 1);
    assert_outline(false, 0, 0, 1, 1, 3, 3, 3, -1, 1, 1, 0, 2);
    assert_outline(false, 0, 10, 6, -8, -10, 3, 10, 3, -6, -8);
    assert_outline(false, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1);
}

TEST(three_decimals_are_flat_but_a_bend_is_not) {
    gn_error error;
    rng random = {5};
    for (int trial = 0; trial < 1000; trial++) {
        double size = pow(10, random_between(&random, -0.7, 2));
        gn_mat4 place = gn_mat4_placement(random_point(&random, 50), random_point(&random, 180),
                                          v3(size, size, size));
        gn_vec3 corners[24];
        size_t count = 4 + random_below(&random, 20);
        for (size_t i = 0; i < count; i++) {
            double angle = 2 * GN_PI * (double)i / (double)count,
                   far = random_between(&random, 0.5, 1);
            gn_vec3 p = v3_scale(m4_point(&place, v3(far * cos(angle), far * sin(angle), 0)), 1000);
            corners[i] = v3_scale(v3(round(p.x), round(p.y), round(p.z)), 0.001);
        }
        assert_ok(accepts(corners, count, &error));
        corners[1] = v3_add_scaled(corners[1], v4_xyz(place.column[2]), 0.2);
        assert_refused(accepts(corners, count, &error), GN_ERROR_ARGUMENT, "bent");
    }
    gn_vec3 tiny[] = {{0, 0, 0}, {1e-3, 0, 0}, {1e-3, 1e-3, 0}, {0, 1e-3, 2e-4}};
    assert_refused(accepts(tiny, 4, &error), GN_ERROR_ARGUMENT, "bent");
}

static gn_sign_range sign_of(gn_scene *scene, size_t light) {
    gn_error error;
    gn_sign_range range;
    assert_ok(gn_scene_sign(scene, gn_object_at(scene, 0), gn_light_at(scene, light),
                            gn_receiver_at(scene, 0), &range, &error));
    return range;
}

TEST(each_sign_has_its_case) {
    gn_scene *scene = load_text(
        "{'objects': [{'shape': 'cube', 'position': [0, 1.1, 0], 'scale': 0.2}],"
        "'receivers': [{'plane': [0, -2, 0, 0]}], 'lights': [{'position': [0, 2, 0, 0.5]},"
        "{'position': [0, 0.5, 0]}, {'position': [1, 0, 0, 0]}, {'position': [5, 1.2, 0]},"
        "{'position': [0, -3, 4, 0]}]}");
    const gn_sign_range want[] = {{2.8, 3, GN_SIGN_PLUS, {0}},
                                  {-0.7, -0.5, GN_SIGN_MINUS, {0}},
                                  {0, 0, GN_SIGN_ZERO, {0}},
                                  {0, 0.2, GN_SIGN_MIXED, {0}},
                                  {0.6, 0.6, GN_SIGN_PLUS, {0}}};
    for (size_t i = 0; i < GN_COUNT_OF(want); i++) {
        gn_sign_range got = sign_of(scene, i);
        assert_near(got.min, want[i].min, 1e-12);
        assert_near(got.max, want[i].max, 1e-12);
        assert_int_equal(got.sign, want[i].sign);
    }
    gn_scene_destroy(scene);
}

TEST(signs_and_bounds_equal_a_visit_to_every_vertex) {
    gn_error error;
    rng random = {6};
    for (int round = 0; round < 60; round++) {
        gn_scene *scene = empty_scene();
        gn_object_def object = gn_default_object();
        object.shape = (gn_shape)(round % 6);
        object.position = random_point(&random, 3);
        object.rotation = random_point(&random, 180);
        object.scale = random_point(&random, 3);
        gn_light_def light = gn_default_light();
        light.position = v4(random_point(&random, 4), 1);
        gn_receiver_def receiver = gn_default_receiver();
        receiver.plane = v4(random_point(&random, 2), 1);
        assert_ok(gn_object_add(scene, &object, &error).bits &&
                  gn_light_add(scene, &light, &error).bits &&
                  gn_receiver_add(scene, &receiver, &error).bits);
        gn_vec3 normal = v3_scale(v3_unit(v4_xyz(receiver.plane)),
                                  v4_dot(receiver.plane, light.position) < 0 ? -1 : 1);
        gn_placed_object placed = snapshot_of(scene).objects[0];
        const gn_mesh *mesh = placed.model->meshes.items;
        gn_box box = box_empty();
        double min = INFINITY, max = -INFINITY;
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            gn_vec3 vertex = m4_point(&placed.matrix, v3_load(mesh->positions + 3 * i));
            double w = v3_dot(normal, v3_sub(v4_xyz(light.position), vertex));
            box = box_with_point(box, vertex);
            min = fmin(min, w);
            max = fmax(max, w);
        }
        assert_near(sign_of(scene, 0).min, min, 1e-12);
        assert_near(sign_of(scene, 0).max, max, 1e-12);
        assert_near(v3_length(v3_sub(bounds_at(scene, 0).min, box.min)), 0, 1e-12);
        assert_near(v3_length(v3_sub(bounds_at(scene, 0).max, box.max)), 0, 1e-12);
        gn_scene_destroy(scene);
    }
}

static gn_hit pick(gn_scene *scene, gn_vec3 origin, gn_vec3 direction) {
    gn_error error;
    gn_hit hit;
    assert_ok(gn_scene_pick(scene, (gn_ray){origin, direction}, &hit, &error));
    return hit;
}

TEST(picking_finds_the_first_surface) {
    write_animated("a.gltf");
    gn_scene *scene = load_text(
        "{'objects': [{'shape': 'cube', 'position': [0, 1, 0], 'scale': [-1, 2, 1]},"
        "{'shape': 'cube', 'position': [5, 0, 0], 'scale': [1, 0, 1]},"
        "{'model': 'a.gltf', 'animation': 'Rise', 'animation_start': 1.5}],"
        "'receivers': [{'plane': [0, 1, 0, 0], 'catcher': true},"
        "{'polygon': [[7, 1, 0], [9, 1, 0], [9, 1, 1], [8, 1, 1], [8, 1, 2], [7, 1, 2]]}]}");
    gn_vec3 down = v3(0, -2, 0);
    gn_hit hit = pick(scene, v3(0.4, 6, 0.3), down);
    assert_true(hit.object.bits == gn_object_at(scene, 0).bits && !hit.receiver.bits);
    assert_near(hit.distance, 2, 1e-12);
    assert_at(hit.normal, 0, 1, 0);
    assert_at(hit.vertex, 0.5, 2, 0.5);
    assert_int_equal(pick(scene, v3(5.1, 6, 0.2), down).object.bits, gn_object_at(scene, 1).bits);
    assert_at(pick(scene, v3(0.2, 3.2, 5), v3(0, 0, -1)).vertex, 0, 3, 0);
    assert_at(pick(scene, v3(7.5, 6, 1.5), down).point, 7.5, 1, 1.5);
    assert_at(pick(scene, v3(8.5, 6, 1.5), down).point, 8.5, 0, 1.5);
    assert_int_equal(pick(scene, v3(-3, -3, 0), v3(2.5, 4, 0)).object.bits,
                     gn_object_at(scene, 0).bits);
    hit = pick(scene, v3(0, 9, 0), v3(0, 1, 0));
    assert_true(!hit.object.bits && !hit.receiver.bits);
    gn_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pixels_ray_projects_back_to_it),
        cmocka_unit_test(framing_holds_the_box_and_fills_the_picture),
        cmocka_unit_test(orbits_are_right_handed_and_keep_w),
        cmocka_unit_test(simple_polygons_are_told_from_crossed_ones),
        cmocka_unit_test(three_decimals_are_flat_but_a_bend_is_not),
        cmocka_unit_test(each_sign_has_its_case),
        cmocka_unit_test(signs_and_bounds_equal_a_visit_to_every_vertex),
        cmocka_unit_test(picking_finds_the_first_surface),
    };
    return RUN_IN_SCRATCH(tests);
}
