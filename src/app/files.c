/* Opens scenes as the options ask, and writes pictures. */
#include "app/files.h"

#include "app/messages.h"
#include "app/option_values.h"
#include "app/system.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The clip of this name, best in this letter case, or else of this number; or -1. */
static int find_clip(const gn_scene *scene, gn_model_id model, const char *wanted) {
    gn_clip_info clip;
    int count = 0, alike = -1, number;
    for (; gn_model_clip(scene, model, (size_t)count, &clip, NULL); count++) {
        if (!strcmp(clip.name, wanted)) return count;
        if (alike < 0 && !strcasecmp(clip.name, wanted)) alike = count;
    }
    return alike < 0 && parse_whole(wanted, &number) && number < count ? number : alike;
}

static bool refuse_clip(const gn_scene *scene, const char *wanted, gn_error *error) {
    char known[512] = "";
    size_t used = 0;
    gn_object_def def;
    gn_clip_info clip;
    for (size_t i = 0; !used && gn_object_get(scene, gn_object_at(scene, i), &def, NULL); i++)
        for (size_t c = 0; used < sizeof known && gn_model_clip(scene, def.model, c, &clip, NULL);
             c++)
            used += (size_t)snprintf(known + used, sizeof known - used, "%s%zu \"%s\"",
                                     c ? ", " : "", c, clip.name);
    return fail_with(error, GN_ERROR_ARGUMENT, "--animation: there is no clip \"%s\"; %s%s", wanted,
                     used ? "the clips are " : "nothing here has clips", known);
}

static bool play_clip(gn_scene *scene, const char *wanted, gn_error *error) {
    bool rest = !strcmp(wanted, "none"), found = rest;
    for (size_t i = 0; i < gn_object_count(scene); i++) {
        gn_object_id id = gn_object_at(scene, i);
        gn_object_def def;
        if (!gn_object_get(scene, id, &def, error)) return false;
        def.clip = rest ? -1 : find_clip(scene, def.model, wanted);
        if (def.clip < 0 && !rest) continue;
        if (!gn_object_set(scene, id, &def, error)) return false;
        found = true;
    }
    return found || refuse_clip(scene, wanted, error);
}

static bool apply_options(gn_scene *scene, const options *given, bool is_named, gn_error *error) {
    for (size_t i = 0; i < given->uniform_count; i++)
        if (!gn_scene_set_uniform(scene, &given->uniforms[i], error)) return false;
    if (is_named && given->animation && !play_clip(scene, given->animation, error)) return false;
    return gn_scene_set_time(scene, given->time, error);
}

gn_scene *open_scene(const char *path, const options *given, gn_load_def def, gn_error *error) {
    /* --up and --animation are about the file on the command line, not about one dropped later. */
    bool is_named = path && given->file ? !strcmp(path, given->file) : path == given->file;
    def.stage = (gn_stage)given->stage;
    def.up = is_named ? (gn_up)given->up : GN_UP_AUTO;
    release_heap_for_loading();
    gn_scene *scene = gn_scene_load(path, &def, error);
    if (scene && apply_options(scene, given, is_named, error)) return scene;
    gn_scene_destroy(scene);
    return NULL;
}

static bool check_choice(const options *given, const char *flag, const char *kind, int index,
                         size_t count, gn_error *error) {
    if (index < 0 || (size_t)index < count) return true;
    return fail_with(error, GN_ERROR_ARGUMENT, "%s %d: %s has %zu %s%s, and counting starts at 0",
                     flag, index, given->file ? given->file : "the demo", count, kind,
                     count == 1 ? "" : "s");
}

bool check_choices(const gn_scene *scene, const options *given, gn_error *error) {
    int light = given->light < 0 && given->pass ? 0 : given->light;
    return check_choice(given, "--light", "light", light, gn_light_count(scene), error) &&
           check_choice(given, "--receiver", "receiver", given->receiver, gn_receiver_count(scene),
                        error) &&
           check_choice(given, "--inspect", "object", given->inspect, gn_object_count(scene),
                        error);
}

bool write_picture(gn_renderer *renderer, const gn_frame_def *frame, const char *path,
                   gn_error *error) {
    size_t size = 4 * (size_t)frame->width * (size_t)frame->height;
    uint8_t *pixels = malloc(size);
    if (!pixels) return out_of_memory(error);
    bool written = gn_renderer_read_pixels(renderer, pixels, size, error) &&
                   gn_write_png(path, pixels, frame->width, frame->height, error);
    free(pixels);
    return written;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *extension_of(const char *path) {
    const char *name = base_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}
