/* Putting a model together. Whatever is added belongs to the model, also after a failure. */
#ifndef GN_MODEL_BUILD_H
#define GN_MODEL_BUILD_H

#include "model/mesh.h"

/* A mesh with this material gets the neutral one when the model is finished. */
#define GN_NO_MATERIAL SIZE_MAX

/* An empty model with one reference, or NULL if memory runs out. */
gn_model *gn_model_new(gn_error *error);

/* White, opaque, double-sided and not metal, with no maps. */
gn_material gn_plain_material(void);

/* A new, empty mesh to fill in, or NULL. The pointer lasts until the next one is added. */
gn_mesh *gn_model_add_mesh(gn_model *model, gn_error *error);

/* Makes all that model.h promises true. With a rig, its bindings place the parts. With no rig and
   no parts, each mesh is used once, as it is. `crease` is for missing normals. */
bool gn_model_finish(gn_model *model, float crease, const gn_load_def *load, gn_error *error);

#endif
