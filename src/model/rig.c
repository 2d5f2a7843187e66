/* Samples a clip's keys and works out where each node is. The formulas are those of appendix C of
   the glTF 2.0 specification. */
#include "model/rig.h"

/* Two neighbouring keys, and the share of the way from one to the other. */
typedef struct span {
    size_t from, to;
    double share, seconds;
} span;

void gn_rig_destroy(gn_rig *rig) {
    if (!rig) return;
    for (size_t i = 0; i < rig->channels.count; i++) {
        free(rig->channels.items[i].times);
        free(rig->channels.items[i].values);
    }
    for (size_t i = 0; i < rig->clips.count; i++) free(rig->clips.items[i].name);
    free(rig->nodes.items);
    free(rig->matrices.items);
    free(rig->weights.items);
    free(rig->joints.items);
    free(rig->skins.items);
    free(rig->bindings.items);
    free(rig->channels.items);
    free(rig->clips.items);
    free(rig);
}

static gn_vec4 unit_quaternion(gn_vec4 q) {
    double length = sqrt(v4_dot(q, q));
    return length > 0 ? v4_scale(q, 1 / length) : (gn_vec4){0, 0, 0, 1};
}

static gn_vec3 rotate(gn_vec4 q, gn_vec3 a) {
    gn_vec3 twice = v3_scale(v3_cross(v4_xyz(q), a), 2);
    return v3_add(v3_add_scaled(a, twice, q.w), v3_cross(v4_xyz(q), twice));
}

gn_mat4 gn_transform_matrix(const gn_transform *transform) {
    gn_vec4 q = unit_quaternion(transform->rotation);
    gn_vec3 scale = transform->scale;
    return (gn_mat4){{v4(rotate(q, v3(scale.x, 0, 0)), 0), v4(rotate(q, v3(0, scale.y, 0)), 0),
                      v4(rotate(q, v3(0, 0, scale.z)), 0), v4(transform->translation, 1)}};
}

/* Of a rotation's matrix. Each row of `products` is the quaternion times one of its own parts, and
   the largest gives it most precisely. */
static gn_vec4 quaternion_of(gn_vec3 x, gn_vec3 y, gn_vec3 z) {
    const gn_vec4 products[] = {{1 + x.x - y.y - z.z, x.y + y.x, x.z + z.x, y.z - z.y},
                                {x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z},
                                {x.z + z.x, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x},
                                {y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z}};
    gn_vec4 best = products[0];
    for (size_t i = 1; i < 4; i++)
        if (v4_dot(products[i], products[i]) > v4_dot(best, best)) best = products[i];
    return best;
}

gn_transform gn_matrix_transform(const gn_mat4 *matrix) {
    gn_vec3 x = v4_xyz(matrix->column[0]), y = v4_xyz(matrix->column[1]),
            z = v4_xyz(matrix->column[2]);
    double sign = gn_mat4_determinant(matrix) < 0 ? -1 : 1;
    return (gn_transform){v4_xyz(matrix->column[3]),
                          quaternion_of(v3_scale(v3_unit(x), sign), v3_scale(v3_unit(y), sign),
                                        v3_scale(v3_unit(z), sign)),
                          v3_scale(v3(v3_length(x), v3_length(y), v3_length(z)), sign)};
}

size_t gn_channel_width(const gn_rig *rig, const gn_channel *channel) {
    if (channel->property == GN_PROPERTY_WEIGHTS)
        return rig->nodes.items[channel->node].weight_count;
    return channel->property == GN_PROPERTY_ROTATION ? 4 : 3;
}

size_t gn_channel_value_count(const gn_rig *rig, const gn_channel *channel) {
    size_t per_key = channel->interpolation == GN_KEYS_CUBIC ? 3 : 1;
    return channel->key_count * per_key * gn_channel_width(rig, channel);
}

bool gn_rig_state_create(const gn_rig *rig, gn_rig_state *state) {
    state->transforms = gn_allocate(rig->nodes.count, sizeof *state->transforms);
    state->matrices = gn_allocate(rig->nodes.count, sizeof *state->matrices);
    state->weights = gn_allocate(rig->weights.count, sizeof *state->weights);
    return state->transforms && state->matrices && state->weights;
}

void gn_rig_state_free(gn_rig_state *state) {
    free(state->transforms);
    free(state->matrices);
    free(state->weights);
}

/* Times are compared as floats, so that 0.4 s reaches a key that was written as 0.4. */
static span find_span(const gn_channel *channel, double seconds) {
    const float *times = channel->times;
    float time = (float)seconds;
    size_t low = 0, high = channel->key_count - 1;
    if (time >= times[high]) return (span){high, high, 0, 0};
    if (time < times[0]) return (span){0, 0, 0, 0};
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (times[middle] <= time) low = middle;
        else high = middle;
    }
    double length = (double)times[high] - times[low];
    double share = gn_clamp((seconds - times[low]) / length, 0, 1);
    return (span){low, high, channel->interpolation == GN_KEYS_STEP ? 0 : share, length};
}

