/* Sends GL those of an item's triangles that may show in the picture, or in a shadow map. */
#include "base/error.h"
#include "render/device.h"

enum { TRIANGLES_IN_CHUNK = 16384 };

/* A software rasteriser's threads stand idle until it is flushed. It also keeps all that they have
   yet to draw, so we stay only a few chunks ahead. */
static void keep_busy(gn_device *device, size_t triangles) {
    const gn_gl *gl = &device->gl;
    device->unflushed += triangles;
    if (!device->is_software || device->unflushed < TRIANGLES_IN_CHUNK) return;
    device->unflushed = 0;
    GLsync *place = &device->chunks[device->chunk_count++ % GN_COUNT_OF(device->chunks)],
           oldest = *place;
    *place = gl->FenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl->Flush();
    if (oldest) gl->ClientWaitSync(oldest, 0, 1000000000);
    gl->DeleteSync(oldest);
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
            !(device->is_software && triangles >= TRIANGLES_IN_CHUNK))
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
    if (item->displaced || item->mesh->triangle_count < GN_FEWEST_TRIANGLES_TO_CULL) return false;
    gn_mat4 matrix = seen_matrix(item);
    double pixels = gn_sieve_aim(&pass->device->sieve, &plan->lens, &plan->samples, &matrix,
                                 gn_caster_bounds(item->caster));
    return pixels * plan->samples.count < 4 * (double)item->mesh->triangle_count;
}

/* `eye` and `sides` are in the lens's space. */
static bool find_spans(const gn_pass *pass, const gn_item *item, gn_vec4 eye,
                       const gn_vec4 sides[4], int side) {
    gn_span_array *spans = &pass->device->spans;
    gn_mat4 to_mesh;
    spans->count = 0;
    if (item->mesh->triangle_count < GN_FEWEST_TRIANGLES_TO_CULL || item->displaced ||
        !gn_mat4_invert(&item->matrix, &to_mesh))
        return GN_PUSH(*spans, (gn_span){0, item->mesh->triangle_count}) ||
               gn_out_of_memory(pass->error);
    gn_sight sight = {.eye = m4_apply(&to_mesh, eye), .hidden_side = side};
    for (int i = 0; i < 4; i++) sight.frustum[i] = m4_pull_plane(&item->matrix, sides[i]);
    return gn_visible_spans(item->caster, &sight, spans) || gn_out_of_memory(pass->error);
}

bool gn_draw_lit_part(const gn_pass *pass, const gn_item *item, gn_vec4 light,
                      const gn_vec4 sides[4]) {
    return find_spans(pass, item, light, sides, gn_item_hidden_side(item, light)) &&
           draw_as_they_are(pass);
}

bool gn_draw_visible_part(const gn_pass *pass, const gn_item *item, int side) {
    if (!find_spans(pass, item, pass->plan->lens.eye, pass->plan->lens.frustum, side)) return false;
    return is_finer_than_pixels(pass, item) ? draw_through_sieve(pass, item, side)
                                            : draw_as_they_are(pass);
}
