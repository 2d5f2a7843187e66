/* Makes missing normals. The faces round each position fall into groups that are joined by smooth
   edges. Each group has one normal, so a vertex is split only where a crease runs through it. */
#include "model/mesh.h"

/* More faces than this on one edge are not compared. */
enum { MOST_FACES_ON_EDGE = 8 };

/* A triangle's corner at the position in hand. */
typedef struct wedge {
    gn_vec3 normal; /* zero for a triangle with no area */
    double weight;
    uint32_t corner;
    uint32_t to, from;        /* the sites of the next corner and the one before */
    uint32_t same_edge;       /* an earlier wedge that leads to the same site */
    uint32_t group, next_one; /* a union-find forest, and then a list from each root */
} wedge;

/* For each vertex: the last group that used it, and the copy that the group got. */
typedef struct vertex_use {
    uint32_t group, copy;
} vertex_use;

typedef struct smoother {
    gn_mesh *mesh;
    const uint32_t *sites;
    float crease;
    uint32_t *starts, *corners; /* the corners at each site */
    uint32_t *leading_to;       /* for each site, the latest wedge whose edge leads there */
    uint32_t *indices;          /* what the mesh's will be */
    vertex_use *uses;
    uint32_t group_count;
    GN_ARRAY(wedge) wedges;
    gn_index_array sources;
    gn_float_array normals;
} smoother;

static bool list_corners(smoother *s) {
    const gn_mesh *mesh = s->mesh;
    size_t corner_count = 3 * mesh->triangle_count;
    s->starts = gn_allocate(mesh->vertex_count + 2, sizeof *s->starts);
    s->corners = gn_allocate(corner_count, sizeof *s->corners);
    if (!s->starts || !s->corners) return false;
    for (size_t i = 0; i < corner_count; i++) s->starts[s->sites[mesh->indices[i]] + 2]++;
    for (size_t i = 0; i < mesh->vertex_count; i++) s->starts[i + 2] += s->starts[i + 1];
    for (uint32_t i = 0; i < corner_count; i++)
        s->corners[s->starts[s->sites[mesh->indices[i]] + 1]++] = i;
    return true;
}

/* Weighing by area keeps a large flat face flat beside a small fillet. Weighing by angle, here by
   its chord, makes the result the same however a face was cut into triangles. */
static wedge make_wedge(const smoother *s, uint32_t corner, uint32_t number) {
    const gn_mesh *mesh = s->mesh;
    uint32_t first = corner - corner % 3;
    size_t to = mesh->indices[first + (corner + 1) % 3];
    size_t from = mesh->indices[first + (corner + 2) % 3];
    gn_vec3 here = v3_load(mesh->positions + 3 * (size_t)mesh->indices[corner]);
    gn_vec3 a = v3_sub(v3_load(mesh->positions + 3 * to), here);
    gn_vec3 b = v3_sub(v3_load(mesh->positions + 3 * from), here);
    gn_vec3 cross = v3_cross(a, b);
    double area = v3_length(cross), along = v3_dot(a, b);
    wedge made = {.corner = corner, .to = s->sites[to], .from = s->sites[from], .group = number};
    made.next_one = GN_NO_INDEX;
    if (area > 0) {
        made.normal = v3_scale(cross, 1 / area);
        made.weight = area * sqrt(gn_max(1 - along / sqrt(area * area + along * along), 1e-12));
    }
    return made;
}

static uint32_t root_of(wedge *wedges, uint32_t at) {
    while (wedges[at].group != at) at = wedges[at].group = wedges[wedges[at].group].group;
    return at;
}

