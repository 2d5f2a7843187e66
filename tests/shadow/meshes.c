#include "shadow/meshes.h"

static void add_vertex(test_mesh *mesh, gn_vec3 p) {
    if (!GN_RESERVE(mesh->positions, mesh->positions.count + 3)) FAIL("out of memory");
    v3_store(p, mesh->positions.items + mesh->positions.count);
    mesh->positions.count += 3;
}

static void add_face(test_mesh *mesh, uint32_t a, uint32_t b, uint32_t c) {
    if (!GN_PUSH(mesh->indices, a) || !GN_PUSH(mesh->indices, b) || !GN_PUSH(mesh->indices, c))
        FAIL("out of memory");
}

static void add_face_of_kind(test_mesh *mesh, rng *random, mesh_kind kind, uint32_t a, uint32_t b,
                             uint32_t c) {
    bool odd = random_below(random, 16) == 0;
    if (kind == MESH_OPEN && odd) return;
    if (kind == MESH_MISWOUND && odd) {
        add_face(mesh, a, c, b);
    } else if (kind == MESH_UNWELDED) {
        uint32_t first = (uint32_t)vertices_of(mesh), corners[] = {a, b, c};
        for (int i = 0; i < 3; i++) add_vertex(mesh, vertex_of(mesh, corners[i]));
        add_face(mesh, first, first + 1, first + 2);
    } else {
        add_face(mesh, a, b, c);
    }
    if (kind == MESH_NON_MANIFOLD && odd) {
        add_vertex(mesh, v3_add(vertex_of(mesh, a), random_point(random, 0.3)));
        add_face(mesh, a, b, (uint32_t)vertices_of(mesh) - 1);
    }
}

/* A lumpy ring, so that it has a hole and folds in its outline. */
static void add_ring(test_mesh *mesh, rng *random, mesh_kind kind, uint32_t detail) {
    gn_vec3 phase = random_point(random, GN_PI);
    for (uint32_t i = 0; i < detail * detail; i++) {
        uint32_t row = i / detail;
        double u = 2 * GN_PI * row / detail, v = 2 * GN_PI * (i % detail) / detail;
        double tube = 0.33 + 0.1 * sin(3 * u + phase.x) * sin(2 * v + phase.y),
               ring = 0.8 + tube * cos(v);
        gn_vec3 point =
            v3(ring * cos(u), tube * sin(v) + 0.3 * sin(2 * u + phase.z), ring * sin(u));
        add_vertex(mesh, v3_add(point, random_point(random, 0.1 / detail)));
    }
    for (uint32_t i = 0; i < detail * detail; i++) {
        uint32_t row = i - i % detail, next_row = (row + detail) % (detail * detail),
                 next = (i + 1) % detail;
        add_face_of_kind(mesh, random, kind, i, row + next, next_row + next);
        add_face_of_kind(mesh, random, kind, i, next_row + next, next_row + i % detail);
    }
}

test_mesh random_mesh(rng *random, mesh_kind kind, uint32_t detail) {
    test_mesh mesh = {0};
    if (kind != MESH_TANGLE) {
        add_ring(&mesh, random, kind, detail);
        return mesh;
    }
    for (int i = 0; i < 6; i++) add_vertex(&mesh, random_point(random, 1));
    for (uint32_t i = 0; i < 8 * detail; i++) {
        uint32_t a = random_below(random, 6), b = random_below(random, 6);
        add_face(&mesh, a, b, random_below(random, 6));
    }
    return mesh;
}

void release_mesh(test_mesh *mesh) {
    free(mesh->positions.items);
    free(mesh->indices.items);
}

double crossing(const test_mesh *mesh, const uint32_t corners[3], gn_vec3 from, gn_vec3 along,
                int *side) {
    gn_vec3 a = vertex_of(mesh, corners[0]), offset = v3_sub(from, a);
    gn_vec3 ab = v3_sub(vertex_of(mesh, corners[1]), a),
            ac = v3_sub(vertex_of(mesh, corners[2]), a);
    double volume = v3_dot(along, v3_cross(ab, ac));
    *side = volume > 0 ? 1 : -1;
    if (volume == 0) return INFINITY;
    double u = v3_dot(along, v3_cross(offset, ac)) / volume,
           v = v3_dot(along, v3_cross(ab, offset)) / volume;
    return u >= 0 && v >= 0 && u + v <= 1 ? -v3_dot(offset, v3_cross(ab, ac)) / volume : INFINITY;
}
