/* What keys do. A `step` is 1 or -1. */
#ifndef APP_VIEWER_ACTIONS_H
#define APP_VIEWER_ACTIONS_H

#include "app/viewer/viewer.h"

enum { SIDE_FRONT = 1, SIDE_RIGHT, SIDE_TOP, SIDE_CORNER };
enum { WAY_RIGHT = 1, WAY_AWAY, WAY_UP };

/* looking.c; a negative side or way is its opposite. */
void set_camera(viewer *self, gn_camera camera);
void reframe(viewer *self, int only_selection);
void view_from(viewer *self, int side);
void switch_projection(viewer *self, int unused);
void toggle_panel(viewer *self, int panel);
void cycle_view(viewer *self, int step);
void toggle_flaw(viewer *self, int flaw);
void cycle_flaw(viewer *self, int step);
void cycle_light(viewer *self, int step);
void cycle_object(viewer *self, int step);
void cycle_receiver(viewer *self, int step);
void back_out(viewer *self, int unused);
void toggle_pause(viewer *self, int unused);

/* A step of 0 goes back to the start. */
void step_time(viewer *self, int step);

/* edit.c */
void choose_tool(viewer *self, int wanted);
void nudge(viewer *self, int way);
void slide_w(viewer *self, int step);
void cycle_clip(viewer *self, int step);
void undo(viewer *self, int step);

/* adding.c */
void offer_additions(viewer *self, int unused);
void duplicate_selection(viewer *self, int unused);
void delete_selection(viewer *self, int unused);

/* saving.c; `then_proceed` quits or loads once the scene is saved. */
void save_scene(viewer *self, int then_proceed);
void save_anew(viewer *self, int then_proceed);
void take_screenshot(viewer *self, int unused);

/* document.c */
void reload(viewer *self, int unused);
void quit(viewer *self, int unused);

#endif
