/* Ids, order, parents, clones and revisions. */
#include "scene_support.h"

#include <string.h>

static gn_object_id add(gn_scene *scene, gn_object_id parent, double x) {
    gn_error error;
    gn_object_def def = gn_default_object();
    def.parent = parent;
    def.position.x = x;
    gn_object_id id = gn_object_add(scene, &def, &error);
    assert_ok(id.bits);
    return id;
}

static const gn_object_id no_parent;

TEST(removed_and_foreign_ids_are_stale) {
    gn_error error;
    gn_object_def def;
    gn_scene *scene = empty_scene(), *other = empty_scene();
    gn_object_id first = add(scene, no_parent, 1), foreign = add(other, no_parent, 1);
    assert_refused(gn_object_get(scene, foreign, &def, &error), GN_ERROR_STALE_ID, "object");
    assert_ok(gn_object_remove(scene, first, &error));
    add(scene, no_parent, 2);
    assert_refused(gn_object_get(scene, first, &def, &error), GN_ERROR_STALE_ID, "removed");
    assert_refused(gn_object_remove(scene, no_parent, &error), GN_ERROR_STALE_ID, "zero");
    assert_refused(gn_object_get(NULL, first, &def, &error), GN_ERROR_ARGUMENT, "scene is NULL");
    gn_scene_destroy(scene);
    gn_scene_destroy(other);
}

TEST(order_survives_any_adding_and_removing) {
    gn_error error;
    rng random = {2};
    gn_scene *scene = empty_scene();
    uint64_t want[600];
    uint32_t count = 0;
    for (int round = 0; round < 6000; round++) {
        bool growing = round / 1000 % 2 == 0;
        if (!count || (count < 600 && random_below(&random, 4) < (growing ? 3U : 1U))) {
            want[count++] = add(scene, no_parent, round).bits;
        } else {
            uint32_t at = random_below(&random, count--);
            assert_ok(gn_object_remove(scene, (gn_object_id){want[at]}, &error));
            memmove(want + at, want + at + 1, (count - at) * sizeof *want);
        }
        assert_int_equal(gn_object_count(scene), count);
        for (size_t i = 0; i < count; i++) assert_int_equal(gn_object_at(scene, i).bits, want[i]);
        assert_int_equal(gn_object_at(scene, count).bits, 0);
    }
    gn_scene_destroy(scene);
}

TEST(children_follow_and_leave_with_their_parent) {
    gn_error error;
    gn_scene *scene = empty_scene();
    gn_object_id root = add(scene, no_parent, 1), child = add(scene, root, 2);
    gn_object_id grandchild = add(scene, child, 4), second = add(scene, root, 8);
    gn_object_def def = object_at(scene, 0);
    def.rotation.y = 90;
    assert_ok(gn_object_set(scene, root, &def, &error));
    assert_at(box_centre(bounds_at(scene, 2)), 1, 0, -6);
    def.parent = grandchild;
    assert_refused(gn_object_set(scene, root, &def, &error), GN_ERROR_ARGUMENT, "parent");

    def = object_at(scene, 3);
    def.parent = no_parent;
    assert_ok(gn_object_set(scene, second, &def, &error));
    assert_ok(gn_object_remove(scene, root, &error));
    assert_int_equal(gn_object_count(scene), 1);
    assert_at(box_centre(bounds_at(scene, 0)), 8, 0, 0);
    gn_scene_destroy(scene);
}

TEST(a_change_that_overflows_a_child_changes_nothing) {
    gn_error error;
    gn_scene *scene = empty_scene();
    gn_object_id root = add(scene, no_parent, 0), last = root;
    for (int i = 0; i < GN_MAX_PARENTS; i++) last = add(scene, last, 1e6);
    gn_object_def def = object_at(scene, 0);
    def.scale.x = 1e8;
    def.name = "renamed";
    assert_refused(gn_object_set(scene, root, &def, &error), GN_ERROR_ARGUMENT, "scale");
    assert_null(object_at(scene, 0).name);
    assert_at(box_centre(bounds_at(scene, 2)), 2e6, 0, 0);
    def = gn_default_object();
    def.parent = last;
    assert_refused(gn_object_add(scene, &def, &error).bits, GN_ERROR_LIMIT, "nested");
    gn_scene_destroy(scene);
}

TEST(a_clone_shares_ids_but_not_fate) {
    gn_error error;
    gn_scene *scene = load(NULL), *clone = gn_scene_clone(scene, &error);
    assert_ok(clone);
    gn_object_id first = gn_object_at(scene, 0), later = add(scene, no_parent, 0);
    add(clone, no_parent, 0);
    assert_ok(gn_object_remove(scene, first, &error));
    assert_int_not_equal(snapshot_of(scene).scene, snapshot_of(clone).scene);
    gn_scene_destroy(scene);
    gn_object_def def;
    assert_ok(gn_object_get(clone, first, &def, &error));
    assert_string_equal(def.name, "spire");
    assert_near(receiver_at(clone, 1).polygon[2].y, snapshot_of(clone).receivers[1].bounds.max.y,
                0);
    assert_refused(gn_object_get(clone, later, &def, &error), GN_ERROR_STALE_ID, "another scene");
    gn_scene_destroy(clone);
}

