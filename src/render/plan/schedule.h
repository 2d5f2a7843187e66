/* Which points of which lights a frame casts. Each light has a layer that holds the sum of its
   shadows so far, so a still picture can be refined over several frames. */
#ifndef GN_RENDER_PLAN_SCHEDULE_H
#define GN_RENDER_PLAN_SCHEDULE_H

#include "render/plan/cast.h"

typedef struct gn_job {
    gn_cast_request request;
    int layer;
    bool starts_layer;
} gn_job;

/* Starts zeroed. */
typedef struct gn_schedule {
    GN_ARRAY(gn_job) jobs; /* round by round */
    int layer_count;       /* one for each of the plan's lights, then one for a sky */
    bool sky, soft;
    bool direct; /* each layer takes one count as it is, with nothing to average */
    /* Each plane has its own direct layers, which is cheaper than marking whose each pixel is. */
    bool layers_apart[GN_ROUNDS];
    float soft_scale; /* makes up for the samples that a soft light's layer still lacks */
    float sky_scale;
    double progress;

    uint64_t picture; /* what the layers belong to */
    int done, step;
} gn_schedule;

typedef struct gn_schedule_input {
    gn_shadows method;
    int msaa;
    uint64_t picture; /* changes with anything that changes a shadow's pixels */
} gn_schedule_input;

/* False if memory runs out. */
bool gn_schedule_frame(gn_schedule *schedule, const gn_plan *plan, const gn_schedule_input *input);

/* Sizes the next step of refinement, from the time that the last one's casts and all else took. */
void gn_schedule_pace(gn_schedule *schedule, double cast_seconds, double other_seconds);

static inline int first_layer_of(const gn_schedule *schedule, int round, size_t plane) {
    return schedule->layers_apart[round] ? (int)plane * schedule->layer_count : 0;
}

static inline bool light_is_soft(const gn_schedule *schedule, const gn_placed_light *light) {
    return schedule->soft && light->def->radius > 0;
}

#endif