static void join_smooth_wedges(smoother *s) {
    wedge *wedges = s->wedges.items;
    uint32_t count = (uint32_t)s->wedges.count, solid = 0;
    for (uint32_t i = 0; i < count; i++) {
        wedges[i].same_edge = s->leading_to[wedges[i].to];
        s->leading_to[wedges[i].to] = i + 1;
        if (wedges[i].weight > 0) solid = i;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (wedges[i].weight == 0) wedges[root_of(wedges, i)].group = root_of(wedges, solid);
        uint32_t other = s->leading_to[wedges[i].from];
        for (int tries = 0; other && tries < MOST_FACES_ON_EDGE; tries++) {
            if (v3_dot(wedges[i].normal, wedges[other - 1].normal) >= s->crease)
                wedges[root_of(wedges, i)].group = root_of(wedges, other - 1);
            other = wedges[other - 1].same_edge;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        s->leading_to[wedges[i].to] = 0;
        uint32_t root = root_of(wedges, i);
        if (root == i) continue;
        wedges[i].next_one = wedges[root].next_one;
        wedges[root].next_one = i;
    }
}

static bool has_normal(const gn_mesh *mesh, size_t vertex) {
    const float *normal = mesh->normals + 3 * vertex;
    return normal[0] != 0 || normal[1] != 0 || normal[2] != 0;
}

static bool give_normal(smoother *s, uint32_t corner, gn_vec3 normal) {
    uint32_t vertex = s->mesh->indices[corner];
    vertex_use *use = &s->uses[vertex];
    bool given = s->mesh->normals && has_normal(s->mesh, vertex);
    if (given ? !use->group : use->group != s->group_count) {
        *use = (vertex_use){s->group_count, (uint32_t)s->sources.count};
        if (!GN_PUSH(s->sources, vertex) || !GN_RESIZE(s->normals, 3 * s->sources.count))
            return false;
        if (given) normal = v3_load(s->mesh->normals + 3 * (size_t)vertex);
        v3_store(normal, s->normals.items + 3 * (size_t)use->copy);
    }
    s->indices[corner] = use->copy;
    return true;
}

static bool smooth_site(smoother *s, size_t site) {
    uint32_t count = s->starts[site + 1] - s->starts[site];
    if (!GN_RESIZE(s->wedges, count)) return false;
    wedge *wedges = s->wedges.items;
    for (uint32_t i = 0; i < count; i++)
        wedges[i] = make_wedge(s, s->corners[s->starts[site] + i], i);
    join_smooth_wedges(s);
    for (uint32_t root = 0; root < count; root++) {
        if (wedges[root].group != root) continue;
        gn_vec3 sum = v3(0, 0, 0);
        for (uint32_t i = root; i != GN_NO_INDEX; i = wedges[i].next_one)
            sum = v3_add_scaled(sum, wedges[i].normal, wedges[i].weight);
        gn_vec3 normal = v3_length(sum) > 0 ? v3_unit(sum) : v3(0, 1, 0);
        s->group_count++;
        for (uint32_t i = root; i != GN_NO_INDEX; i = wedges[i].next_one)
            if (!give_normal(s, wedges[i].corner, normal)) return false;
    }
    return true;
}

/* Made normals must follow a morph, so each target gets the change in them. */
static bool make_target_normals(const gn_mesh *mesh, gn_morph_target *target) {
    free(target->normals);
    target->normals = NULL;
    if (!target->positions) return true;
    float *sums = target->normals = gn_allocate(mesh->vertex_count, 3 * sizeof(float));
    if (!sums) return false;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        size_t at[3];
        gn_vec3 p[3];
        for (size_t k = 0; k < 3; k++) {
            at[k] = 3 * (size_t)mesh->indices[3 * t + k];
            p[k] = v3_add(v3_load(mesh->positions + at[k]), v3_load(target->positions + at[k]));
        }
        gn_vec3 normal = v3_unit(v3_cross(v3_sub(p[1], p[0]), v3_sub(p[2], p[0])));
        for (size_t k = 0; k < 3; k++)
            v3_store(v3_add(v3_load(sums + at[k]), normal), sums + at[k]);
    }
    for (size_t i = 0; i < 3 * mesh->vertex_count; i += 3)
        v3_store(v3_sub(v3_unit(v3_load(sums + i)), v3_load(mesh->normals + i)), sums + i);
    return true;
}

static bool smooth(smoother *s) {
    gn_mesh *mesh = s->mesh;
    s->leading_to = gn_allocate(mesh->vertex_count, sizeof *s->leading_to);
    s->uses = gn_allocate(mesh->vertex_count, sizeof *s->uses);
    s->indices = gn_allocate(3 * mesh->triangle_count, sizeof *s->indices);
    if (!s->leading_to || !s->uses || !s->indices || !list_corners(s)) return false;
    for (size_t site = 0; site < mesh->vertex_count; site++)
        if (!smooth_site(s, site)) return false;
    return true;
}

bool gn_mesh_make_normals(gn_mesh *mesh, const uint32_t *sites, float crease) {
    bool had_none = !mesh->normals;
    smoother s = {.mesh = mesh, .sites = sites, .crease = crease};
    /* Faces that lie flat now may fold when morphed. */
    if (mesh->target_count && crease == GN_CREASE_FLAT) s.crease = 2;
    bool done = smooth(&s);
    free(s.starts);
    free(s.corners);
    free(s.leading_to);
    free(s.uses);
    free(s.wedges.items);
    free(mesh->indices);
    mesh->indices = s.indices;
    free(mesh->normals);
    mesh->normals = NULL;
    done = done && gn_mesh_gather(mesh, s.sources.items, s.sources.count);
    free(s.sources.items);
    mesh->normals = s.normals.items;
    for (size_t i = 0; done && had_none && i < mesh->target_count; i++)
        done = make_target_normals(mesh, &mesh->targets[i]);
    return done;
}
