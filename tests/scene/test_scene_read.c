/* Scene files: every key, every default, and what is said about bad ones. */
#include "scene_support.h"

#include "scene/fields.h"

#include <stdio.h>
#include <string.h>

#define assert_rgb(got, red, green, blue) assert_at(v3((got).r, (got).g, (got).b), red, green, blue)

static void check_version_1_settings(const gn_scene *scene) {
    gn_camera camera = gn_scene_camera(scene);
    assert_at(camera.position, 3, 4, 5);
    assert_at(camera.target, 0, 1, 0);
    assert_at(camera.up, 0, 1, 0.1);
    assert_true(camera.fov == 35 && camera.ortho_height == 6);
    gn_look look = gn_scene_look(scene);
    assert_rgb(look.background, 16 / 255.0, 32 / 255.0, 48 / 255.0);
    assert_rgb(look.ambient, 0.1, 0.2, 0.3);
    assert_rgb(look.sky_color, 0.6, 0.8, 1);
    assert_true(look.sky_intensity == 0.25 && look.exposure == 1.5);
    assert_int_equal(look.tone_map, GN_TONE_MAP_NEUTRAL);
    const gn_uniform *gain = gn_scene_uniform(scene, 0), *tint = gn_scene_uniform(scene, 1);
    assert_string_equal(gain->name, "u_gain");
    assert_true(gain->size == 1 && gain->value[0] == 2 && tint->size == 3 && tint->value[2] == 0.3);
}

static void check_version_1_lights_and_receivers(const gn_scene *scene) {
    gn_light_def spot = light_at(scene, 0);
    assert_string_equal(spot.name, "spot");
    assert_at(v4_xyz(spot.position), 2, 4, 1);
    assert_rgb(spot.color, 1, 0.9, 0.8);
    assert_at(spot.orbit_axis, 0, 1, 0.2);
    assert_at(spot.direction, -2, -4, -1);
    assert_true(spot.position.w == 0.5 && spot.intensity == 0.7 && spot.radius == 0.2);
    assert_true(spot.orbit == 30 && spot.cone == 25 && spot.cone_softness == 0.5);
    gn_light_def plain = light_at(scene, 1);
    assert_true(plain.position.w == 1 && plain.intensity == 1 && !plain.radius && !plain.cone);
    gn_receiver_def floor = receiver_at(scene, 0), wall = receiver_at(scene, 1);
    assert_true(floor.plane.y == 2 && floor.plane.w == 1 && !floor.casts && floor.catcher);
    assert_rgb(floor.color, 0.5, 0.6, 0.7);
    assert_string_equal(floor.shader, "floor.glsl");
    assert_true(wall.plane.z == 1 && wall.plane.w == 2 && wall.casts && !wall.catcher);
}

static void check_version_1_objects(const gn_scene *scene) {
    gn_object_def rider = object_at(scene, 0), cart = object_at(scene, 1),
                  third = object_at(scene, 2);
    assert_at(rider.position, 1, 2, 3);
    assert_at(rider.rotation, 10, 20, 30);
    assert_at(rider.scale, 1, -2, 3);
    assert_rgb(rider.color, 0.8, 0.3, 0.2);
    assert_true(rider.metallic == 0.9 && rider.roughness == 0.4 && !rider.casts && rider.receives);
    assert_true(rider.clip == 1 && rider.clip_start == 0.5 && rider.clip_speed == -2);
    assert_string_equal(rider.shader, "rider.glsl");
    assert_int_equal(rider.parent.bits, gn_object_at(scene, 1).bits);
    assert_at(cart.scale, 2, 2, 2);
    assert_true(cart.shape == GN_SHAPE_CUBE && cart.casts && !cart.receives && cart.clip == -1);
    assert_true(third.model.bits == rider.model.bits && third.clip == 0);
    assert_int_equal(third.parent.bits, gn_object_at(scene, 3).bits);
    for (size_t i = 3; i < 8; i++) assert_int_equal(object_at(scene, i).shape, i - 2);
}

TEST(version_1_keeps_its_meaning_also_once_saved) {
    gn_error error;
    char *text = read_text(SOURCE_FOLDER "/tests/scene/version-1.json");
    write_text("old.json", text);
    free(text);
    write_animated("animated.gltf");
    for (int round = 0; round < 2; round++) {
        gn_scene *scene = load("old.json");
        check_version_1_settings(scene);
        check_version_1_lights_and_receivers(scene);
        check_version_1_objects(scene);
        assert_ok(gn_scene_save(scene, "old.json", &error));
        gn_scene_destroy(scene);
    }
}

