/* Works through the schedule, filling each light's layer with how much of it is blocked. While GL
   draws one cast, a second thread finds the next. */
#ifndef GN_RENDER_LAYER_PASS_H
#define GN_RENDER_LAYER_PASS_H

#include "platform/worker.h"
#include "render/receiver_pass.h"

/* Starts zeroed. */
typedef struct gn_cast_queue {
    gn_worker *worker;
    bool tried_worker;
    const gn_plan *plan;
    gn_cast_scratch scratch;
    gn_cast casts[2];
    size_t next; /* the job being found */
    bool found;
    double search_seconds;
} gn_cast_queue;

/* Starts on the first job. The plan must then stay as it is until gn_cast_queue_stop. */
void gn_cast_queue_start(gn_cast_queue *queue, const gn_pass *pass);
void gn_cast_queue_stop(gn_cast_queue *queue);
void gn_cast_queue_release(gn_cast_queue *queue);

/* Draws the jobs of the marks' round, and leaves the scene's framebuffer bound. */
bool gn_draw_layers(const gn_pass *pass, gn_cast_queue *queue, gn_marks *marks);

/* Draws the outline view of the marks' round. All jobs must be done. */
bool gn_draw_outlines(const gn_pass *pass, gn_cast_queue *queue, gn_marks *marks);

#endif
