/* Which faces of a caster are turned toward a light or an eye. */
#ifndef GN_SHADOW_FACING_H
#define GN_SHADOW_FACING_H

#include "shadow/caster_data.h"

/* Gives a bit for each face of the leaf whose plane has `point` on its positive side. */
typedef uint32_t (*gn_leaf_test)(const gn_leaf_planes *planes, const float point[4]);

/* The two give the same bits. The second is chosen for this processor. */
uint32_t gn_test_leaf_portably(const gn_leaf_planes *planes, const float point[4]);
gn_leaf_test gn_fastest_leaf_test(void);

typedef struct gn_viewpoint {
    float point[4];  /* about the caster's origin, for the leaf tests */
    float place[3];  /* about the mesh's origin, for the nodes */
    float tolerance; /* more than rounding can move either */
} gn_viewpoint;

/* `point` is homogeneous, in the mesh's space. */
gn_viewpoint gn_viewpoint_of(const gn_caster *caster, gn_vec4 point);

/* 1 if every plane that the node bounds faces the viewpoint, −1 if none does, else 0. */
static inline int node_facing(const gn_node *node, const gn_viewpoint *from) {
    float w = from->point[3];
    float mid = w * node->plane_mid[3], half = w * node->plane_half[3] + from->tolerance;
    for (int axis = 0; axis < 3; axis++) {
        float toward = from->place[axis] - w * 0.5F * (node->low[axis] + node->high[axis]);
        mid += toward * node->plane_mid[axis];
        half += fabsf(toward) * node->plane_half[axis];
    }
    return (mid > half) - (mid < -half);
}

#endif
