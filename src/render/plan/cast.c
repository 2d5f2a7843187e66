/* Finds, for each plane, the light, the shadow matrix and the space from which shadows can come. */
#include "render/plan/cast.h"

#include "shadow/matrix.h"
#include "shadow/samples.h"

static bool is_above(const gn_lens *lens, gn_vec4 plane, gn_vec4 light) {
    double rounding = 1e-9 * v3_length(v4_xyz(light)) + 1e-15 * light.w * v3_length(lens->origin);
    return v4_dot(plane, light) > rounding;
}

static void find_bounds(gn_plane_cast *onto, const gn_lens *lens) {
    const gn_plane *plane = onto->plane;
    gn_vec4 *bounds = onto->bounds;
    bounds[GN_BOUND_PLANE] = plane->plane;
    bounds[GN_BOUND_LEVEL] = light_level(plane->plane, onto->light);
    gn_lens_sides(lens, plane->rect, -0.01, bounds + GN_BOUND_SIDES);
    onto->bound_count = plane->bounded ? GN_BOUNDS : GN_BOUND_EDGES;
    for (size_t i = GN_BOUND_EDGES; i < onto->bound_count; i++) {
        /* A wall that stands on the edge, with its shadow outside, is left out. */
        bounds[i] = plane->edges[i - GN_BOUND_EDGES];
        bounds[i].w -= 1e-7 * lens->focus;
    }
    for (size_t i = GN_BOUND_SIDES; i < onto->bound_count; i++)
        bounds[i] = m4_pull_plane(&onto->shadow, bounds[i]);
}

static void aim(gn_plane_cast *onto, const gn_plan *plan, const gn_cast_request *request) {
    const gn_lens *lens = &plan->lens;
    gn_vec4 plane = onto->plane->plane;
    for (int kind = 0; kind < GN_PIECE_KINDS; kind++)
        onto->first[kind] = onto->last[kind] = GN_NO_PIECE;
    if (request->light) {
        gn_vec4 centre = lens_point(lens, request->light->position);
        onto->light = gn_light_sample(centre, request->light->def->radius, plan->casters_centre,
                                      request->sample, request->sample_count);
        onto->lighting = is_above(lens, plane, onto->light) ? GN_LIT
                         : is_above(lens, plane, centre)    ? GN_DARK
                                                            : GN_DARK_ALWAYS;
        if (onto->lighting != GN_LIT) return;
    } else {
        onto->light = v4(gn_sky_sample(v4_xyz(plane), request->sample, request->sample_count), 0);
        onto->lighting = GN_LIT;
    }
    /* With P·L = 1, the shadow's w is near 1 whatever the scene's units. */
    onto->shadow = gn_projection_onto(plane, v4_scale(onto->light, 1 / v4_dot(plane, onto->light)));
    find_bounds(onto, lens);
}

bool gn_cast_add_piece(gn_cast *cast, gn_plane_cast *onto, gn_piece_kind kind, gn_span span) {
    if (!span.count) return true;
    uint32_t last = onto->last[kind], added = (uint32_t)cast->pieces.count;
    if (last != GN_NO_PIECE) {
        gn_span *before = &cast->pieces.items[last].span;
        if (before->first + before->count == span.first) {
            before->count += span.count;
            return true;
        }
    }
    if (!GN_PUSH(cast->pieces, (gn_piece){span, GN_NO_PIECE})) return false;
    *(last == GN_NO_PIECE ? &onto->first[kind] : &cast->pieces.items[last].next) = added;
    onto->last[kind] = added;
    return true;
}

bool gn_plan_cast(gn_cast *cast, const gn_plan *plan, gn_cast_scratch *scratch) {
    gn_span round = plan->rounds[cast->request.round];
    if (!GN_RESIZE(cast->planes, round.count)) return false;
    cast->pieces.count = cast->vertices.count = cast->caster_triangles = 0;
    for (int kind = 0; kind < GN_PIECE_ITEMS; kind++) cast->indices[kind].count = 0;
    cast->rect = (gn_rect){0};
    for (size_t i = 0; i < round.count; i++) {
        gn_plane_cast *onto = &cast->planes.items[i];
        onto->plane = &plan->planes.items[round.first + i];
        aim(onto, plan, &cast->request);
        onto->rect = onto->lighting == GN_LIT ? (gn_rect){0} : onto->plane->rect;
        if (onto->lighting == GN_LIT && !gn_cast_receivers(cast, plan, onto)) return false;
    }
    if (!gn_cast_items(cast, plan, scratch)) return false;
    for (size_t i = 0; i < round.count; i++) {
        gn_plane_cast *onto = &cast->planes.items[i];
        bool anywhere = plan->frame.flaws || plan->shadow_shader_replaced;
        onto->rect =
            anywhere ? lens_rect(&plan->lens) : gn_rect_overlap(onto->rect, onto->plane->rect);
        cast->rect = gn_rect_union(cast->rect, onto->rect);
    }
    return true;
}

gn_rect gn_cast_band(const gn_cast *cast, int y) {
    enum { MOST_PLANES_FOR_BANDS = 16 };
    if (cast->planes.count > MOST_PLANES_FOR_BANDS) return cast->rect;
    gn_rect across = {0};
    int end = cast->rect.y1;
    for (size_t i = 0; i < cast->planes.count; i++) {
        gn_rect rect = cast->planes.items[i].rect;
        if (rect_is_empty(rect) || rect.y1 <= y) continue;
        int change = rect.y0 > y ? rect.y0 : rect.y1;
        if (change < end) end = change;
        if (rect.y0 <= y) across = gn_rect_union(across, rect);
    }
    return (gn_rect){across.x0, y, across.x1, end};
}

void gn_cast_scratch_release(gn_cast_scratch *scratch) {
    gn_outline_search_release(&scratch->search);
    free(scratch->sieve.places.items);
    free(scratch->outside.items);
}

void gn_cast_release(gn_cast *cast) {
    free(cast->planes.items);
    free(cast->pieces.items);
    free(cast->vertices.items);
    for (int kind = 0; kind < GN_PIECE_ITEMS; kind++) free(cast->indices[kind].items);
}
