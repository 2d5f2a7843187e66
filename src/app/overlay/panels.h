/* The parts of the overlay. Each draws nothing if it has nothing to show. */
#ifndef APP_OVERLAY_PANELS_H
#define APP_OVERLAY_PANELS_H

#include "app/overlay/pen.h"

/* A vertex under the pointer, and what the shadow matrix makes of it. */
typedef struct probe {
    bool found;
    thing object;
    gn_vec3 vertex;
    gn_vec4 image; /* M·v */
    bool behind;   /* the vertex is on the plane's far side from the light */
} probe;

probe probe_pointer(const workspace *space);

void draw_marks(const pen *p, const probe *pointed);
void draw_signs(pen *p);
void draw_inspector(pen *p, const probe *pointed);
void draw_uniforms(pen *p);
void draw_timings(pen *p);
void draw_status(pen *p);
void draw_toolbar(pen *p);
void draw_lessons(pen *p);
void draw_alerts(pen *p);
void draw_help(const pen *p);
void draw_question(const pen *p);

#endif
