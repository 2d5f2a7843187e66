/* Long use leaves memory and GL objects flat. */
#include "engine/bench.h"
#include "engine/ledger.h"
#include "engine/props.h"

enum { ROUNDS = 10000, WARM_UP = 500, CYCLE = 100 };

static gn_error error;

/* Rounds repeat after a cycle, so the ledger must too. */
static void play_round(gn_renderer *renderer, gn_scene *scene, int round) {
    rng random = {(uint64_t)(round % CYCLE)};
    gn_mesh_def mesh = pyramid_mesh();
    gn_object_def object = gn_default_object();
    gn_light_def light = gn_default_light();
    gn_receiver_def shelf = shelf_receiver();
    gn_frame_def frame = small_frame();
    object.name = light.name = "passing";
    object.position = random_point(&random, 1);
    light.position = (gn_vec4){random_between(&random, -3, 3), 4, 1, round % 2};
    frame.msaa = 1;
    frame.width += round % CYCLE == 7;
    frame.shadows = round % 4 < 2 ? GN_SHADOWS_OUTLINES : GN_SHADOWS_TRIANGLES;

    assert_ok((object.model = gn_model_create(scene, &mesh, &error)).bits);
    gn_object_id object_id = gn_object_add(scene, &object, &error);
    gn_light_id light_id = gn_light_add(scene, &light, &error);
    gn_receiver_id shelf_id = gn_receiver_add(scene, &shelf, &error);
    assert_ok(object_id.bits && light_id.bits && shelf_id.bits);
    assert_ok(gn_renderer_draw(renderer, scene, &frame, &error));
    if (round % 10 == 0) {
        mesh.triangle_count = 4;
        assert_ok(gn_model_update(scene, object.model, &mesh, &error));
        assert_ok(gn_renderer_draw(renderer, scene, &frame, &error));
    }
    assert_ok(gn_object_remove(scene, object_id, &error));
    assert_ok(gn_model_remove(scene, object.model, &error));
    assert_ok(gn_light_remove(scene, light_id, &error));
    assert_ok(gn_receiver_remove(scene, shelf_id, &error));
}

static void assert_same_holdings(ledger now, ledger before) {
    assert_int_equal(now.gl_objects, before.gl_objects);
    assert_int_equal(now.blocks, before.blocks);
    assert_int_equal(now.bytes, before.bytes);
}

static void adding_drawing_and_removing_leaves_nothing_behind(void **state) {
    (void)state;
    gn_renderer_def def = counted_renderer();
    ledger at_start = read_ledger(), when_warm = at_start;
    gn_renderer *renderer = gn_renderer_create(&def, &error);
    gn_scene *scene = gn_scene_create(&error);
    gn_receiver_def ground = gn_default_receiver();
    assert_ok(renderer && scene && gn_receiver_add(scene, &ground, &error).bits);
    for (int round = 0; round < ROUNDS; round++) {
        if (round == WARM_UP) when_warm = read_ledger();
        play_round(renderer, scene, round);
    }
    assert_true(when_warm.gl_objects > at_start.gl_objects && when_warm.bytes > at_start.bytes);
    assert_same_holdings(read_ledger(), when_warm);
    gn_scene_destroy(scene);
    gn_renderer_destroy(renderer);
    assert_same_holdings(read_ledger(), at_start);
}

static void steady_frames_allocate_nothing(void **state) {
    (void)state;
    gn_renderer_def def = counted_renderer();
    gn_renderer *renderer = gn_renderer_create(&def, &error);
    gn_scene *scene = gn_scene_load(NULL, NULL, &error);
    gn_canvas *canvas = gn_canvas_create(&error);
    assert_ok(renderer && scene && canvas);
    gn_frame_def frame = small_frame();
    frame.shadows = GN_SHADOWS_OUTLINES;
    long allocations = 0;
    for (int lap = 0; lap < 2; lap++) {
        allocations = read_ledger().allocations;
        for (int i = 0; i < 10; i++) {
            gn_canvas_clear(canvas);
            gn_canvas_text(canvas, (float)i, 0, "steady", NULL);
            assert_ok(gn_scene_set_time(scene, i, &error));
            assert_ok(gn_renderer_draw(renderer, scene, &frame, &error));
            assert_ok(gn_renderer_draw_canvas(renderer, canvas, &error));
            assert_false(gn_renderer_reload_shaders(renderer));
        }
    }
    assert_int_equal(read_ledger().allocations, allocations);
    gn_canvas_destroy(canvas);
    gn_scene_destroy(scene);
    gn_renderer_destroy(renderer);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adding_drawing_and_removing_leaves_nothing_behind),
        cmocka_unit_test(steady_frames_allocate_nothing)};
    return cmocka_run_group_tests(tests, open_bench, close_bench);
}
