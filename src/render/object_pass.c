/* Draws the objects. Small repeated meshes are instanced; large ones are drawn one by one, less the
   clusters that cannot be seen. */
#include "base/error.h"
#include "render/device.h"
#include "shadow/matrix.h"

enum { FEWEST_TRIANGLES_TO_CULL = 1024, TRIANGLES_IN_CHUNK = 16384 };

/* Which side's faces cannot be seen: −1 the back, 1 the front, 0 neither. */
static int hidden_side(const gn_plan *plan, const gn_item *item) {
    if (!item->material->double_sided) return -1;
    if (item->cut_out || item->blended || item->displaced || item->hooks & GN_HOOK_SURFACE)
        return 0;
    gn_box box = item->bounds;
    bool eye_outside = box.min.x > 0 || box.min.y > 0 || box.min.z > 0 || box.max.x < 0 ||
                       box.max.y < 0 || box.max.z < 0;
    if (lens_is_orthographic(&plan->lens) ? box_lowest(box, plan->lens.ahead) < 0 : !eye_outside)
        return 0;
    gn_winding winding = gn_caster_winding(item->caster);
    return (winding == GN_WINDING_INWARD) - (winding == GN_WINDING_OUTWARD);
}

static void cull(const gn_pass *pass, const gn_item *item, int side) {
    pass->gl->FrontFace(item->mirrored != pass->plan->lens.mirrored ? GL_CW : GL_CCW);
    gn_switch(pass->gl, GL_CULL_FACE, side != 0);
    pass->gl->CullFace(side > 0 ? GL_FRONT : GL_BACK);
}

static gn_vec4 level_of_signs(const gn_plan *plan) {
    size_t light = gn_chosen_light(&plan->scene, &plan->frame),
           receiver = gn_chosen_receiver(&plan->scene, &plan->frame);
    if (light >= plan->scene.light_count || receiver >= plan->scene.receiver_count)
        return (gn_vec4){0};
    gn_vec4 position = lens_point(&plan->lens, plan->scene.lights[light].position);
    gn_vec4 plane = lens_plane(&plan->lens, plan->scene.receivers[receiver].plane);
    gn_face_light(&plane, position);
    return light_level(plane, position);
}

static const gn_program *use_item(const gn_pass *pass, size_t index, uint32_t features) {
    const gn_object_def *def = pass->plan->items.items[index].object->def;
    const gn_map_plan *maps = pass->maps;
    features |= pass->features & ~(uint32_t)(GN_FEATURE_SHADOWS | GN_FEATURE_DOUBLE_BLENDING);
    if (lens_is_orthographic(&pass->plan->lens)) features |= GN_FEATURE_ORTHOGRAPHIC;

    if (maps->wanted && def->receives)
        features |= GN_FEATURE_RECEIVES | (maps->cubes ? GN_FEATURE_CUBE_MAPS : 0) |
                    (maps->sky.layer_count ? GN_FEATURE_SKY_MAPS : 0);
    if (pass->plan->frame.view == GN_VIEW_SIGNS) features |= GN_FEATURE_SIGNS;
    gn_program_key key = {"object", features, (int)pass->plan->lights.count, 0, def->shader};
    const gn_program *program = gn_use_material(pass, key, index, true);
    if (program && features & GN_FEATURE_SIGNS)
        gn_set_vec4(pass->gl, program->at[GN_U_LEVEL], level_of_signs(pass->plan));
    return program;
}

static gn_mat4 seen_matrix(const gn_item *item) {
    gn_mat4 matrix = item->matrix;
    matrix.column[3] = v4_add_scaled(matrix.column[3], v4(item->retreat, 0), 1);
    return matrix;
}

static void place(const gn_gl *gl, const gn_program *program, const gn_item *item) {
    gn_mat4 matrix = seen_matrix(item);
    gn_set_mat4(gl, program->at[GN_U_MODEL], &matrix);
    float normal_matrix[9];
    double scale = gn_normal_scale(item);
    for (size_t i = 0; i < 3; i++)
        v3_store(v3_scale(v3_cross(v4_xyz(matrix.column[(i + 1) % 3]),
                                   v4_xyz(matrix.column[(i + 2) % 3])),
                          scale),
                 normal_matrix + 3 * i);
    gl->UniformMatrix3fv(program->at[GN_U_NORMAL_MATRIX], 1, GL_FALSE, normal_matrix);
    gl->Uniform4fv(program->at[GN_U_COLOR], 1, item->color);
    gl->Uniform2f(program->at[GN_U_MATERIAL], item->metallic, item->roughness);
}

