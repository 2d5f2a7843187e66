/* The score and the messages, over the picture. Sizes are for a window 720 pixels high. */
#include "view.h"

#include <stdio.h>

static const gn_rgba panel = {0.05f, 0.1f, 0.18f, 0.72f}, white = {1, 1, 1, 1};
static const gn_rgba gold = {1, 0.8f, 0.2f, 1}, faint = {1, 1, 1, 0.25f};

static void draw_score(gn_canvas *canvas, float unit, const game *g) {
    gn_text_style style = {.font = GN_FONT_BOLD, .size = 36 * unit, .color = white};
    char text[32];
    gn_canvas_rect(canvas, 20 * unit, 20 * unit, 236 * unit, 86 * unit, 12 * unit, panel);
    snprintf(text, sizeof text, "%d", score(g));
    gn_canvas_text(canvas, 36 * unit, 28 * unit, text, &style);
    style.font = GN_FONT_MONO;
    style.size = 22 * unit;
    snprintf(text, sizeof text, "%.1f s", seconds_played(g));
    gn_canvas_text(canvas, 240 * unit - gn_canvas_text_width(canvas, text, &style), 39 * unit, text,
                   &style);
    for (int i = 0; i < GEM_COUNT; i++) {
        float x = (44 + 21 * (float)i) * unit, y = 84 * unit, w = 7 * unit, h = 10 * unit;
        const float diamond[] = {x, y - h, x + w, y, x, y + h, x - w, y};
        gn_canvas_polygon(canvas, diamond, 4, g->gem_taken_at[i] ? gold : faint);
    }
}

static void draw_banner(gn_canvas *canvas, float middle, float top, const char *text,
                        gn_text_style style) {
    float width = gn_canvas_text_width(canvas, text, &style), margin = 0.4f * style.size;
    gn_canvas_rect(canvas, middle - width / 2 - 2 * margin, top - margin, width + 4 * margin,
                   style.size + 2 * margin, margin, panel);
    gn_canvas_text(canvas, middle - width / 2, top, text, &style);
}

void draw_hud(gn_canvas *canvas, gn_window_state window, const game *g) {
    float unit = (float)window.height / 720, middle = (float)window.width / 2;
    gn_text_style hint = {.size = 22 * unit, .color = white};
    gn_text_style title = {.font = GN_FONT_BOLD, .size = 44 * unit, .color = gold};
    draw_score(canvas, unit, g);
    if (g->won_at) {
        char text[96];
        snprintf(text, sizeof text, "%d points, with %d of %d gems. R plays again.", score(g),
                 g->gems, GEM_COUNT);
        draw_banner(canvas, middle, 570 * unit, "You reached the sundial!", title);
        draw_banner(canvas, middle, 660 * unit, text, hint);
    } else if (g->checkpoint == 0) {
        draw_banner(canvas, middle, 615 * unit,
                    "Reach the sundial. Your darker shadow shows where you will land.", hint);
        draw_banner(canvas, middle, 665 * unit,
                    "Arrows or WASD run  ·  Space jumps  ·  R restarts  ·  Esc quits", hint);
    }
}
