/* Finds how a mesh's faces hang together. Each use of an edge is paired with one in the opposite
   direction; what is left over is open. That one rule covers holes, miswound faces and edges with
   more than two faces. */
#include "base/hash.h"
#include "shadow/caster_data.h"

#include <string.h>

#define NONE UINT32_MAX

static bool same_vertex(const gn_caster_source *source, size_t a, size_t b) {
    const float *p = source->positions + 3 * a, *q = source->positions + 3 * b;
    return p[0] == q[0] && p[1] == q[1] && p[2] == q[2] &&
           (!source->motion_keys || source->motion_keys[a] == source->motion_keys[b]);
}

static size_t hash_of_vertex(const gn_caster_source *source, size_t vertex) {
    uint64_t hash = source->motion_keys ? source->motion_keys[vertex] : 0;
    for (size_t axis = 0; axis < 3; axis++) {
        float value = source->positions[3 * vertex + axis] + 0.0F; /* −0 becomes 0 */
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        hash = hash_word(hash, bits);
    }
    return (size_t)(hash >> 8);
}

static bool weld(gn_topology *topology, const gn_caster_source *source) {
    size_t slots = 16;
    while (slots < 2 * source->vertex_count) slots *= 2;
    uint32_t *table = gn_allocate(slots, sizeof *table); /* vertex + 1 */
    uint32_t *first = gn_allocate(source->vertex_count, sizeof *first);
    topology->corners = gn_allocate(3 * source->triangle_count, sizeof *topology->corners);
    bool ok = table && first && topology->corners;
    for (size_t vertex = 0; ok && vertex < source->vertex_count; vertex++) {
        size_t slot = hash_of_vertex(source, vertex) & (slots - 1);
        while (table[slot] && !same_vertex(source, table[slot] - 1, vertex))
            slot = (slot + 1) & (slots - 1);
        if (!table[slot]) table[slot] = (uint32_t)vertex + 1;
        first[vertex] = table[slot] - 1;
    }
    for (size_t i = 0; ok && i < 3 * source->triangle_count; i++)
        topology->corners[i] = first[source->indices[i]];
    free(table);
    free(first);
    return ok;
}

/* A half-edge has the number of the corner that it starts from. */
static gn_edge_pair ends_of(const gn_topology *topology, uint32_t half) {
    uint32_t next = half % 3 == 2 ? half - 2 : half + 1;
    return (gn_edge_pair){{topology->corners[half], topology->corners[next]}};
}

static uint32_t lower_end(gn_edge_pair ends) {
    return ends.of[0] < ends.of[1] ? ends.of[0] : ends.of[1];
}

/* `halves` all have `vertex` as their lower end. `waiting` has, for each other end, a stack of
   unpaired half-edges that run the same way; it is linked through `partner`. */
static void pair_at_vertex(const gn_topology *topology, uint32_t vertex, const uint32_t *halves,
                           size_t count, uint32_t *waiting, uint32_t *partner) {
    for (size_t i = 0; i < count; i++) {
        uint32_t half = halves[i];
        gn_edge_pair ends = ends_of(topology, half);
        uint32_t *top = &waiting[ends.of[0] ^ ends.of[1] ^ vertex], other = *top;
        if (other != NONE && topology->corners[other] != ends.of[0]) {
            *top = partner[other];
            partner[other] = half;
            partner[half] = other;
        } else {
            partner[half] = other;
            *top = half;
        }
    }
    for (size_t i = 0; i < count; i++) {
        gn_edge_pair ends = ends_of(topology, halves[i]);
        for (uint32_t *top = &waiting[ends.of[0] ^ ends.of[1] ^ vertex]; *top != NONE;) {
            uint32_t unpaired = *top;
            *top = partner[unpaired];
            partner[unpaired] = NONE;
        }
    }
}

static bool pair_half_edges(const gn_topology *topology, uint32_t *partner) {
    size_t vertices = topology->vertex_count, count = 3 * topology->face_count;
    uint32_t *starts = gn_allocate(vertices + 2, sizeof *starts);
    uint32_t *waiting = gn_allocate(vertices, sizeof *waiting);
    uint32_t *sorted = gn_allocate(count, sizeof *sorted);
    bool ok = starts && waiting && sorted;
    if (ok) {
        for (uint32_t half = 0; half < count; half++)
            starts[lower_end(ends_of(topology, half)) + 2]++;
        for (size_t vertex = 2; vertex < vertices + 2; vertex++)
            starts[vertex] += starts[vertex - 1];
        for (uint32_t half = 0; half < count; half++)
            sorted[starts[lower_end(ends_of(topology, half)) + 1]++] = half;
        memset(waiting, 0xff, vertices * sizeof *waiting);
        for (uint32_t vertex = 0; vertex < vertices; vertex++)
            pair_at_vertex(topology, vertex, sorted + starts[vertex],
                           starts[vertex + 1] - starts[vertex], waiting, partner);
    }
    free(starts);
    free(waiting);
    free(sorted);
    return ok;
}

/* Each edge is listed once, by the first of its halves. */
static bool stands_for_edge(const gn_topology *topology, const uint32_t *partner, uint32_t half) {
    gn_edge_pair ends = ends_of(topology, half);
    return partner[half] > half && ends.of[0] != ends.of[1];
}

