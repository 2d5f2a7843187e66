/* What the program can do instead of opening a window. */
#ifndef APP_COMMANDS_H
#define APP_COMMANDS_H

#include "app/guides.h"

/* Does all that the options ask for, and stops at the first failure. */
bool run_commands(const options *given, gn_error *error);

bool print_report(gn_scene *scene, gn_error *error);

/* Draws frames with no window. */
typedef struct studio {
    const options *given;
    gn_window *window;
    workspace space;
    guides guides;
} studio;

bool studio_open(studio *self, const options *given, gn_scene *scene, gn_error *error);
void studio_close(studio *self);

/* Fails on an error in a user's shader too. */
bool studio_draw(studio *self, int number, double time, gn_error *error);

bool run_bench(studio *self, gn_error *error);
bool write_sequence(studio *self, gn_error *error);

/* The name of a sequence's frame: %d, %04d or #### in the pattern's last part becomes the number,
   which otherwise goes before the extension. Returns false if it does not fit. */
bool frame_path(const char *pattern, int number, char *out, size_t size);

#endif
