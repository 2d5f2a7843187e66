/* Flat polygons. */
#ifndef GN_BASE_POLYGON_H
#define GN_BASE_POLYGON_H

#include "gnomon.h"

/* The normal by the right-hand rule. Its length is twice the area. */
gn_vec3 gn_polygon_normal(const gn_vec3 *corners, size_t count);

/* Writes the 3 × (count − 2) corner numbers of triangles that cover the polygon, convex or not, in
   its winding. A bent or self-crossing polygon still gets that many. False if memory runs out. */
bool gn_polygon_triangulate(const gn_vec3 *corners, size_t count, uint32_t *triangles);

#endif
