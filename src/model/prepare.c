/* Puts a mesh into the order in which it is drawn and searched. */
#include "base/hash.h"
#include "model/model.h"
#include "shadow/cluster.h"

#include <string.h>

typedef struct vertex_order {
    uint32_t *old_numbers;
    size_t count;
    char *scratch; /* room for the widest attribute of every vertex */
} vertex_order;

static void reorder(void *attribute, size_t size, const vertex_order *order) {
    if (!attribute) return;
    for (size_t i = 0; i < order->count; i++)
        memcpy(order->scratch + i * size, (char *)attribute + order->old_numbers[i] * size, size);
    memcpy(attribute, order->scratch, order->count * size);
}

static void reorder_attributes(gn_mesh *mesh, const vertex_order *order) {
    reorder(mesh->positions, 3 * sizeof(float), order);
    reorder(mesh->normals, 3 * sizeof(float), order);
    reorder(mesh->tangents, 4 * sizeof(float), order);
    reorder(mesh->uvs[0], 2 * sizeof(float), order);
    reorder(mesh->uvs[1], 2 * sizeof(float), order);
    reorder(mesh->colors, 4 * sizeof(float), order);
    reorder(mesh->joints, mesh->influences * sizeof *mesh->joints, order);
    reorder(mesh->weights, mesh->influences * sizeof(float), order);
    for (size_t i = 0; i < mesh->target_count; i++) {
        reorder(mesh->targets[i].positions, 3 * sizeof(float), order);
        reorder(mesh->targets[i].normals, 3 * sizeof(float), order);
        reorder(mesh->targets[i].tangents, 3 * sizeof(float), order);
    }
    mesh->vertex_count = order->count;
}

static bool number_vertices_by_first_use(gn_mesh *mesh) {
    size_t widest = (mesh->influences > 4 ? mesh->influences : 4) * sizeof(float);
    uint32_t *new_numbers = gn_allocate(mesh->vertex_count, sizeof *new_numbers); /* plus 1 */
    vertex_order order = {gn_allocate(mesh->vertex_count, sizeof(uint32_t)), 0,
                          gn_allocate(mesh->vertex_count, widest)};
    bool ok = new_numbers && order.old_numbers && order.scratch;
    for (size_t i = 0; ok && i < 3 * mesh->triangle_count; i++) {
        uint32_t old = mesh->indices[i];
        if (!new_numbers[old]) {
            order.old_numbers[order.count++] = old;
            new_numbers[old] = (uint32_t)order.count;
        }
        mesh->indices[i] = new_numbers[old] - 1;
    }
    if (ok) reorder_attributes(mesh, &order);
    free(new_numbers);
    free(order.old_numbers);
    free(order.scratch);
    return ok;
}

static void mix_into_keys(uint64_t *keys, size_t count, const void *attribute, size_t size) {
    for (size_t i = 0; attribute && i < count; i++)
        keys[i] = hash_bytes(keys[i], (const char *)attribute + i * size, size);
}

/* Vertices at one place may only be welded if they stay together in every pose. */
static uint64_t *motion_keys(const gn_mesh *mesh) {
    uint64_t *keys = gn_allocate(mesh->vertex_count, sizeof *keys);
    if (!keys) return NULL;
    mix_into_keys(keys, mesh->vertex_count, mesh->joints, mesh->influences * sizeof *mesh->joints);
    mix_into_keys(keys, mesh->vertex_count, mesh->weights, mesh->influences * sizeof(float));
    for (size_t i = 0; i < mesh->target_count; i++)
        mix_into_keys(keys, mesh->vertex_count, mesh->targets[i].positions, 3 * sizeof(float));
    return keys;
}

bool gn_mesh_prepare(gn_mesh *mesh) {
    if (!gn_cluster_triangles(mesh->positions, mesh->indices, mesh->triangle_count) ||
        !number_vertices_by_first_use(mesh))
        return false;
    bool deforms = mesh->influences || mesh->target_count;
    uint64_t *keys = deforms ? motion_keys(mesh) : NULL;
    if (deforms && !keys) return false;
    mesh->caster = gn_caster_create(&(gn_caster_source){mesh->positions, mesh->vertex_count,
                                                        mesh->indices, mesh->triangle_count, keys});
    free(keys);
    return mesh->caster;
}
