/* Receivers as casters. They can be huge or unbounded, so they are first cut down, in double, to
   the part whose shadow is in view. That part goes through the matrix like any other caster. */
#include "render/plan/cast.h"

typedef struct blocker {
    const gn_plan *plan;
    gn_plane_cast *onto;
    gn_vec4 plane;     /* turned away from the eye */
    gn_vec3 tuck;      /* for each unit of clip w */
    bool hides_shadow; /* the eye is on the light's side */
} blocker;

static bool not_above(const gn_lens *lens, gn_vec4 plane, gn_vec4 corner) {
    double size = v3_length(v4_xyz(corner)) + corner.w * lens->focus;
    return v4_dot(plane, corner) <= 1e-7 * size + 1e-15 * corner.w * v3_length(lens->origin);
}

/* Where a wall meets the floor, its shadow begins exactly where it stops hiding the floor. GL
   rounds the two edges differently, which would leave specks along the corner. So the shadow's edge
   is tucked behind the wall by a few such roundings. */
static gn_vec3 tuck_behind(const gn_plan *plan, gn_vec4 floor, gn_vec4 wall) {
    const gn_lens *lens = &plan->lens;
    gn_vec4 line = v4_add_scaled(wall, floor, -v3_dot(v4_xyz(wall), v4_xyz(floor)));
    double length = v3_length(v4_xyz(line));
    if (length < 1e-6) return v3(0, 0, 0);
    gn_vec3 behind = v3_scale(v4_xyz(line), 1 / length);
    gn_vec3 on_both = v3_add_scaled(v3_scale(v4_xyz(floor), -floor.w), behind, -line.w / length);
    return v3_scale(behind,
                    5 * gn_rounding_step(lens, v4(on_both, 1),
                                         v4(v3_cross(behind, v4_xyz(floor)), 0), v4(behind, 0)));
}

static bool shadow_is_seen(const blocker *wall, gn_convex triangle) {
    const gn_plane_cast *onto = wall->onto;
    bool rises = false;
    for (size_t i = 0; i < 3; i++)
        rises |= !not_above(&wall->plan->lens, onto->plane->plane, triangle.corners[i]);
    return rises &&
           gn_clip(&triangle, onto->bounds,
                   wall->plan->frame.flaws & GN_FLAW_OVERHANG ? GN_BOUND_EDGES : onto->bound_count);
}

static bool add_polygon(gn_cast *cast, const blocker *wall, gn_convex *polygon) {
    const gn_lens *lens = &wall->plan->lens;
    gn_plane_cast *onto = wall->onto;
    if (!gn_clip(polygon, onto->bounds + GN_BOUND_LEVEL, GN_BOUND_EDGES - GN_BOUND_LEVEL))
        return true;
    gn_index_array *indices = &cast->indices[GN_PIECE_CUT];
    uint32_t base = (uint32_t)cast->vertices.count;
    for (uint32_t i = 0; i < polygon->count; i++) {
        gn_vec4 corner = polygon->corners[i];
        onto->rect = gn_rect_with_point(onto->rect, lens, m4_apply(&onto->shadow, corner));
        gn_cast_vertex vertex = {.instance = 0};
        v4_store(v4_scale(corner, 1 / (corner.w + v3_length(v4_xyz(corner)) / lens->focus)),
                 vertex.position);
        if (!GN_PUSH(cast->vertices, vertex)) return false;
        if (i >= 2 && !(GN_PUSH(*indices, base) && GN_PUSH(*indices, base + i - 1) &&
                        GN_PUSH(*indices, base + i)))
            return false;
    }
    return true;
}

static gn_vec4 tucked(const blocker *wall, gn_vec4 corner) {
    return v4_add_scaled(corner, v4(wall->tuck, 0), v4_dot(wall->plan->lens.clip_w, corner));
}

/* Tucks by cutting a strip off or adding one, as moving a corner would open the polygon's seams. */
static bool add_triangle(gn_cast *cast, const blocker *wall, gn_convex *polygon) {
    const gn_lens *lens = &wall->plan->lens;
    gn_vec4 floor = wall->onto->plane->plane;
    if (!gn_clip(polygon, &floor, 1)) return true;
    if (wall->hides_shadow) {
        gn_vec4 past_tuck =
            v4_add_scaled(wall->plane, lens->clip_w, -v3_dot(v4_xyz(wall->plane), wall->tuck));
        past_tuck = m4_pull_plane(&wall->onto->shadow, past_tuck);
        return !gn_clip(polygon, &past_tuck, 1) || add_polygon(cast, wall, polygon);
    }
    for (size_t i = 0; i < polygon->count; i++) {
        gn_vec4 a = polygon->corners[i], b = polygon->corners[(i + 1) % polygon->count];
        if (!not_above(lens, floor, a) || !not_above(lens, floor, b)) continue;
        gn_convex strip = {{a, b, tucked(wall, b), tucked(wall, a)}, 4};
        if (!add_polygon(cast, wall, &strip)) return false;
    }
    return add_polygon(cast, wall, polygon);
}

static bool may_block(const gn_lens *lens, const gn_plane_cast *onto,
                      const gn_placed_receiver *receiver, gn_vec4 plane) {
    double light_side = v4_dot(plane, onto->light);
    if (fabs(light_side) <= 1e-9 * v3_length(v4_xyz(onto->light))) return false;
    /* An unbounded plane hides its own shadow from an eye on the light's side. */
    if (!receiver->corner_count)
        return receiver->def->catcher || lens_is_orthographic(lens) ||
               light_side * v4_dot(plane, lens->eye) <= 0;
    gn_box bounds = {v3_sub(receiver->bounds.min, lens->origin),
                     v3_sub(receiver->bounds.max, lens->origin)};
    return !box_outside(bounds, onto->bounds, GN_BOUND_EDGES);
}

bool gn_cast_receivers(gn_cast *cast, const gn_plan *plan, gn_plane_cast *onto) {
    size_t first = cast->indices[GN_PIECE_CUT].count;
    for (size_t i = 0; i < plan->scene.receiver_count; i++) {
        const gn_placed_receiver *receiver = &plan->scene.receivers[i];
        blocker wall = {
            .plan = plan, .onto = onto, .plane = lens_plane(&plan->lens, receiver->plane)};
        if (v4_dot(wall.plane, plan->lens.eye) > 0) wall.plane = v4_scale(wall.plane, -1);
        if (!receiver->def->casts || gn_same_plane(&plan->lens, wall.plane, onto->plane->plane) ||
            !may_block(&plan->lens, onto, receiver, wall.plane))
            continue;
        wall.hides_shadow = v4_dot(wall.plane, onto->light) < 0;
        wall.tuck = tuck_behind(plan, onto->plane->plane, wall.plane);
        for (size_t k = 0; k < gn_receiver_triangle_count(receiver); k++) {
            gn_convex triangle = gn_receiver_triangle(&plan->lens, receiver, k);
            if (!shadow_is_seen(&wall, triangle)) continue;
            gn_mend_seams(&plan->seams, &plan->scene, &plan->lens, &onto->shadow, i, k, &triangle);
            if (!add_triangle(cast, &wall, &triangle)) return false;
        }
    }
    return gn_cast_add_piece(cast, onto, GN_PIECE_CUT,
                             (gn_span){first, cast->indices[GN_PIECE_CUT].count - first});
}