/* A software rasteriser's threads stand idle until it is flushed. */
static void keep_busy(gn_device *device, size_t triangles) {
    device->unflushed += triangles;
    if (!device->is_software || device->unflushed < TRIANGLES_IN_CHUNK / 2) return;
    device->gl.Flush();
    device->unflushed = 0;
}

static void draw_sifted(gn_device *device) {
    size_t triangles = device->sifted.count / 3;
    if (!triangles) return;
    gn_upload(&device->gl, GL_ELEMENT_ARRAY_BUFFER, device->sifted_indices, device->sifted.items,
              device->sifted.count * sizeof(uint32_t));
    device->gl.DrawElements(GL_TRIANGLES, (GLsizei)device->sifted.count, GL_UNSIGNED_INT, NULL);
    device->sifted.count = 0;
    meter_count(&device->meter, triangles);
    keep_busy(device, triangles);
}

/* Draws those triangles of the device's spans that pass the sieve, which has been aimed. */
static bool draw_through_sieve(const gn_pass *pass, const gn_item *item, int side) {
    gn_device *device = pass->device;
    const gn_lens *lens = &pass->plan->lens;
    gn_mat4 matrix = seen_matrix(item);
    if (!gn_sieve_place(&device->sieve, lens, &matrix, item->positions, 3,
                        item->mesh->vertex_count) ||
        !GN_RESERVE(device->sifted, 6 * (size_t)TRIANGLES_IN_CHUNK))
        return gn_out_of_memory(pass->error);
    int hidden_turn = item->mirrored != lens->mirrored ? -side : side;
    for (size_t i = 0; i < device->spans.count; i++) {
        for (gn_span left = device->spans.items[i]; left.count;) {
            size_t count = left.count < TRIANGLES_IN_CHUNK ? left.count : TRIANGLES_IN_CHUNK;
            device->sifted.count +=
                3 * gn_sieve_triangles(&device->sieve, item->mesh->indices + 3 * left.first, count,
                                       0, hidden_turn, device->sifted.items + device->sifted.count);
            if (device->sifted.count >= 3 * (size_t)TRIANGLES_IN_CHUNK) draw_sifted(device);
            left = (gn_span){left.first + count, left.count - count};
        }
    }
    draw_sifted(device);
    pass->gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER,
                         device->models.items.items[item - pass->plan->items.items].indices);
    return true;
}

/* Draws the device's spans, in chunks. */
static bool draw_as_they_are(const gn_pass *pass) {
    gn_device *device = pass->device;
    gn_span_array chunk = {device->spans.items, 0, 0};
    size_t triangles = 0;
    for (size_t i = 0; i < device->spans.count; i++) {
        triangles += chunk.items[chunk.count++].count;
        if (i + 1 < device->spans.count &&
            !(device->is_software && triangles >= TRIANGLES_IN_CHUNK / 2))
            continue;
        if (!gn_draw_spans(pass, GL_TRIANGLES, &chunk, 3, 0)) return false;
        keep_busy(device, triangles);
        chunk = (gn_span_array){chunk.items + chunk.count, 0, 0};
        triangles = 0;
    }
    return true;
}

static bool is_finer_than_pixels(const gn_pass *pass, const gn_item *item) {
    const gn_plan *plan = pass->plan;
    if (item->displaced || item->mesh->triangle_count < FEWEST_TRIANGLES_TO_CULL) return false;
    gn_mat4 matrix = seen_matrix(item);
    double pixels = gn_sieve_aim(&pass->device->sieve, &plan->lens, &plan->samples, &matrix,
                                 gn_caster_bounds(item->caster));
    return pixels * plan->samples.count < 4 * (double)item->mesh->triangle_count;
}

