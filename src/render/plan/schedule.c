#include "render/plan/schedule.h"

/* Counts need four bytes a pixel, where an averaged layer needs two. */
enum { MOST_DIRECT_LAYERS = 8, FIRST_STEP = 8, MOST_STEP = 64 };

static bool has_soft_light(const gn_plan *plan) {
    for (size_t i = 0; i < plan->lights.count; i++)
        if (plan->scene.lights[plan->lights.first + i].def->radius > 0) return true;
    return false;
}

/* `samples` is the part of the soft samples to add. If it is empty and the layers are not `kept`,
   soft lights cast from their centres. */
static bool add_layer(gn_schedule *schedule, const gn_plan *plan, gn_job job, gn_span samples,
                      bool kept) {
    const gn_placed_light *light = job.request.light;
    if (light && !(light_is_soft(schedule, light) && (samples.count || kept))) {
        job.request.sample_count = 1;
        job.starts_layer = true;
        return kept || GN_PUSH(schedule->jobs, job);
    }
    job.request.sample_count = plan->frame.samples;
    for (size_t i = samples.first; i < samples.first + samples.count; i++) {
        job.request.sample = (int)i;
        job.starts_layer = i == 0;
        if (!GN_PUSH(schedule->jobs, job)) return false;
    }
    return true;
}

static gn_span next_samples(gn_schedule *schedule, const gn_frame_def *frame, bool kept) {
    if (!kept) {
        schedule->done = 0;
        schedule->step = FIRST_STEP;
    }
    int left = frame->samples - schedule->done, first = schedule->done;
    int count = !schedule->soft         ? 0
                : !frame->progressive   ? left
                : !kept                 ? 0
                : schedule->step < left ? schedule->step
                                        : left;
    schedule->done += count;
    schedule->progress = schedule->soft ? (double)schedule->done / frame->samples : 1;
    schedule->sky_scale = schedule->done ? (float)frame->samples / (float)schedule->done : 0;
    schedule->soft_scale = schedule->done ? schedule->sky_scale : 1;
    return (gn_span){(size_t)first, (size_t)count};
}

/* Marks are drawn once for all lights, so with several lights they are the cheaper way. */
static bool can_keep_apart(const gn_schedule *schedule, const gn_plan *plan, int round) {
    size_t planes = plan->rounds[round].count;
    return schedule->direct && !plan->frame.flaws &&
           (planes == 1 || (schedule->layer_count == 1 && planes <= MOST_DIRECT_LAYERS));
}

bool gn_schedule_frame(gn_schedule *schedule, const gn_plan *plan, const gn_schedule_input *input) {
    const gn_frame_def *frame = &plan->frame;
    bool casts = input->method != GN_SHADOWS_OFF;
    schedule->sky = plan->scene.look.sky_intensity > 0 && frame->view != GN_VIEW_MASK;
    schedule->soft =
        casts && frame->samples > 1 && !frame->flaws && (schedule->sky || has_soft_light(plan));
    schedule->layer_count = casts ? (int)plan->lights.count + schedule->sky : 0;
    schedule->direct = input->msaa == 1 && !schedule->soft &&
                       (frame->flaws || schedule->layer_count <= MOST_DIRECT_LAYERS);
    bool kept = frame->progressive && schedule->soft && schedule->picture == input->picture;
    schedule->picture = input->picture;
    gn_span samples = next_samples(schedule, frame, kept);

    schedule->jobs.count = 0;
    for (int round = 0; round < GN_ROUNDS; round++) {
        schedule->layers_apart[round] = can_keep_apart(schedule, plan, round);
        for (int layer = 0; plan->rounds[round].count && layer < schedule->layer_count; layer++) {
            size_t light = (size_t)layer;
            gn_cast_request request = {.round = round,
                                       .light =
                                           light < plan->lights.count
                                               ? &plan->scene.lights[plan->lights.first + light]
                                               : NULL,
                                       .outlines = input->method == GN_SHADOWS_OUTLINES};
            if (!add_layer(schedule, plan, (gn_job){request, layer, false}, samples, kept))
                return false;
        }
    }
    return true;
}

void gn_schedule_pace(gn_schedule *schedule, double cast_seconds, double other_seconds) {
    if (!schedule->done) return;
    /* Long enough that redrawing the rest is not most of the work, and short enough to answer
     * input. */
    double wanted = gn_clamp(2 * other_seconds, 0.03, 0.2) / gn_max(cast_seconds, 1e-6);
    schedule->step = (int)gn_clamp(schedule->step * gn_min(wanted, 2), 1, MOST_STEP);
}