TEST(the_manual_has_every_key) {
    char *manual = read_text(SOURCE_FOLDER "/docs/scene-files.md");
    const gn_fields *all[] = {&gn_camera_fields, &gn_look_fields, &gn_light_fields,
                              &gn_receiver_fields, &gn_object_fields};
    for (size_t i = 0; i < GN_COUNT_OF(all); i++)
        for (size_t k = 0; k < all[i]->count; k++) {
            char row[64];
            snprintf(row, sizeof row, "| `%s` |", all[i]->items[k].key);
            assert_contains(manual, row);
        }
    free(manual);
}

TEST(what_is_missing_gets_a_plain_default) {
    gn_scene *scene = load_text("{'objects': [{'shape': 'cube', 'position': [900, -7, 0]}]}");
    gn_look look = gn_scene_look(scene);
    assert_true(!look.sky_intensity && look.tone_map == GN_TONE_MAP_NONE && look.exposure == 1);
    assert_true(gn_light_count(scene) == 1 && light_at(scene, 0).radius == 0);
    assert_true(gn_receiver_count(scene) == 1 && receiver_at(scene, 0).plane.w == 7.5);
    gn_camera camera = gn_scene_camera(scene);
    assert_at(camera.target, 900, -7, 0);
    assert_near(v3_length(v3_sub(camera.position, camera.target)), 4, 1);
    assert_true(camera.fov == 40);
    gn_scene_destroy(scene);

    scene = load_text("{'lights': [], 'receivers': [], 'camera': {'position': [0, 5, 0]}}");
    assert_true(!gn_light_count(scene) && !gn_receiver_count(scene));
    assert_at(gn_scene_camera(scene).up, 0, 0, -1);
    gn_scene_destroy(scene);
}

TEST(a_wrong_value_gives_its_key_path) {
    static const char *const cases[][2] = {
        {"[]", "scene.json: must be an object"},
        {"{'version': 2, 'lights': 5}", "version: 2 is newer"},
        {"{'version': '1'}", "version: must be 1"},
        {"{'lights': {}}", "lights: must be a list"},
        {"{'lights': [null]}", "lights[0]: must be an object"},
        {"{'lights': [{}]}", "lights[0]: needs a \"position\""},
        {"{'lights': [{'position': [0, 0, 0, 0]}]}", "lights[0].position: all zero"},
        {"{'lights': [{'position': [0, 1, 0, -1]}]}", "lights[0].position: w must not"},
        {"{'lights': [{'position': [0, 1]}]}", "lights[0].position: must be [x, y, z]"},
        {"{'lights': [{'position': [0, NaN, 0]}]}", "lights[0].position: a number is not finite"},
        {"{'lights': [{'position': [0, 1, 0], 'radius': -1}]}", "lights[0].radius: must not be"},
        {"{'lights': [{'position': [0, 1, 0, 0], 'radius': 90}]}", "lights[0].radius"},
        {"{'receivers': [{'plane': [0, 0, 0, 1]}]}", "receivers[0].plane: the normal"},
        {"{'receivers': [{'plane': [0, 1e-30, 0, 1]}]}", "receivers[0].plane: it lies past"},
        {"{'receivers': [{}]}", "receivers[0]: needs a \"plane\" or a \"polygon\""},
        {"{'receivers': [{'polygon': []}]}", "receivers[0].polygon: must be a list of corners"},
        {"{'receivers': [{'polygon': [[0, 0, 0], [1, 0]]}]}", "receivers[0].polygon[1]: must be"},
        {"{'receivers': [{'polygon': [[0,0,0], [1,1,1], [2,2,2]]}]}", "polygon: it has no area"},
        {"{'objects': [{'shape': 'box'}]}",
         "objects[0].shape: must be one of \"cube\", \"sphere\""},
        {"{'objects': [{'shape': 'cube', 'model': 'a.gltf'}]}", "but not both"},
        {"{'objects': [{'shape': 'cube', 'scale': 1e999}]}", "objects[0].scale: a number is not"},
        {"{'objects': [{'shape': 'cube', 'scale': 1e39}]}", "objects[0].scale: 1e+39 is past"},
        {"{'objects': [{'shape': 'cube', 'color': [255, 0, 0]}]}", "objects[0].color: each part"},
        {"{'objects': [{'shape': 'cube', 'color': [-1, -1, -1]}]}", "objects[0].color: each part"},
        {"{'objects': [{'shape': 'cube', 'color': '#12345g'}]}", "objects[0].color: must be"},
        {"{'objects': [{'shape': 'cube', 'casts': 'no'}]}", "objects[0].casts: must be true or"},
        {"{'objects': [{'shape': 'cube', 'parent': 0}]}", "objects[0].parent: an object cannot"},
        {"{'objects': [{'shape': 'cube', 'parent': 'x'}]}", "objects[0].parent: must be"},
        {"{'objects': [{'shape': 'cube', 'animation': 0}]}", "objects[0].animation: the shape"},
        {"{'objects': [{'model': 'a.gltf', 'animation': 2}]}", "0 to 1, or \"Slide\", or \"Rise\""},
        {"{'objects': [{'model': 'a.gltf\\u0000x'}]}", "objects[0].model: must not hold"},
        {"{'objects': [{'model': 'parts\\block.obj'}]}",
         "model: must be a path with each backslash"},
        {"{'camera': {'fov': 180}}", "camera.fov: must be below 180"},
        {"{'camera': {'ortho_height': 0}}", "camera.ortho_height"},
        {"{'camera': {'position': [1, 1, 1], 'target': [1, 1, 1]}}", "camera.target"},
        {"{'look': {'tone_map': 'aces'}}", "look.tone_map"},
        {"{'uniforms': {'a b': 1}}", "uniforms.a b: name"},
    };
    write_animated("a.gltf");
    for (size_t i = 0; i < GN_COUNT_OF(cases); i++) {
        gn_error error;
        write_scene(cases[i][0]);
        assert_refused(gn_scene_load("scene.json", NULL, &error), GN_ERROR_FORMAT, cases[i][1]);
        assert_memory_equal(error.message, "scene.json: ", 12);
    }
}

