/* Points on lights that have a size. A soft shadow is the mean of their hard shadows. The points
   are fixed, and come in an order in which any first few are well spread too. */
#ifndef GN_SHADOW_SAMPLES_H
#define GN_SHADOW_SAMPLES_H

#include "base/vec.h"

/* `light` has w = 1 and a radius in world units, or w = 0, unit length and a radius in degrees.
   The spread is best as seen from `focus`, and fair from everywhere. */
gn_vec4 gn_light_sample(gn_vec4 light, double radius, gn_vec3 focus, int index, int count);

/* A direction into the sky above a surface, each of equal weight in the light that it receives. */
gn_vec3 gn_sky_sample(gn_vec3 normal, int index, int count);

#endif
