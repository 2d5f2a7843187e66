/* Outlines against triangles: the same pixels, from far fewer triangles. */
#include "render/random_scene.h"

#include <string.h>

static size_t shadow_triangles(void **state) {
    gn_frame_stats stats = gn_renderer_stats(gn_window_renderer(*state));
    for (size_t i = 0; i < stats.pass_count; i++)
        if (strcmp(stats.passes[i].name, "shadows") == 0) return stats.passes[i].triangles;
    FAIL("no pass is called shadows");
}

static void outlines_draw_what_triangles_draw(void **state) {
    size_t all = 0, outlined = 0;
    for (int seed = 0; seed < rounds_or(200); seed++) {
        gn_scene *scene = random_scene((uint64_t)seed + 1000000);
        gn_frame_def frame = small_frame(seed % 4 ? GN_VIEW_MASK : GN_VIEW_COLOR);
        frame.shadows = GN_SHADOWS_TRIANGLES;
        picture want = draw(state, scene, &frame);
        all += shadow_triangles(state);
        frame.shadows = GN_SHADOWS_OUTLINES;
        int differing = differences(draw(state, scene, &frame), want, 0);
        outlined += shadow_triangles(state);
        gn_scene_destroy(scene);
        if (differing) FAIL("seed %d: %d pixels differ", seed, differing);
    }
    assert_true(outlined < all / 2);
}

static void casters_that_reach_nothing_in_view_are_not_sent(void **state) {
    gn_scene *scene = scene_of(
        "'camera': {'position': [0, 6, 1], 'target': [0, 0, 0]}, 'lights': [{'position': [0, 3, "
        "0]}],"
        "'receivers': [{'plane': [0, 1, 0, 0]}, {'polygon': [[50,1,0], [51,1,0], [51,1,1]]}],"
        "'objects': [{'shape': 'cube', 'position': [0, 1, 0]}, {'shape': 'torus', 'position': [30, "
        "1, 0]},"
        "{'shape': 'torus', 'position': [0, -1, 0]}, {'shape': 'torus', 'position': [0, 4, 0]}]");
    gn_frame_def frame = small_frame(GN_VIEW_COLOR);
    frame.shadows = GN_SHADOWS_TRIANGLES;
    free(draw(state, scene, &frame).rgba);
    assert_int_equal(shadow_triangles(state), 12);
    gn_scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outlines_draw_what_triangles_draw),
        cmocka_unit_test(casters_that_reach_nothing_in_view_are_not_sent)};
    return cmocka_run_group_tests(tests, open_studio, close_studio);
}
