/* The overlay: draws a workspace's figures, panels and markers on a canvas. */
#ifndef APP_OVERLAY_OVERLAY_H
#define APP_OVERLAY_OVERLAY_H

#include "app/workspace.h"

/* In the overlay's units. */
typedef struct rect {
    float x, y, width, height;
} rect;

typedef enum spot_kind {
    SPOT_CARD,    /* only keeps clicks from the scene */
    SPOT_KEY,     /* presses the key `first` with the modifiers `second` */
    SPOT_CELL,    /* the object `first` and the receiver `second`; either may be -1 */
    SPOT_W,       /* the slider for the chosen light's w */
    SPOT_UNIFORM, /* the slider for component `second` of the renderer's uniform `first` */
} spot_kind;

/* A part of the overlay that answers the pointer. */
typedef struct spot {
    rect area;
    spot_kind kind;
    long first, second;
    double least, most; /* a slider's values at its two ends */
    bool bounded;       /* a slider stops at them */
    list scrolls;       /* LIST_COUNT for none */
} spot;

enum { MAX_SPOTS = 2048 };

typedef struct spots {
    spot items[MAX_SPOTS];
    size_t count;
} spots;

/* `out` may be NULL. Of the workspace, only the lists' scrolling changes. */
void draw_overlay(workspace *space, gn_canvas *canvas, spots *out);

/* The topmost at a place in pixels, or NULL. */
const spot *spot_at(const workspace *space, const spots *all, point place);

#endif
