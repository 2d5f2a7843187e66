/* The loops work on batches, with no branches, so that the compiler turns them into SIMD. They are
   compiled twice, and the processor picks. */
#include "render/plan/sieve.h"

#if defined(__GNUC__) && defined(__x86_64__)
#define KERNEL static inline __attribute__((always_inline))
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#else
#define KERNEL static inline
#define WIDE
#define HAS_WIDE false
#endif

enum { BATCH = 64 };

typedef struct batch {
    float x[3][BATCH], y[3][BATCH];
    int32_t kept[BATCH];
} batch;

/* As functions of a vertex: its x and y in pixels, times its clip w; and its clip w. */
static void rows_of(const gn_lens *lens, const gn_mat4 *matrix, gn_vec4 rows[3]) {
    rows[2] = m4_pull_plane(matrix, lens->clip_w);
    rows[0] = v4_add_scaled(v4_scale(m4_pull_plane(matrix, lens->clip_x), lens->width / 2.0),
                            rows[2], lens->width / 2.0 + GN_SIEVE_SHIFT);
    rows[1] = v4_add_scaled(v4_scale(m4_pull_plane(matrix, lens->clip_y), lens->height / 2.0),
                            rows[2], lens->height / 2.0 + GN_SIEVE_SHIFT);
}

double gn_sieve_aim(gn_sieve *sieve, const gn_lens *lens, const gn_sample_pattern *pattern,
                    const gn_mat4 *matrix, gn_box box) {
    gn_vec4 rows[3];
    rows_of(lens, matrix, rows);
    double nearest = box_lowest(box, rows[2]), terms = 0;
    if (!pattern->count || !(nearest > 0)) return INFINITY;
    gn_box seen = box_empty();
    for (int corner = 0; corner < 8; corner++) {
        gn_vec3 p = box_corner(box, corner);
        seen = box_with_point(seen, v3_scale(v3(plane_at(rows[0], p), plane_at(rows[1], p), 0),
                                             1 / plane_at(rows[2], p)));
    }
    /* Float rounding is in proportion to the largest term that goes into a position. So a small
 margin also means places that an integer can hold. */
    gn_vec3 reach = v3_max(v3_abs(box.min), v3_abs(box.max));
    const double weights[4] = {reach.x, reach.y, reach.z, 1};
    for (int i = 0; i < 4; i++)
        terms += weights[i] *
                 (v3_length(v4_xyz(matrix->column[i])) + fabs(matrix->column[i].w) * lens->focus);
    double margin =
        pattern->grid + 2e-6 * (terms / (nearest * lens->pixel) + lens->width + lens->height);
    sieve->pattern = *pattern;
    sieve->margin = (float)gn_min(margin, 1);
    return margin < 0.1 ? (seen.max.x - seen.min.x) * (seen.max.y - seen.min.y) : INFINITY;
}

KERNEL void place(const float rows[12], const float *restrict from, size_t stride, size_t count,
                  float *restrict to) {
    for (size_t i = 0; i < count; i++) {
        float x = from[i * stride], y = from[i * stride + 1], z = from[i * stride + 2];
        float scale = 1 / (rows[8] * x + rows[9] * y + rows[10] * z + rows[11]);
        to[2 * i] = (rows[0] * x + rows[1] * y + rows[2] * z + rows[3]) * scale;
        to[2 * i + 1] = (rows[4] * x + rows[5] * y + rows[6] * z + rows[7]) * scale;
    }
}

WIDE static void place_widely(const float rows[12], const float *restrict from, size_t count,
                              float *restrict to) {
    place(rows, from, 3, count, to);
}

bool gn_sieve_place(gn_sieve *sieve, const gn_lens *lens, const gn_mat4 *matrix,
                    const float *positions, size_t stride, size_t count) {
    if (!GN_RESIZE(sieve->places, 2 * count)) return false;
    gn_vec4 exact[3];
    float rows[12];
    rows_of(lens, matrix, exact);
    for (size_t i = 0; i < 3; i++) v4_store(exact[i], rows + 4 * i);
    if (stride == 3 && !sieve->portable && HAS_WIDE)
        place_widely(rows, positions, count, sieve->places.items);
    else place(rows, positions, stride, count, sieve->places.items);
    return true;
}

KERNEL float least(float a, float b) {
    return a < b ? a : b;
}
KERNEL float most(float a, float b) {
    return a > b ? a : b;
}
KERNEL float whole_part(float x) {
    return (float)(int32_t)x;
}