static bool draw_visible_part(const gn_pass *pass, const gn_item *item, int side) {
    const gn_lens *lens = &pass->plan->lens;
    gn_span_array *spans = &pass->device->spans;
    gn_mat4 to_mesh;
    bool found;
    if (item->mesh->triangle_count >= FEWEST_TRIANGLES_TO_CULL && !item->displaced &&
        gn_mat4_invert(&item->matrix, &to_mesh)) {
        gn_sight sight = {.eye = m4_apply(&to_mesh, lens->eye), .hidden_side = side};
        for (int i = 0; i < 4; i++)
            sight.frustum[i] = m4_pull_plane(&item->matrix, lens->frustum[i]);
        found = gn_visible_spans(item->caster, &sight, spans);
    } else {
        spans->count = 0;
        found = GN_PUSH(*spans, (gn_span){0, item->mesh->triangle_count});
    }
    cull(pass, item, side);
    if (!found) return gn_out_of_memory(pass->error);
    return is_finer_than_pixels(pass, item) ? draw_through_sieve(pass, item, side)
                                            : draw_as_they_are(pass);
}

static bool can_instance(const gn_item *item) {
    return item->mesh->triangle_count < FEWEST_TRIANGLES_TO_CULL &&
           v3_dot(item->retreat, item->retreat) == 0;
}

/* Draws a run of items that are alike and all in view. */
static bool draw_run(const gn_pass *pass, size_t first, size_t end) {
    const gn_item *items = pass->plan->items.items;
    bool instanced = end - first > 1 && can_instance(&items[first]);
    const gn_program *program = use_item(pass, first, instanced ? GN_FEATURE_INSTANCED : 0);
    if (!program) return false;
    int side = hidden_side(pass->plan, &items[first]);
    for (size_t i = first; i < end; i++) {
        int own_side = hidden_side(pass->plan, &items[i]);
        if (own_side != side) side = 0;
        if (instanced) continue;
        place(pass->gl, program, &items[i]);
        if (!draw_visible_part(pass, &items[i], own_side)) return false;
    }
    if (instanced) {
        cull(pass, &items[first], side);
        gn_draw_instances(pass, program, first, end - first);
    }
    return true;
}

/* The offset, of about twice GL's rounding, settles where an object meets a receiver in its favour.
   Otherwise the edge of a shadow that it should hide would show as specks. */
static void set_depth(const gn_pass *pass, bool on) {
    const gn_gl *gl = pass->gl;
    gn_switch(gl, GL_DEPTH_TEST, on);
    gn_switch(gl, GL_POLYGON_OFFSET_FILL, on);
    gn_switch(gl, GL_DEPTH_CLAMP, on && pass->plan->too_near);
    gl->PolygonOffset((float)(-2 * pass->plan->lens.snap), -2);
    gl->Disable(GL_CULL_FACE);
    gl->FrontFace(GL_CCW);
}

bool gn_draw_opaque_objects(const gn_pass *pass) {
    const gn_item *items = pass->plan->items.items;
    set_depth(pass, true);
    for (size_t first = 0, end = 1; first < pass->plan->items.count; first = end++) {
        if (!items[first].seen || items[first].blended) continue;
        while (end < pass->plan->items.count && items[end].seen &&
               gn_items_alike(&items[first], &items[end]) &&
               can_instance(&items[first]) == can_instance(&items[end]))
            end++;
        if (!draw_run(pass, first, end)) return false;
    }
    set_depth(pass, false);
    return true;
}

bool gn_draw_blended_objects(const gn_pass *pass) {
    const gn_plan *plan = pass->plan;
    if (!plan->blended.count) return true;
    set_depth(pass, true);
    gn_blend_over(pass->gl, true);
    for (size_t i = 0; i < plan->blended.count; i++) {
        size_t index = plan->blended.items[i].index;
        const gn_item *item = &plan->items.items[index];
        const gn_program *program = use_item(pass, index, 0);
        if (!program) return false;
        place(pass->gl, program, item);
        pass->gl->DepthMask(GL_FALSE);
        /* The far side first. */
        if ((item->material->double_sided && !draw_visible_part(pass, item, 1)) ||
            !draw_visible_part(pass, item, -1))
            return false;
    }
    pass->gl->DepthMask(GL_TRUE);
    gn_blend_over(pass->gl, false);
    set_depth(pass, false);
    return true;
}
