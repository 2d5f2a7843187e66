/* The automatic stages, the demo and the example scenes. */
#include "scene_support.h"

#include <glob.h>

static gn_scene *staged(const char *path, gn_stage stage, gn_up up, double aspect) {
    gn_error error;
    gn_load_def def = {.stage = stage, .up = up, .aspect = aspect};
    gn_scene *scene = gn_scene_load(path, &def, &error);
    assert_ok(scene);
    return scene;
}

/* How far out the point is seen: 0 at the picture's centre, and 1 at its edge. */
static double reach_in_picture(const gn_scene *scene, gn_vec3 point, int width) {
    gn_camera camera = gn_scene_camera(scene);
    gn_vec3 seen = gn_camera_project(&camera, point, width, 1000);
    assert_true(seen.z > 0);
    return fmax(fabs(2 * seen.x / width - 1), fabs(seen.y / 500 - 1));
}

static void check_staging(gn_stage stage, int width) {
    gn_scene *scene = staged("box.obj", stage, GN_UP_AUTO, width / 1000.0);
    gn_box box = bounds_at(scene, 0);
    double size = v3_length(box_half(box)), farthest = 0;
    assert_near(box.min.y / size, box.min.y == box.max.y ? 0.002 : 0, 1e-6);
    assert_true(gn_scene_camera(scene).position.y > 0);
    gn_vec4 light = light_at(scene, 0).position;
    for (int i = 0; i < 8; i++) {
        gn_vec3 corner = box_corner(box, i),
                toward = v3_add_scaled(v4_xyz(light), corner, -light.w);
        assert_true(toward.y > 0);
        gn_vec3 shadow = v3_add_scaled(corner, toward, -corner.y / toward.y);
        farthest = fmax(farthest, reach_in_picture(scene, corner, width));
        if (stage != GN_STAGE_ROOM)
            farthest = fmax(farthest, reach_in_picture(scene, shadow, width));
    }
    assert_near(farthest, 0.85, 0.15);
    gn_scene_destroy(scene);
}

TEST(any_model_rests_on_the_floor_and_is_framed_with_its_shadow) {
    const gn_vec3 shapes[] = {{1, 1, 1}, {1, 0, 1}, {0, 1, 1}, {0.01, 1, 0.01}, {1, 0.02, 0.02}};
    const double sizes[] = {1e-12, 1e-4, 1, 1e6, 1e16};
    for (size_t i = 0; i < GN_COUNT_OF(shapes); i++)
        for (size_t k = 0; k < GN_COUNT_OF(sizes); k++) {
            gn_vec3 low = v3_scale(v3(30, -20, 5), sizes[k]);
            write_box("box.obj", low, v3_add_scaled(low, shapes[i], sizes[k]));
            for (gn_stage stage = GN_STAGE_STUDIO; stage <= GN_STAGE_SUN; stage++) {
                check_staging(stage, 1800);
                check_staging(stage, 500);
            }
        }
}

TEST(the_chosen_axis_points_up) {
    const gn_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    write_box("box.obj", v3(0, 0, 0), v3(1, 2, 3));
    for (gn_up up = GN_UP_X; up <= GN_UP_MINUS_Z; up++) {
        gn_scene *scene = staged("box.obj", GN_STAGE_STUDIO, up, 1);
        assert_at(m4_direction(&snapshot_of(scene).objects[0].matrix, axes[up - GN_UP_X]), 0, 1, 0);
        assert_string_equal(object_at(scene, 0).name, "box");
        assert_false(gn_scene_is_from_file(scene));
        gn_scene_destroy(scene);
    }
}

TEST(the_first_clip_plays_above_the_floor_and_in_the_picture) {
    gn_error error;
    write_animated("a.gltf");
    gn_scene *scene = staged("a.gltf", GN_STAGE_STUDIO, GN_UP_AUTO, 1);
    assert_true(gn_scene_moves(scene) && gn_scene_time(scene) == 0);
    assert_near(bounds_at(scene, 0).min.y, 2, 0.001);
    for (int step = 0; step < 40; step++) {
        assert_ok(gn_scene_set_time(scene, step * 0.05, &error));
        gn_vec3 corner = bounds_at(scene, 0).min;
        assert_true(corner.y >= 0 && reach_in_picture(scene, corner, 1000) < 1);
    }
    gn_scene_destroy(scene);
}

TEST(the_demos_lamp_dips_below_the_spire_alone) {
    gn_error error;
    gn_scene *scene = load(NULL);
    int mixed = 0;
    for (int second = 0; second < 12; second++) {
        assert_ok(gn_scene_set_time(scene, second, &error));
        for (size_t i = 0; i < gn_object_count(scene); i++) {
            gn_sign_range range;
            assert_ok(gn_scene_sign(scene, gn_object_at(scene, i), gn_light_at(scene, 0),
                                    gn_receiver_at(scene, 0), &range, &error));
            if (i == 0) mixed += range.sign == GN_SIGN_MIXED;
            else assert_int_equal(range.sign, GN_SIGN_PLUS);
        }
    }
    assert_in_range(mixed, 3, 9);
    gn_scene_destroy(scene);
}

static void fail_on_warning(void *user, const char *message) {
    (void)user;
    FAIL("%s", message);
}

TEST(every_example_loads_without_a_warning) {
    gn_error error;
    glob_t found;
    assert_int_equal(glob(SOURCE_FOLDER "/examples/*.json", 0, NULL, &found), 0);
    gn_load_def def = gn_default_load();
    def.warn = fail_on_warning;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        gn_scene *scene = gn_scene_load(found.gl_pathv[i], &def, &error);
        assert_ok(scene);
        assert_null(gn_scene_file(scene, 1));
        gn_scene_destroy(scene);
    }
    globfree(&found);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_model_rests_on_the_floor_and_is_framed_with_its_shadow),
        cmocka_unit_test(the_chosen_axis_points_up),
        cmocka_unit_test(the_first_clip_plays_above_the_floor_and_in_the_picture),
        cmocka_unit_test(the_demos_lamp_dips_below_the_spire_alone),
        cmocka_unit_test(every_example_loads_without_a_warning),
    };
    return RUN_IN_SCRATCH(tests);
}
