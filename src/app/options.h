/* The command line: one table drives the parser and --help, and tests hold the docs to it. */
#ifndef APP_OPTIONS_H
#define APP_OPTIONS_H

#include "gnomon.h"

#include <stdio.h>

enum { MAX_DEFINES = 256, MAX_UNIFORMS = 256, MAX_FRAMES = 1000000, FRAMES_OF_LOOP = -1 };

typedef struct options {
    const char *file; /* NULL for the demo */
    const char *output, *save, *export_shaders, *shaders, *animation;
    bool help, version, report, overlay, no_background, progressive, turntable, watch;
    int width, height, msaa, samples;
    int light, receiver, inspect; /* -1 if not given */
    int bench, frames;            /* 0 if not given */
    int pass, view, shadows, stage, up;
    unsigned flaws;
    double time, fps;
    const char *defines[MAX_DEFINES];
    size_t define_count;
    gn_uniform uniforms[MAX_UNIFORMS];
    size_t uniform_count;
} options;

typedef struct option option;

struct option {
    const char *group; /* the heading that this option opens, if any */
    const char *name;
    const char *short_name; /* may be NULL */
    const char *value;      /* a placeholder, or choices as "a|b"; NULL for a switch */
    const char *help;
    bool (*read)(const option *self, const char *text, options *out, gn_error *error);
    size_t field;
    int least, most;
};

/* NULL past the last. */
const option *option_at(size_t index);

/* `out` points into `argv`. An error is one of usage. */
bool parse_options(int argc, const char *const *argv, options *out, gn_error *error);
void print_help(FILE *stream);

/* Whether the options ask for something else than the window. */
bool exits_at_once(const options *given);

gn_window_def window_from_options(const options *given, bool headless);

/* The frame that the options ask for, with the first light and receiver chosen. */
gn_frame_def frame_from_options(const options *given);

/* The word that --shadows has for it. */
const char *method_name(gn_shadows method);

#endif
