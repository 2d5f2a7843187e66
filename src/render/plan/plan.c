#include "render/plan/plan.h"

static gn_span lights_in_view(const gn_snapshot *scene, const gn_frame_def *frame) {
    if (frame->view != GN_VIEW_MASK || !scene->light_count) return (gn_span){0, scene->light_count};
    return (gn_span){gn_chosen_light(scene, frame), 1};
}

size_t gn_chosen_light(const gn_snapshot *scene, const gn_frame_def *frame) {
    size_t index = 0;
    while (frame->light.bits && index < scene->light_count &&
           scene->lights[index].id.bits != frame->light.bits)
        index++;
    return index;
}

size_t gn_chosen_receiver(const gn_snapshot *scene, const gn_frame_def *frame) {
    size_t index = 0;
    while (frame->receiver.bits && index < scene->receiver_count &&
           scene->receivers[index].id.bits != frame->receiver.bits)
        index++;
    return index;
}

/* Depth favours objects over receivers, so that a quad laid on the floor shows. A leg that ends in
   a table top must not, so it is drawn a fraction of a pixel farther back. */
static void retreat_from_planes(gn_plan *plan, gn_item *item) {
    for (size_t i = 0; i < plan->planes.count; i++) {
        gn_vec4 plane = plan->planes.items[i].plane;
        if (box_highest(item->bounds, plane) < -1e-3 * plan->lens.focus ||
            gn_item_reach(item, plane) != 0 || gn_item_reach(item, v4_scale(plane, -1)) == 0)
            continue;
        double pixel = plan->lens.pixel * box_highest(item->bounds, plan->lens.clip_w);
        item->retreat = v3_add_scaled(item->retreat, v4_xyz(plane), -16 * GN_ROUNDING * pixel);
    }
}

bool gn_plan_frame(gn_plan *plan, const gn_plan_input *input) {
    plan->scene = *input->scene;
    plan->frame = *input->frame;
    plan->shadow_shader_replaced = input->shadow_shader_replaced;
    plan->lens = gn_lens_of(&plan->scene.camera, &plan->frame);
    plan->lights = lights_in_view(&plan->scene, &plan->frame);
    plan->samples = input->samples;
    plan->too_near = false;
    double depths[2] = {INFINITY, 0};
    if (!gn_plan_items(plan, input, depths)) return false;
    /* A target on the horizon says nothing of the scene's size. */
    if (depths[1] > 0) plan->lens.focus = gn_min(plan->lens.focus, 10 * depths[1]);
    if (!gn_plan_planes(plan, input, depths)) return false;
    if (!isfinite(depths[0])) depths[0] = depths[1] = plan->lens.focus;
    gn_lens_fit_depth(&plan->lens, depths[0], depths[1]);
    for (size_t i = 0; i < plan->items.count; i++)
        if (plan->items.items[i].seen) retreat_from_planes(plan, &plan->items.items[i]);
    return true;
}

void gn_plan_release(gn_plan *plan) {
    free(plan->items.items);
    free(plan->blended.items);
    free(plan->patches.items);
    free(plan->patch_corners.items);
    free(plan->planes.items);
    free(plan->unsorted_items.items);
    free(plan->order.items);
    gn_seams_release(&plan->seams);
}
