#include "render/plan/chooser.h"

/* A method's first frame builds shaders and buffers, so it is not counted. */
enum { WARM_UP = 1, TRIAL = WARM_UP + 3, FIRST_PATIENCE = 120, MOST_PATIENCE = 4000 };

static void switch_method(gn_chooser *chooser, bool on_trial) {
    chooser->triangles = !chooser->triangles;
    chooser->on_trial = on_trial;
    chooser->rival_cost = chooser->cost;
    chooser->samples = 0;
}

/* Each trial that fails doubles the wait for the next, as a trial can be a slow frame. */
static void judge_trial(gn_chooser *chooser) {
    if (chooser->cost < 0.85 * chooser->rival_cost) {
        chooser->on_trial = false;
        chooser->patience = FIRST_PATIENCE;
        return;
    }
    switch_method(chooser, false);
    chooser->patience = chooser->patience ? 2 * chooser->patience : FIRST_PATIENCE;
    if (chooser->patience > MOST_PATIENCE) chooser->patience = MOST_PATIENCE;
}

void gn_chooser_observe(gn_chooser *chooser, gn_cost_sample sample) {
    if (sample.method != chosen_method(chooser)) return;
    if (chooser->samples <= MOST_PATIENCE + TRIAL) chooser->samples++;
    if (chooser->samples <= WARM_UP) return;
    /* Noise only ever adds time, so a fall is believed at once and a rise slowly. */
    double before = chooser->cost;
    bool believed = chooser->samples == WARM_UP + 1 || sample.seconds < before;
    chooser->cost = believed ? sample.seconds : before + 0.2 * (sample.seconds - before);
    if (chooser->on_trial) {
        if (chooser->samples >= TRIAL || chooser->cost > 4 * chooser->rival_cost)
            judge_trial(chooser);
        return;
    }
    bool due = chooser->samples >= TRIAL + chooser->patience;
    bool outgrown = chooser->triangles && chooser->cost > 2 * chooser->rival_cost;
    bool promising = chooser->triangles || sample.triangles_estimate < chooser->cost;
    if ((due && promising) || outgrown) switch_method(chooser, true);
}
