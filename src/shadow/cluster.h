/* Orders triangles so that neighbours in the list are neighbours in space. */
#ifndef GN_SHADOW_CLUSTER_H
#define GN_SHADOW_CLUSTER_H

#include "gnomon.h"

/* Reorders the triangles in place. False if memory runs out. */
bool gn_cluster_triangles(const float *positions, uint32_t *indices, size_t triangle_count);

#endif
