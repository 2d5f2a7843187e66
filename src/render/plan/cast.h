/* A cast: all that must be drawn for the shadows of one point of light on one round of planes. It
   depends on the plan alone, so the next can be worked out while GL draws this one. */
#ifndef GN_RENDER_PLAN_CAST_H
#define GN_RENDER_PLAN_CAST_H

#include "render/plan/plan.h"
#include "shadow/outline.h"

#define GN_NO_PIECE UINT32_MAX

typedef enum gn_piece_kind {
    GN_PIECE_FILL, /* see shadow/outline.h */
    GN_PIECE_RIM,
    GN_PIECE_CUT,   /* also the receivers that cast */
    GN_PIECE_EDGES, /* lines, for the outline view */
    GN_PIECE_ITEMS, /* items with all their triangles; the only kind that is not indices */
    GN_PIECE_KINDS
} gn_piece_kind;

typedef struct gn_piece {
    gn_span span;
    uint32_t next;
} gn_piece;

/* A model's vertex, and the place of its matrix in the table of instances. */
typedef struct gn_cast_vertex {
    float position[4];
    uint32_t instance;
} gn_cast_vertex;

/* The table starts with the identity, and goes on with the plan's items. */
enum { GN_FIRST_ITEM_INSTANCE = 1 };

typedef enum gn_lighting {
    GN_LIT,
    GN_DARK,       /* this point of the light is not above the plane */
    GN_DARK_ALWAYS /* nor is the light's centre, so the plane's shading ignores the light */
} gn_lighting;

/* The places of the bounds. A caster outside any of them throws no shadow that can be seen. */
enum {
    GN_BOUND_PLANE,
    GN_BOUND_LEVEL,
    GN_BOUND_SIDES,
    GN_BOUND_EDGES = GN_BOUND_SIDES + 4,
    GN_BOUNDS = GN_BOUND_EDGES + 4
};

typedef struct gn_plane_cast {
    const gn_plane *plane;
    gn_lighting lighting;
    gn_vec4 light;
    gn_mat4 shadow;
    gn_vec4 bounds[GN_BOUNDS];
    size_t bound_count;
    gn_rect rect;                                         /* holds all its shadows */
    uint32_t first[GN_PIECE_KINDS], last[GN_PIECE_KINDS]; /* lists of pieces */
} gn_plane_cast;

typedef struct gn_cast_request {
    int round;
    const gn_placed_light *light; /* NULL for the sky */
    int sample, sample_count;
    bool outlines, edges;

} gn_cast_request;

/* Starts zeroed. */
typedef struct gn_cast {
    gn_cast_request request;
    GN_ARRAY(gn_plane_cast) planes;
    GN_ARRAY(gn_piece) pieces;
    GN_ARRAY(gn_cast_vertex) vertices;
    gn_index_array indices[GN_PIECE_ITEMS];
    gn_rect rect;            /* holds every shadow */
    size_t caster_triangles; /* what the triangles method sends */
} gn_cast;

/* Room to work in. Starts zeroed. */
typedef struct gn_cast_scratch {
    gn_outline_search search;
    gn_sieve sieve;
    GN_ARRAY(uint8_t) outside; /* for each vertex, a bit for each bound that it is outside */
} gn_cast_scratch;

/* Fills the cast for its request. False if memory runs out. */
bool gn_plan_cast(gn_cast *cast, const gn_plan *plan, gn_cast_scratch *scratch);
/* The band that holds all shadows in the rows from `y` up to the next at which a plane's rectangle
 starts or ends. Its `y1` is that row, even if it has no width. */
gn_rect gn_cast_band(const gn_cast *cast, int y);
void gn_cast_release(gn_cast *cast);
void gn_cast_scratch_release(gn_cast_scratch *scratch);

/* The steps of gn_plan_cast. */
bool gn_cast_items(gn_cast *cast, const gn_plan *plan, gn_cast_scratch *scratch);
bool gn_cast_receivers(gn_cast *cast, const gn_plan *plan, gn_plane_cast *onto);
bool gn_cast_add_piece(gn_cast *cast, gn_plane_cast *onto, gn_piece_kind kind, gn_span span);

/* The end of a cast's lists, which holds one item's outline for one plane. */
typedef struct gn_fresh_outline {
    const gn_item *item;
    size_t first_vertex, first_index[GN_PIECE_ITEMS];
} gn_fresh_outline;

/* Drops the triangles that would change no sample of the plane, and widens its rectangle. */
bool gn_trim_outline(gn_cast *cast, const gn_plan *plan, gn_cast_scratch *scratch,
                     gn_plane_cast *onto, const gn_fresh_outline *fresh);

/* Holds the shadow of a box that `matrix` places. */
gn_rect gn_shadow_rect(const gn_lens *lens, const gn_plane_cast *onto, const gn_mat4 *matrix,
                       gn_box box);

/* Flaws that show shadows where the bounds say that there are none. */
#define GN_FLAWS_PAST_BOUNDS (GN_FLAW_OVERHANG | GN_FLAW_BEHIND_PLANE | GN_FLAW_BEYOND_LIGHT)

#endif