TEST(only_a_real_change_is_a_new_revision) {
    gn_error error;
    gn_scene *scene = load(NULL);
    gn_object_def object = object_at(scene, 0);
    gn_light_def lamp = light_at(scene, 0);
    gn_receiver_def floor = receiver_at(scene, 0);
    gn_camera camera = gn_scene_camera(scene);
    gn_look look = gn_scene_look(scene);
    gn_uniform uniform = {.name = "u_glow", .size = 1};
    assert_ok(gn_scene_set_uniform(scene, &uniform, &error));
    uint64_t revision = snapshot_of(scene).revision;
    assert_ok(gn_object_set(scene, gn_object_at(scene, 0), &object, &error) &&
              gn_light_set(scene, gn_light_at(scene, 0), &lamp, &error) &&
              gn_receiver_set(scene, gn_receiver_at(scene, 0), &floor, &error) &&
              gn_scene_set_camera(scene, &camera, &error) &&
              gn_scene_set_look(scene, &look, &error) &&
              gn_scene_set_uniform(scene, &uniform, &error) && gn_scene_set_time(scene, 0, &error));
    assert_int_equal(snapshot_of(scene).revision, revision);
    assert_ok(gn_scene_set_time(scene, 1, &error));
    assert_int_not_equal(snapshot_of(scene).revision, revision);

    lamp.orbit = 0;
    assert_ok(gn_light_set(scene, gn_light_at(scene, 0), &lamp, &error));
    revision = snapshot_of(scene).revision;
    assert_ok(gn_scene_set_time(scene, 2, &error));
    assert_false(gn_scene_moves(scene));
    assert_int_equal(snapshot_of(scene).revision, revision);
    gn_scene_destroy(scene);
}

TEST(objects_in_step_share_a_pose_until_one_leaves) {
    gn_error error;
    write_animated("a.gltf");
    gn_scene *scene = load_text("{'objects': [{'model': 'a.gltf', 'animation': 0},"
                                "{'model': './a.gltf', 'animation': 0}]}");
    assert_ok(gn_scene_set_time(scene, 1, &error));
    gn_snapshot now = snapshot_of(scene);
    assert_ptr_equal(now.objects[0].pose, now.objects[1].pose);
    gn_object_def def = object_at(scene, 0);
    def.clip_start = 0.5;
    def.clip_speed = 0;
    assert_ok(gn_object_set(scene, gn_object_at(scene, 0), &def, &error));
    assert_at(bounds_at(scene, 0).min, 2, -0.5, 0);
    assert_at(bounds_at(scene, 1).min, 4, -1, 0);
    gn_scene_destroy(scene);
}

TEST(updating_a_model_changes_its_objects) {
    gn_error error;
    write_animated("a.gltf");
    gn_scene *scene = load_text("{'objects': [{'model': 'a.gltf', 'animation': 'Rise'}]}");
    gn_model_id model = object_at(scene, 0).model;
    assert_non_null(snapshot_of(scene).objects[0].pose);
    gn_mesh_def mesh = {
        .positions = (float[]){0, 0, 0, 5, 0, 0, 0, 0, 5}, .vertex_count = 3, .triangle_count = 1};
    assert_ok(gn_model_update(scene, model, &mesh, &error));
    assert_null(snapshot_of(scene).objects[0].pose);
    assert_false(gn_scene_moves(scene));
    assert_at(bounds_at(scene, 0).max, 5, 0, 5);
    assert_refused(gn_scene_save(scene, "out.json", &error), GN_ERROR_ARGUMENT, "arrays");
    assert_refused(gn_model_remove(scene, model, &error), GN_ERROR_ARGUMENT, "1 object");
    assert_ok(gn_object_remove(scene, gn_object_at(scene, 0), &error));
    assert_ok(gn_model_remove(scene, model, &error));
    gn_scene_destroy(scene);
}

TEST(a_bad_def_names_its_field) {
    gn_error error;
    gn_scene *scene = empty_scene();
    gn_object_def object = gn_default_object();
    object.clip_speed = NAN;
    assert_refused(gn_object_add(scene, &object, &error).bits, GN_ERROR_ARGUMENT, "clip_speed");
    object = gn_default_object();
    object.color.r = 0.5;
    assert_refused(gn_object_add(scene, &object, &error).bits, GN_ERROR_ARGUMENT, "color");
    gn_receiver_def receiver = gn_default_receiver();
    receiver.corner_count = 3;
    assert_refused(gn_receiver_add(scene, &receiver, &error).bits, GN_ERROR_ARGUMENT, "polygon");
    gn_light_def light = gn_default_light();
    for (int i = 0; i < GN_MAX_LIGHTS; i++) assert_ok(gn_light_add(scene, &light, &error).bits);
    assert_refused(gn_light_add(scene, &light, &error).bits, GN_ERROR_LIMIT, "255 lights");
    gn_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(removed_and_foreign_ids_are_stale),
        cmocka_unit_test(order_survives_any_adding_and_removing),
        cmocka_unit_test(children_follow_and_leave_with_their_parent),
        cmocka_unit_test(a_change_that_overflows_a_child_changes_nothing),
        cmocka_unit_test(a_clone_shares_ids_but_not_fate),
        cmocka_unit_test(only_a_real_change_is_a_new_revision),
        cmocka_unit_test(objects_in_step_share_a_pose_until_one_leaves),
        cmocka_unit_test(updating_a_model_changes_its_objects),
        cmocka_unit_test(a_bad_def_names_its_field),
    };
    return RUN_IN_SCRATCH(tests);
}
