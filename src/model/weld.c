/* Merges vertices that are equal in every attribute. A hash table finds those at one position, and
   the few that share it are compared in full. */
#include "model/mesh.h"

#include <string.h>

/* A cone's tip can have any number of different vertices. Missing a merge does no harm. */
enum { MOST_COMPARISONS = 16 };

/* The table is too large for the cache, so entries are asked for this many corners early. */
enum { LOOK_AHEAD = 24 };

typedef struct welder {
    const gn_mesh *mesh;
    uint32_t *table; /* for each position, one more than the newest vertex kept there */
    size_t mask, filled;
    gn_index_array sources, sites, older; /* for each vertex kept */
    gn_float_array positions;             /* likewise */
    GN_ARRAY(gn_stream) attributes;
} welder;

static size_t hash_of(const float *position) {
    uint32_t bits[3];
    memcpy(bits, position, sizeof bits);
    uint64_t hash = ((uint64_t)bits[0] << 32 | bits[1]) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ hash >> 29 ^ bits[2]) * 0xbf58476d1ce4e5b9U;
    return (size_t)(hash >> 32 ^ hash >> 49);
}

static uint32_t *find_entry(const welder *w, const float *position) {
    for (size_t at = hash_of(position);; at++) {
        uint32_t *entry = &w->table[at & w->mask];
        if (!*entry) return entry;
        const float *held = w->positions.items + 3 * (size_t)(*entry - 1);
        if (held[0] == position[0] && held[1] == position[1] && held[2] == position[2])
            return entry;
    }
}

static bool resize_table(welder *w, size_t positions) {
    size_t size = 64;
    while (size < 2 * positions) size *= 2;
    free(w->table);
    w->table = gn_allocate(size, sizeof *w->table);
    if (!w->table) return false;
    w->mask = size - 1;
    for (size_t i = 0; i < w->sources.count; i++)
        *find_entry(w, w->positions.items + 3 * i) = (uint32_t)i + 1;
    return true;
}

static bool attributes_equal(const welder *w, size_t a, size_t b) {
    for (size_t i = 0; i < w->attributes.count; i++) {
        const char *data = w->attributes.items[i].data;
        size_t size = w->attributes.items[i].size;
        if (memcmp(data + a * size, data + b * size, size) != 0) return false;
    }
    return true;
}

/* The kept vertex that stands for this one, or GN_NO_INDEX if memory runs out. */
static uint32_t keep(welder *w, uint32_t vertex) {
    if (2 * w->filled > w->mask && !resize_table(w, 2 * w->filled)) return GN_NO_INDEX;
    const float *position = w->mesh->positions + 3 * (size_t)vertex;
    uint32_t *entry = find_entry(w, position);
    uint32_t other = *entry;
    for (int tries = 0; other && tries < MOST_COMPARISONS; tries++) {
        if (!w->attributes.count || attributes_equal(w, w->sources.items[other - 1], vertex))
            return other - 1;
        other = w->older.items[other - 1];
    }
    uint32_t kept = (uint32_t)w->sources.count;
    uint32_t site = *entry ? w->sites.items[*entry - 1] : kept;
    if (!GN_PUSH(w->sources, vertex) || !GN_PUSH(w->sites, site) || !GN_PUSH(w->older, *entry) ||
        !GN_RESIZE(w->positions, 3 * w->sources.count))
        return GN_NO_INDEX;
    memcpy(w->positions.items + 3 * (size_t)kept, position, 3 * sizeof *position);
    w->filled += !*entry;
    *entry = kept + 1;
    return kept;
}

/* Going by the triangles leaves out the vertices that none uses. */
static bool renumber(welder *w, uint32_t *indices) {
    uint32_t *numbers = gn_allocate(w->mesh->vertex_count, sizeof *numbers);
    bool done = numbers != NULL;
    for (size_t i = 0, count = 3 * w->mesh->triangle_count; done && i < count; i++) {
        size_t ahead = indices[i + LOOK_AHEAD < count ? i + LOOK_AHEAD : i];
        if (!numbers[ahead])
            __builtin_prefetch(&w->table[hash_of(w->mesh->positions + 3 * ahead) & w->mask]);
        uint32_t *number = &numbers[indices[i]];
        if (!*number) *number = keep(w, indices[i]) + 1;
        done = *number != 0;
        indices[i] = *number - 1;
    }
    free(numbers);
    return done;
}

uint32_t *gn_mesh_weld(gn_mesh *mesh) {
    welder w = {.mesh = mesh};
    size_t likely = mesh->triangle_count * 9 / 16; /* a closed surface has half as many positions */
    bool done = resize_table(&w, likely) && GN_RESERVE(w.positions, 3 * likely) &&
                GN_RESERVE(w.sources, likely) && GN_RESERVE(w.sites, likely) &&
                GN_RESERVE(w.older, likely);
    for (size_t s = 1; done && s < gn_mesh_stream_count(mesh); s++)
        if (gn_mesh_stream(mesh, s).data) done = GN_PUSH(w.attributes, gn_mesh_stream(mesh, s));
    done = done && renumber(&w, mesh->indices);
    free(w.table);
    free(w.older.items);
    free(w.attributes.items);
    free(mesh->positions);
    mesh->positions = NULL;
    done = done && gn_mesh_gather(mesh, w.sources.items, w.sources.count);
    mesh->positions = w.positions.items;
    free(w.sources.items);
    if (done) return w.sites.items;
    free(w.sites.items);
    return NULL;
}
