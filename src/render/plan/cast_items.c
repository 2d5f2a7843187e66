/* Objects as casters: which reach which plane, and what is sent for each. */
#include "render/plan/cast.h"
#include "render/shader_inputs.h"

/* What has been found for the item in hand. Planes that hold all of it share one outline. */
typedef struct outlining {
    gn_cast *cast;
    gn_outline_search *search;
    const gn_item *item;
    uint32_t instance;
    gn_mat4 to_mesh;
    bool has_light, has_whole;
    gn_vec4 light;
    gn_span whole[GN_PIECE_ITEMS];
} outlining;

static bool add_vertices(const outlining *o, const gn_index_array *numbers) {
    if (!GN_RESERVE(o->cast->vertices, o->cast->vertices.count + numbers->count)) return false;
    for (size_t i = 0; i < numbers->count; i++) {
        const float *p = o->item->positions + 3 * (size_t)numbers->items[i];
        o->cast->vertices.items[o->cast->vertices.count++] =
            (gn_cast_vertex){{p[0], p[1], p[2], 1}, o->instance};
    }
    return true;
}

static bool add_edges(gn_index_array *lines, uint32_t base, uint32_t length) {
    for (uint32_t i = 0; i < length; i++)
        if (!GN_PUSH(*lines, base + i) || !GN_PUSH(*lines, base + (i + 1) % length)) return false;
    return true;
}

static bool add_loops(const outlining *o, const gn_loops *loops, gn_piece_kind kind) {
    gn_index_array *indices = &o->cast->indices[kind];
    uint32_t base = (uint32_t)o->cast->vertices.count;
    size_t added = 3 * loops_triangle_count(loops);
    if (!added) return true;
    if (!add_vertices(o, &loops->vertices) || !GN_RESERVE(*indices, indices->count + added))
        return false;
    gn_loops_triangulate(loops, base, o->item->mirrored, indices->items + indices->count);
    indices->count += added;
    for (size_t i = 0; o->cast->request.edges && i < loops->lengths.count;
         base += loops->lengths.items[i++])
        if (!add_edges(&o->cast->indices[GN_PIECE_EDGES], base, loops->lengths.items[i]))
            return false;
    return true;
}

static bool add_outline(const outlining *o, const gn_slab *slab, gn_span spans[GN_PIECE_ITEMS]) {
    gn_index_array *indices = o->cast->indices;
    for (int kind = 0; kind < GN_PIECE_ITEMS; kind++) spans[kind].first = indices[kind].count;
    if (!gn_outline_in_slab(o->search, slab) || !add_loops(o, &o->search->fill, GN_PIECE_FILL) ||
        !add_loops(o, &o->search->rim, GN_PIECE_RIM))
        return false;
    for (size_t i = 0; i < o->search->cut.count; i++)
        if (!GN_PUSH(indices[GN_PIECE_CUT], (uint32_t)(o->cast->vertices.count + i))) return false;
    for (int kind = 0; kind < GN_PIECE_ITEMS; kind++)
        spans[kind].count = indices[kind].count - spans[kind].first;
    return add_vertices(o, &o->search->cut);
}

static bool outline_onto(outlining *o, gn_plane_cast *onto) {
    const gn_caster *caster = o->item->caster;
    gn_vec4 light = m4_apply(&o->to_mesh, onto->light);
    if (!o->has_light || light.x != o->light.x || light.y != o->light.y || light.z != o->light.z) {
        if (!gn_outline_face_light(o->search, caster, light)) return false;
        o->light = light;
        o->has_light = true;
        o->has_whole = false;
    }
    gn_slab slab =
        gn_slab_between(caster, m4_pull_plane(&o->item->matrix, onto->plane->plane), light);
    bool whole = gn_slab_holds(&slab, caster);
    gn_span part[GN_PIECE_ITEMS], *spans = whole ? o->whole : part;
    if (!(whole && o->has_whole) && !add_outline(o, &slab, spans)) return false;
    o->has_whole |= whole;
    for (gn_piece_kind kind = 0; kind < GN_PIECE_ITEMS; kind++)
        if (!gn_cast_add_piece(o->cast, onto, kind, spans[kind])) return false;
    return true;
}

static bool reaches(const gn_item *item, const gn_plane_cast *onto) {
    return !box_outside(item->bounds, onto->bounds, onto->bound_count) &&
           gn_item_reach(item, onto->plane->plane) > 0;
}

static gn_rect shadow_rect(const gn_lens *lens, const gn_item *item, const gn_plane_cast *onto) {
    gn_rect rect = {0};
    for (int corner = 0; corner < 8; corner++) {
        gn_vec3 point = m4_point(&item->matrix, box_corner(gn_caster_bounds(item->caster), corner));
        gn_vec4 image = m4_apply(&onto->shadow, v4(point, 1));
        if (item->displaced || image.w <= 0) return onto->plane->rect;
        rect = gn_rect_with_point(rect, lens, image);
    }
    return gn_rect_overlap(rect, onto->plane->rect);
}

/* An outline has the mesh's shape alone, so whatever looks at a shadow's inside needs triangles. */
static bool can_outline(const gn_plan *plan, const gn_item *item) {
    return !plan->frame.flaws && !plan->shadow_shader_replaced && !item->cut_out &&
           !(item->hooks & (GN_HOOK_DISPLACE | GN_HOOK_SHADOW_OPACITY)) &&
           gn_caster_suits_outlines(item->caster);
}

bool gn_cast_items(gn_cast *cast, const gn_plan *plan, gn_outline_search *search) {
    bool unbounded = plan->frame.flaws & GN_FLAWS_PAST_BOUNDS || plan->shadow_shader_replaced;
    for (size_t i = 0; i < plan->items.count; i++) {
        const gn_item *item = &plan->items.items[i];
        if (!item->casts) continue;
        outlining o = {.cast = cast,
                       .search = search,
                       .item = item,
                       .instance = (uint32_t)(GN_FIRST_ITEM_INSTANCE + i)};
        bool outlines = cast->request.outlines && can_outline(plan, item) &&
                        gn_mat4_invert(&item->matrix, &o.to_mesh);
        for (gn_plane_cast *onto = cast->planes.items;
             onto < cast->planes.items + cast->planes.count; onto++) {
            if (onto->lighting != GN_LIT || !(unbounded || item->displaced || reaches(item, onto)))
                continue;
            cast->caster_triangles += item->mesh->triangle_count;
            if (cast->request.wants_rect)
                cast->rect = gn_rect_union(cast->rect, shadow_rect(&plan->lens, item, onto));
            if (!(outlines && !onto->plane->shadow_shader
                      ? outline_onto(&o, onto)
                      : gn_cast_add_piece(cast, onto, GN_PIECE_ITEMS, (gn_span){i, 1})))
                return false;
        }
    }
    return true;
}
