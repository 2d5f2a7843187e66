/* Thins an outline down to what one plane needs. In a room, most of an outline's shadow falls past
   the edges of any one wall. */
#include "render/plan/cast.h"

gn_rect gn_shadow_rect(const gn_lens *lens, const gn_plane_cast *onto, const gn_mat4 *matrix,
                       gn_box box) {
    gn_rect rect = {0};
    for (int corner = 0; corner < 8; corner++) {
        gn_vec4 image = m4_apply(&onto->shadow, m4_apply(matrix, v4(box_corner(box, corner), 1)));
        if (image.w <= 0) return onto->plane->rect;
        rect = gn_rect_with_point(rect, lens, image);
    }
    return rect;
}

/* The sides of the plane's rectangle and its edges, in the mesh's space, each moved out by a pixel
   or so. Returns how many of them the box crosses. */
static size_t crossed_bounds(const gn_lens *lens, const gn_plane_cast *onto, const gn_mat4 *flatten,
                             gn_box box, gn_vec4 out[8]) {
    gn_vec4 bounds[8];
    size_t count = onto->plane->bounded ? 8 : 4, crossed = 0;
    gn_lens_sides(lens, onto->plane->rect, 1, bounds);
    for (size_t i = 4; i < count; i++)
        bounds[i] = v4_add_scaled(onto->plane->edges[i - 4], lens->clip_w, lens->pixel);
    for (size_t i = 0; i < count; i++) {
        out[crossed] = m4_pull_plane(flatten, bounds[i]);
        crossed += box_lowest(box, out[crossed]) < 0;
    }
    return crossed;
}

static void drop_outside(gn_index_array *indices, size_t first, const uint8_t *outside,
                         size_t first_vertex) {
    size_t kept = first;
    for (size_t i = first; i < indices->count; i += 3) {
        unsigned shared = UINT8_MAX;
        for (size_t k = 0; k < 3; k++) {
            shared &= outside[indices->items[i + k] - first_vertex];
            indices->items[kept + k] = indices->items[i + k];
        }
        kept += shared ? 0 : 3;
    }
    indices->count = kept;
}

static bool keep_within_bounds(gn_cast *cast, gn_cast_scratch *scratch,
                               const gn_fresh_outline *fresh, const gn_vec4 *bounds,
                               size_t bound_count) {
    size_t count = cast->vertices.count - fresh->first_vertex;
    if (!GN_RESIZE(scratch->outside, count)) return false;
    for (size_t i = 0; i < count; i++) {
        gn_vec3 vertex = v3_load(cast->vertices.items[fresh->first_vertex + i].position);
        unsigned outside = 0;
        for (size_t k = 0; k < bound_count; k++)
            outside |= (unsigned)(plane_at(bounds[k], vertex) < 0) << k;
        scratch->outside.items[i] = (uint8_t)outside;
    }
    for (int kind = 0; kind <= GN_PIECE_CUT; kind++)
        drop_outside(&cast->indices[kind], fresh->first_index[kind], scratch->outside.items,
                     fresh->first_vertex);
    return true;
}

static gn_rect rect_of_places(const gn_sieve *sieve, const gn_lens *lens) {
    gn_box box = box_empty();
    for (size_t i = 0; i < sieve->places.count; i += 2)
        box = box_with_point(box, v3(sieve->places.items[i], sieve->places.items[i + 1], 0));
    box = (gn_box){v3_sub(box.min, v3(GN_SIEVE_SHIFT + 1, GN_SIEVE_SHIFT + 1, 0)),
                   v3_sub(box.max, v3(GN_SIEVE_SHIFT - 2, GN_SIEVE_SHIFT - 2, 0))};
    return (gn_rect){
        (int)gn_clamp(box.min.x, 0, lens->width), (int)gn_clamp(box.min.y, 0, lens->height),
        (int)gn_clamp(box.max.x, 0, lens->width), (int)gn_clamp(box.max.y, 0, lens->height)};
}

bool gn_trim_outline(gn_cast *cast, const gn_plan *plan, gn_cast_scratch *scratch,
                     gn_plane_cast *onto, const gn_fresh_outline *fresh) {
    const gn_lens *lens = &plan->lens;
    size_t count = cast->vertices.count - fresh->first_vertex;
    if (!count || cast->request.edges) return true;
    gn_mat4 flatten = gn_mat4_multiply(&onto->shadow, &fresh->item->matrix);
    gn_box box = gn_caster_bounds(fresh->item->caster);
    gn_vec4 bounds[8];
    size_t crossed = crossed_bounds(lens, onto, &flatten, box, bounds);
    if (crossed && !keep_within_bounds(cast, scratch, fresh, bounds, crossed)) return false;

    gn_sieve *sieve = &scratch->sieve;
    if (box_lowest(box, m4_pull_plane(&flatten, (gn_vec4){0, 0, 0, 1})) <= 0 ||
        !isfinite(gn_sieve_aim(sieve, lens, &plan->samples, &flatten, box))) {
        onto->rect =
            gn_rect_union(onto->rect, gn_shadow_rect(lens, onto, &fresh->item->matrix, box));
        return true;
    }
    if (!gn_sieve_place(sieve, lens, &flatten,
                        (const float *)(cast->vertices.items + fresh->first_vertex),
                        sizeof(gn_cast_vertex) / sizeof(float), count))
        return false;
    onto->rect = gn_rect_union(onto->rect, rect_of_places(sieve, lens));
    for (int kind = 0; kind <= GN_PIECE_CUT; kind++) {
        gn_index_array *indices = &cast->indices[kind];
        size_t first = fresh->first_index[kind], triangles = (indices->count - first) / 3;
        if (triangles)
            indices->count =
                first + 3 * gn_sieve_triangles(sieve, indices->items + first, triangles,
                                               (uint32_t)fresh->first_vertex, 0,
                                               indices->items + first);
    }
    return true;
}