static double sample(const gn_channel *channel, span at, size_t width, size_t component) {
    const float *values = channel->values + component;
    double t = at.share, rest = 1 - t;
    if (channel->interpolation != GN_KEYS_CUBIC)
        return rest * values[at.from * width] + t * values[at.to * width];
    const float *from = values + 3 * at.from * width, *to = values + 3 * at.to * width;
    return rest * rest * ((1 + 2 * t) * from[width] + t * at.seconds * from[2 * width]) +
           t * t * ((3 - 2 * t) * to[width] - rest * at.seconds * to[0]);
}

static gn_vec3 sample_vector(const gn_channel *channel, span at, size_t width) {
    return v3(sample(channel, at, width, 0), sample(channel, at, width, 1),
              sample(channel, at, width, 2));
}

static gn_vec4 sample_rotation(const gn_channel *channel, span at) {
    if (channel->interpolation == GN_KEYS_CUBIC)
        return v4(sample_vector(channel, at, 4), sample(channel, at, 4, 3));
    gn_vec4 from = unit_quaternion(v4_load(channel->values + 4 * at.from));
    gn_vec4 to = unit_quaternion(v4_load(channel->values + 4 * at.to));
    if (v4_dot(from, to) < 0) to = v4_scale(to, -1);
    /* The common divisor, the angle's sine, is left to the normalising that follows. */
    double angle = gn_max(acos(gn_min(v4_dot(from, to), 1)), 1e-6);
    return v4_add_scaled(v4_scale(from, sin((1 - at.share) * angle)), to, sin(at.share * angle));
}

static void apply_channel(const gn_rig *rig, const gn_channel *channel, double seconds,
                          gn_rig_state *state) {
    span at = find_span(channel, seconds);
    gn_transform *transform = &state->transforms[channel->node];
    const gn_node *node = &rig->nodes.items[channel->node];
    switch (channel->property) {
    case GN_PROPERTY_TRANSLATION: transform->translation = sample_vector(channel, at, 3); break;
    case GN_PROPERTY_ROTATION: transform->rotation = sample_rotation(channel, at); break;
    case GN_PROPERTY_SCALE: transform->scale = sample_vector(channel, at, 3); break;
    case GN_PROPERTY_WEIGHTS:
        for (size_t i = 0; i < node->weight_count; i++)
            state->weights[node->first_weight + i] =
                (float)sample(channel, at, node->weight_count, i);
        break;
    }
}

void gn_rig_evaluate(const gn_rig *rig, const gn_clip *clip, double seconds, gn_rig_state *state) {
    for (size_t i = 0; i < rig->nodes.count; i++)
        state->transforms[i] = rig->nodes.items[i].transform;
    for (size_t i = 0; i < rig->weights.count; i++) state->weights[i] = rig->weights.items[i];
    for (size_t i = 0; clip && i < clip->channel_count; i++)
        apply_channel(rig, &rig->channels.items[clip->first_channel + i], seconds, state);
    for (size_t i = 0; i < rig->nodes.count; i++) {
        const gn_node *node = &rig->nodes.items[i];
        gn_mat4 local = node->matrix < 0 ? gn_transform_matrix(&state->transforms[i])
                                         : rig->matrices.items[node->matrix];
        state->matrices[i] =
            node->parent < 0 ? local : gn_mat4_multiply(&state->matrices[node->parent], &local);
    }
}

gn_mat4 gn_rig_part_matrix(const gn_rig *rig, const gn_rig_state *state, size_t part) {
    const gn_binding *binding = &rig->bindings.items[part];
    const gn_mat4 *node = &state->matrices[binding->node];
    if (binding->matrix < 0) return *node;
    return gn_mat4_multiply(node, &rig->matrices.items[binding->matrix]);
}

/* Keys that were baked from a still pose differ by rounding. */
static bool channel_moves(const gn_rig *rig, const gn_channel *channel) {
    size_t count = gn_channel_value_count(rig, channel), per_key = count / channel->key_count;
    for (size_t i = per_key; i < count; i++) {
        double first = channel->values[i % per_key];
        if (fabs(channel->values[i] - first) > 1e-5 * (1 + fabs(first))) return true;
    }
    return false;
}

int gn_model_opening_clip(const gn_model *model) {
    const gn_rig *rig = model->rig;
    if (!rig || !rig->clips.count) return -1;
    for (size_t i = 0; i < rig->clips.count; i++) {
        const gn_clip *clip = &rig->clips.items[i];
        for (size_t k = 0; k < clip->channel_count; k++)
            if (channel_moves(rig, &rig->channels.items[clip->first_channel + k])) return (int)i;
    }
    return 0;
}