static void keep_warning(void *user, const char *message) {
    char *all = user;
    snprintf(all + strlen(all), 2048 - strlen(all), "%s\n", message);
}

TEST(an_unknown_key_is_named_with_its_nearest) {
    gn_error error;
    char warnings[2048] = "";
    gn_load_def def = gn_default_load();
    def.warn = keep_warning;
    def.user = warnings;
    write_scene("{'light': [], 'camera': {'pos': 1, 'FOV': 2, '%s\\u001b': 3},"
                "'objects': [{'shape': 'cube', 'colour': 1, 'recieves': 1}],\n'light': '\xe9'}");
    gn_scene *scene = gn_scene_load("scene.json", &def, &error);
    assert_ok(scene);
    assert_contains(warnings,
                    "scene.json: unknown key \"light\"; the nearest known key is \"lights\"");
    assert_contains(warnings, "camera: unknown key \"pos\"; the nearest known key is \"position\"");
    assert_contains(warnings, "\"FOV\"; the nearest known key is \"fov\"");
    assert_contains(warnings, "\"%s?\"");
    assert_contains(warnings, "not UTF-8, so read as Windows-1252");
    assert_contains(warnings, "line 2, column 1: the key \"light\" is written twice");
    assert_contains(warnings,
                    "objects[0]: unknown key \"colour\"; the nearest known key is \"color\"");
    assert_contains(warnings, "\"recieves\"; the nearest known key is \"receives\"");
    gn_scene_destroy(scene);
}

TEST(a_scene_may_have_any_name_and_lists_its_files) {
    gn_error error;
    write_box("box.obj", v3(0, 0, 0), v3(1, 1, 1));
    write_text("scene.json.bak",
               "{\"objects\": [{\"model\": \"box.obj\"}, {\"model\": \".\\\\box.obj\"}]}");
    gn_scene *scene = load("scene.json.bak");
    assert_true(gn_scene_is_from_file(scene));
    assert_string_equal(gn_scene_file(scene, 0), "scene.json.bak");
    assert_string_equal(gn_scene_file(scene, 1), "box.obj");
    assert_null(gn_scene_file(scene, 2));
    gn_scene_destroy(scene);
    write_scene("{'objects': [{'model': 'gone.obj'}]}");
    assert_refused(gn_scene_load("scene.json", NULL, &error), GN_ERROR_FILE,
                   "scene.json: objects[0].model: gone.obj");
}

TEST(a_null_uniform_is_left_out) {
    gn_scene *scene = load_text("{'uniforms': {'u_ink': null, 'u_bands': 3}}");
    assert_string_equal(gn_scene_uniform(scene, 0)->name, "u_bands");
    assert_null(gn_scene_uniform(scene, 1));
    gn_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_null_uniform_is_left_out),
        cmocka_unit_test(version_1_keeps_its_meaning_also_once_saved),
        cmocka_unit_test(the_manual_has_every_key),
        cmocka_unit_test(what_is_missing_gets_a_plain_default),
        cmocka_unit_test(a_wrong_value_gives_its_key_path),
        cmocka_unit_test(an_unknown_key_is_named_with_its_nearest),
        cmocka_unit_test(a_scene_may_have_any_name_and_lists_its_files),
    };
    return RUN_IN_SCRATCH(tests);
}