static bool list_edges(gn_topology *topology, const uint32_t *partner) {
    uint32_t halves = (uint32_t)(3 * topology->face_count);
    uint32_t no_face = (uint32_t)(topology->leaf_count * GN_LEAF_FACES), count = 0;
    for (uint32_t half = 0; half < halves; half++)
        count += stands_for_edge(topology, partner, half);
    topology->ends = gn_allocate(count, sizeof *topology->ends);
    topology->faces = gn_allocate(count, sizeof *topology->faces);
    topology->leaf_edges = gn_allocate(topology->leaf_count + 1, sizeof *topology->leaf_edges);
    if (!topology->ends || !topology->faces || !topology->leaf_edges) return false;
    uint32_t edge = 0;
    for (uint32_t half = 0; half < halves; half++) {
        if (stands_for_edge(topology, partner, half)) {
            bool open = partner[half] == NONE;
            topology->ends[edge] = ends_of(topology, half);
            topology->faces[edge] = (gn_edge_pair){{half / 3, open ? no_face : partner[half] / 3}};
            if (open && !GN_PUSH(topology->open_ends, topology->ends[edge])) return false;
            edge++;
        }
        topology->leaf_edges[half / 3 / GN_LEAF_FACES + 1] = edge;
    }
    topology->edge_count = edge;
    return true;
}

static gn_vec3 corner_of(const gn_topology *topology, const float *positions, size_t corner) {
    return v3_load(positions + 3 * (size_t)topology->corners[corner]);
}

/* The longest half-edge of a face that is no wider than the rounding of its corners, or NONE. */
static uint32_t needle_side(const gn_topology *topology, const float *positions, uint32_t face) {
    gn_vec3 p[3], sides[3];
    for (uint32_t i = 0; i < 3; i++) p[i] = corner_of(topology, positions, 3 * face + i);
    uint32_t longest = 0;
    for (uint32_t i = 0; i < 3; i++) {
        sides[i] = v3_sub(p[(i + 1) % 3], p[i]);
        if (v3_dot(sides[i], sides[i]) > v3_dot(sides[longest], sides[longest])) longest = i;
    }
    gn_vec3 area = v3_cross(sides[0], sides[1]);
    double length2 = v3_dot(sides[longest], sides[longest]);
    double widest2 = gn_min(1e-6 * length2, 1e-11 * (length2 + v3_dot(p[0], p[0])));
    return v3_dot(area, area) <= widest2 * length2 ? 3 * face + longest : NONE;
}

/* Exporters close T-junctions with faces of no area. Their normals are noise, and one that seemed
   to face away would leave a hairline slit in the shadow. */
static bool find_needles(gn_topology *topology, const float *positions, const uint32_t *partner) {
    for (uint32_t face = 0; face < topology->face_count; face++) {
        uint32_t lender = face, side = needle_side(topology, positions, face);
        for (int step = 0; step < 8 && side != NONE && partner[side] != NONE; step++) {
            lender = partner[side] / 3;
            side = needle_side(topology, positions, lender);
        }
        if (lender != face && side == NONE &&
            !GN_PUSH(topology->needles, (gn_edge_pair){{face, lender}}))
            return false;
    }
    return true;
}

static uint32_t root_of(uint32_t *parents, uint32_t face) {
    while (parents[face] != face) face = parents[face] = parents[parents[face]];
    return face;
}

/* A mesh is wound outward if it is closed and each of its pieces has a positive volume. */
static bool find_winding(gn_topology *topology, const float *positions) {
    if (topology->open_ends.count) return true;
    uint32_t *parents = gn_allocate(topology->face_count, sizeof *parents);
    double *volumes = gn_allocate(topology->face_count, sizeof *volumes);
    bool ok = parents && volumes, outward = false, inward = false;
    if (ok) {
        for (uint32_t face = 0; face < topology->face_count; face++) parents[face] = face;
        for (size_t edge = 0; edge < topology->edge_count; edge++) {
            uint32_t a = root_of(parents, topology->faces[edge].of[0]);
            uint32_t b = root_of(parents, topology->faces[edge].of[1]);
            parents[a > b ? a : b] = a > b ? b : a;
        }
        for (uint32_t face = 0; face < topology->face_count; face++) {
            uint32_t root = root_of(parents, face);
            gn_vec3 apex = corner_of(topology, positions, 3 * (size_t)root), p[3];
            for (size_t i = 0; i < 3; i++)
                p[i] = v3_sub(corner_of(topology, positions, 3 * (size_t)face + i), apex);
            volumes[root] += v3_dot(p[0], v3_cross(p[1], p[2]));
        }
        for (size_t face = 0; face < topology->face_count; face++) {
            outward |= volumes[face] > 0;
            inward |= volumes[face] < 0;
        }
    }
    if (outward != inward) topology->winding = outward ? GN_WINDING_OUTWARD : GN_WINDING_INWARD;
    free(parents);
    free(volumes);
    return ok;
}

bool gn_topology_build(gn_topology *topology, const gn_caster_source *source) {
    uint32_t *partner = gn_allocate(3 * topology->face_count, sizeof *partner);
    bool rigid = !source->motion_keys;
    bool ok = partner && weld(topology, source) && pair_half_edges(topology, partner) &&
              list_edges(topology, partner) &&
              (!rigid || find_needles(topology, source->positions, partner));
    free(partner);
    return ok && (!rigid || find_winding(topology, source->positions));
}

void gn_topology_release(gn_topology *topology) {
    free(topology->corners);
    free(topology->ends);
    free(topology->faces);
    free(topology->leaf_edges);
    free(topology->open_ends.items);
    free(topology->needles.items);
}