/* Three corners, relative to a sample, and how far each edge's function may be out. */
typedef struct nearby {
    float x0, y0, x1, y1, x2, y2, slack01, slack12, slack20;
} nearby;

/* A point is outside if it is clearly left of one edge and clearly right of another. */
KERNEL int32_t may_cover(nearby t, float dx, float dy) {
    float x0 = t.x0 - dx, x1 = t.x1 - dx, x2 = t.x2 - dx, y0 = t.y0 - dy, y1 = t.y1 - dy,
          y2 = t.y2 - dy;
    float a = x0 * y1 - x1 * y0, b = x1 * y2 - x2 * y1, c = x2 * y0 - x0 * y2;
    int32_t left = (a > t.slack01) | (b > t.slack12) | (c > t.slack20);
    int32_t right = (a < -t.slack01) | (b < -t.slack12) | (c < -t.slack20);
    return (left & right) ^ 1;
}

/* Tries the 2 × 2 samples from the low corner of each triangle's box, and keeps any larger one. */
KERNEL void try_samples(batch *b, const float sample[2], float margin, float hidden_turn) {
    float sample_x = sample[0], sample_y = sample[1];
    for (int i = 0; i < BATCH; i++) {
        float x0 = b->x[0][i], x1 = b->x[1][i], x2 = b->x[2][i], y0 = b->y[0][i], y1 = b->y[1][i],
              y2 = b->y[2][i];
        float x = whole_part(least(least(x0, x1), x2) - margin - sample_x) + 1 + sample_x;
        float y = whole_part(least(least(y0, y1), y2) - margin - sample_y) + 1 + sample_y;
        float width = most(most(x0, x1), x2) + margin - x,
              height = most(most(y0, y1), y2) + margin - y;
        nearby t = {x0 - x,
                    y0 - y,
                    x1 - x,
                    y1 - y,
                    x2 - x,
                    y2 - y,
                    margin * (fabsf(x1 - x0) + fabsf(y1 - y0) + margin),
                    margin * (fabsf(x2 - x1) + fabsf(y2 - y1) + margin),
                    margin * (fabsf(x0 - x2) + fabsf(y0 - y2) + margin)};
        float turn = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
        int32_t shows = turn * hidden_turn <= 2 * (t.slack01 + t.slack12 + t.slack20);
        int32_t two_wide = width >= 1, two_high = height >= 1;
        int32_t covers = (width >= 2) | (height >= 2) | may_cover(t, 0, 0) |
                         (two_wide & may_cover(t, 1, 0)) | (two_high & may_cover(t, 0, 1)) |
                         (two_wide & two_high & may_cover(t, 1, 1));
        b->kept[i] |= shows & (width >= 0) & (height >= 0) & covers;
    }
}

KERNEL size_t sift(const gn_sieve *sieve, const uint32_t *indices, size_t count, uint32_t base,
                   int hidden_turn, uint32_t *out) {
    const float *places = sieve->places.items;
    batch b = {0};
    size_t kept = 0;
    for (size_t first = 0; first < count; first += BATCH) {
        const uint32_t *corners = indices + 3 * first;
        size_t size = count - first < BATCH ? count - first : BATCH;
        for (size_t i = 0; i < size; i++) {
            for (size_t k = 0; k < 3; k++) {
                b.x[k][i] = places[2 * (size_t)(corners[3 * i + k] - base)];
                b.y[k][i] = places[2 * (size_t)(corners[3 * i + k] - base) + 1];
            }
        }
        for (int i = 0; i < BATCH; i++) b.kept[i] = 0;
        for (int i = 0; i < sieve->pattern.count; i++)
            try_samples(&b, sieve->pattern.places[i], sieve->margin, (float)hidden_turn);
        for (size_t i = 0; i < size; i++) {
            for (size_t k = 0; k < 3; k++) out[3 * kept + k] = corners[3 * i + k];
            kept += (size_t)b.kept[i];
        }
    }
    return kept;
}

WIDE static size_t sift_widely(const gn_sieve *sieve, const uint32_t *indices, size_t count,
                               uint32_t base, int hidden_turn, uint32_t *out) {
    return sift(sieve, indices, count, base, hidden_turn, out);
}

size_t gn_sieve_triangles(const gn_sieve *sieve, const uint32_t *indices, size_t count,
                          uint32_t base, int hidden_turn, uint32_t *out) {
    return !sieve->portable && HAS_WIDE ? sift_widely(sieve, indices, count, base, hidden_turn, out)
                                        : sift(sieve, indices, count, base, hidden_turn, out);
}
