/* Draws frames with no window, for -o, sequences and --bench. */
#include "app/commands.h"

#include "app/messages.h"
#include "app/system.h"

#include <string.h>

bool studio_open(studio *self, const options *given, gn_scene *scene, gn_error *error) {
    *self = (studio){.given = given, .scene = scene, .frame = frame_from_options(given)};
    if (given->light >= 0) self->frame.light = gn_light_at(scene, (size_t)given->light);
    if (given->receiver >= 0) self->frame.receiver = gn_receiver_at(scene, (size_t)given->receiver);
    gn_window_def def = window_from_options(given, true);
    self->window = gn_window_open(&def, error);
    self->renderer = gn_window_renderer(self->window);
    keep_heap_for_drawing();
    return self->window;
}

static void warn_of_unused_uniforms(const studio *self) {
    for (size_t i = 0; i < self->given->uniform_count; i++) {
        const char *name = self->given->uniforms[i].name;
        const gn_uniform *declared;
        size_t at = 0;
        while ((declared = gn_renderer_uniform(self->renderer, at)) &&
               strcmp(declared->name, name) != 0)
            at++;
        if (!declared) say("warning: --uniform: no shader in use declares \"%s\"", name);
    }
}

void studio_close(studio *self) {
    if (!gn_renderer_shader_error(self->renderer)) warn_of_unused_uniforms(self);
    gn_window_close(self->window);
}

bool studio_draw(studio *self, int number, double time, gn_error *error) {
    self->frame.number = number;
    if (!gn_scene_set_time(self->scene, time, error) ||
        !gn_renderer_draw(self->renderer, self->scene, &self->frame, error))
        return false;
    const char *fault = gn_renderer_shader_error(self->renderer);
    return !fault || fail_with(error, GN_ERROR_SHADER, "%s", fault);
}
