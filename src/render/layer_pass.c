#include "render/layer_pass.h"

#include "base/error.h"
#include "render/shadow_pass.h"

/* Below this, waking a thread takes longer than the search. */
enum { FEWEST_TRIANGLES_FOR_A_THREAD = 20000 };

static void find_next(void *argument) {
    gn_cast_queue *queue = argument;
    double start = gn_clock();
    queue->found = gn_plan_cast(&queue->casts[queue->next % 2], queue->plan, &queue->scratch);
    queue->search_seconds += gn_clock() - start;
}

static void start_next(gn_cast_queue *queue, const gn_schedule *schedule) {
    if (queue->next == schedule->jobs.count) return;
    bool threaded = queue->plan->caster_triangles >= FEWEST_TRIANGLES_FOR_A_THREAD;
    if (threaded && !queue->tried_worker) {
        queue->worker = gn_worker_create();
        queue->tried_worker = true;
    }
    queue->casts[queue->next % 2].request = schedule->jobs.items[queue->next].request;
    gn_worker_start(threaded ? queue->worker : NULL, find_next, queue);
}

void gn_cast_queue_start(gn_cast_queue *queue, const gn_pass *pass) {
    queue->plan = pass->plan;
    queue->next = 0;
    queue->search_seconds = 0;
    start_next(queue, pass->schedule);
}

void gn_cast_queue_stop(gn_cast_queue *queue) {
    gn_worker_wait(queue->worker);
}

void gn_cast_queue_release(gn_cast_queue *queue) {
    gn_worker_destroy(queue->worker);
    gn_cast_scratch_release(&queue->scratch);
    gn_cast_release(&queue->casts[0]);
    gn_cast_release(&queue->casts[1]);
}

static void bind_layer(const gn_pass *pass, GLuint framebuffer, const gn_job *job, size_t plane) {
    const gn_gl *gl = pass->gl;
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                pass->device->targets.layers[job->request.round].texture, 0,
                                first_layer_of(pass->schedule, job->request.round, plane) +
                                    job->layer);
    if (job->starts_layer) gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
}

static bool gather(const gn_pass *pass, const gn_job *job, const gn_cast *cast) {
    const gn_gl *gl = pass->gl;
    const gn_targets *targets = &pass->device->targets;
    bind_layer(pass, targets->layer_framebuffer, job, 0);
    if (rect_is_empty(cast->rect)) return true;
    gn_program_key key = {.name = "gather", .sample_count = targets->msaa};
    const gn_program *program = gn_programs_use(pass->device->programs, key, pass->error);
    if (!program) return false;
    /* Rounded up to the layer's 16 bits, so that a whole shadow adds up to no less than 1. */
    gl->Uniform1f(program->at[GN_U_WEIGHT],
                  (float)(ceil(65535.0 / job->request.sample_count) / 65535));
    gn_bind_texture(gl, GN_UNIT_SOURCE, sampled_target(targets), targets->counts);
    gn_switch(gl, GL_BLEND, !job->starts_layer);
    gl->BlendFunc(GL_ONE, GL_ONE);
    gl->Enable(GL_SCISSOR_TEST);
    for (int y = cast->rect.y0; y < cast->rect.y1;) {
        gn_rect band = gn_cast_band(cast, y);
        gn_set_scissor(gl, band);
        gn_cover_viewport(pass->device);
        y = band.y1;
    }
    gl->Disable(GL_SCISSOR_TEST);
    gn_blend_over(gl, false);
    return true;
}

static bool draw_job(const gn_pass *pass, gn_marks *marks, const gn_job *job, const gn_cast *cast) {
    const gn_targets *targets = &pass->device->targets;
    gn_span all = {0, cast->planes.count};
    gn_upload_cast(pass, cast);
    if (pass->schedule->direct) {
        size_t step = pass->schedule->layers_apart[marks->round] ? 1 : all.count;
        for (size_t plane = 0; plane < all.count; plane += step) {
            bind_layer(pass, targets->count_framebuffer, job, plane);
            if (!gn_count_cast(pass, marks, cast, (gn_span){plane, step}, false)) return false;
        }
        return true;
    }
    pass->gl->BindFramebuffer(GL_FRAMEBUFFER, targets->count_framebuffer);
    /* With one sample a pixel, nothing is averaged across a receiver's edge, so a clear will do. */
    bool sampled = targets->msaa > 1;
    if (!sampled) pass->gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    return (rect_is_empty(cast->rect) || gn_count_cast(pass, marks, cast, all, sampled)) &&
           gather(pass, job, cast);
}

bool gn_draw_layers(const gn_pass *pass, gn_cast_queue *queue, gn_marks *marks) {
    const gn_gl *gl = pass->gl;
    const gn_schedule *schedule = pass->schedule;
    gn_targets *targets = &pass->device->targets;
    if (!GN_RESIZE(pass->device->shadow_rects, marks->planes.count))
        return gn_out_of_memory(pass->error);
    gn_rect *rects = pass->device->shadow_rects.items;
    /* Soft layers also hold the shadows of earlier frames. */
    for (size_t i = 0; i < marks->planes.count; i++)
        rects[i] = schedule->done ? lens_rect(&pass->plan->lens) : (gn_rect){0};
    if (queue->next == schedule->jobs.count ||
        schedule->jobs.items[queue->next].request.round != marks->round)
        return true;
    if (!schedule->direct) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, targets->count_framebuffer);
        gl->FramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, targets->counts, 0);
        if (targets->msaa > 1) gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){GN_NO_COUNT});
    }
    while (queue->next < schedule->jobs.count &&
           schedule->jobs.items[queue->next].request.round == marks->round) {
        gn_worker_wait(queue->worker);
        if (!queue->found) return gn_out_of_memory(pass->error);
        const gn_job *job = &schedule->jobs.items[queue->next];
        const gn_cast *cast = &queue->casts[queue->next++ % 2];
        start_next(queue, schedule);
        metered_frame(&pass->device->meter)->casts++;
        metered_frame(&pass->device->meter)->caster_triangles += cast->caster_triangles;
        for (size_t i = 0; i < cast->planes.count; i++)
            rects[i] = gn_rect_union(rects[i], cast->planes.items[i].rect);
        if (!draw_job(pass, marks, job, cast)) return false;
    }
    gl->BindFramebuffer(GL_FRAMEBUFFER, targets->scene_framebuffer);
    return true;
}

bool gn_draw_outlines(const gn_pass *pass, gn_cast_queue *queue, gn_marks *marks) {
    const gn_plan *plan = pass->plan;
    size_t light = gn_chosen_light(&plan->scene, &plan->frame);
    if (light >= plan->scene.light_count) return true;
    gn_cast *cast = &queue->casts[0];
    cast->request = (gn_cast_request){.round = marks->round,
                                      .light = &plan->scene.lights[light],
                                      .sample_count = 1,
                                      .outlines = metered_frame(&pass->device->meter)->method !=
                                                  GN_SHADOWS_TRIANGLES,
                                      .edges = true};
    return gn_plan_cast(cast, plan, &queue->scratch) ? gn_trace_cast(pass, marks, cast)
                                                     : gn_out_of_memory(pass->error);
}
