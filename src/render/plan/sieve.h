/* Drops triangles that cover no sample, and so change nothing in the picture. Most triangles of a
   fine mesh are such. A GPU discards them for free, but a software rasteriser spends ten times as
   long on each as this does. */
#ifndef GN_RENDER_PLAN_SIEVE_H
#define GN_RENDER_PLAN_SIEVE_H

#include "base/array.h"
#include "render/plan/lens.h"

enum { GN_MOST_SIEVE_SAMPLES = 4 };

/* Added to places in pixels, so that converting one near the picture to an integer rounds down. */
enum { GN_SIEVE_SHIFT = 8 };

/* Where in a pixel the samples lie. A count of 0 turns the sieve off. */
typedef struct gn_sample_pattern {
    int count;
    float places[GN_MOST_SIEVE_SAMPLES][2];
    double grid; /* in pixels: what this driver says that it rounds vertices to */
} gn_sample_pattern;

/* Starts zeroed. */
typedef struct gn_sieve {
    gn_sample_pattern pattern;
    float margin;          /* in pixels: more than GL's idea of a vertex can differ from ours */
    gn_float_array places; /* x and y in pixels, for each vertex */
    bool portable;         /* keeps to the instructions that every processor has */
} gn_sieve;

/* The pixels that a box covers, when `matrix` takes it to the lens's space; infinite if any of it
   is behind the camera. Also readies the sieve for vertices in that box. */
double gn_sieve_aim(gn_sieve *sieve, const gn_lens *lens, const gn_sample_pattern *pattern,
                    const gn_mat4 *matrix, gn_box box);

/* Finds where the vertices, `stride` floats apart, are seen. False if memory runs out. */
bool gn_sieve_place(gn_sieve *sieve, const gn_lens *lens, const gn_mat4 *matrix,
                    const float *positions, size_t stride, size_t count);

/* Copies the triangles that may cover a sample to `out`, which may be `indices`, and returns how
   many. The index `base` is the first placed vertex. A `hidden_turn` of 1 also drops those that are
   anticlockwise in the picture, and −1 those that are clockwise. */
size_t gn_sieve_triangles(const gn_sieve *sieve, const uint32_t *indices, size_t count,
                          uint32_t base, int hidden_turn, uint32_t *out);

#endif
