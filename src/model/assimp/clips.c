/* Assimp's animations. Their keys are linear, and their times are in ticks. */
#include "model/assimp/import.h"

#include <string.h>

/* What Assimp's viewers take for a file that does not say. */
#define USUAL_TICKS_PER_SECOND 25

typedef struct clip_reader {
    gn_model *model;
    gn_dictionary *nodes;
    gn_error *error;
    double tick; /* in seconds */
} clip_reader;

static bool make_room(const clip_reader *r, gn_channel *channel) {
    channel->times = gn_allocate(channel->key_count, sizeof(float));
    channel->values = gn_allocate(gn_channel_value_count(r->model->rig, channel), sizeof(float));
    if (channel->times && channel->values) return true;
    free(channel->times);
    free(channel->values);
    return gn_out_of_memory(r->error);
}

static bool add_vectors(const clip_reader *r, gn_channel channel, const struct aiVectorKey *keys) {
    if (!channel.key_count) return true;
    if (!make_room(r, &channel)) return false;
    for (size_t i = 0; i < channel.key_count; i++) {
        channel.times[i] = (float)(keys[i].mTime * r->tick);
        v3_store(v3(keys[i].mValue.x, keys[i].mValue.y, keys[i].mValue.z), channel.values + 3 * i);
    }
    return gn_model_add_channel(r->model, channel, r->error);
}

static bool add_rotations(const clip_reader *r, gn_channel channel, const struct aiQuatKey *keys) {
    if (!channel.key_count) return true;
    if (!make_room(r, &channel)) return false;
    for (size_t i = 0; i < channel.key_count; i++) {
        struct aiQuaternion q = keys[i].mValue;
        channel.times[i] = (float)(keys[i].mTime * r->tick);
        v4_store((gn_vec4){q.x, q.y, q.z, q.w}, channel.values + 4 * i);
    }
    return gn_model_add_channel(r->model, channel, r->error);
}

static bool add_motion(const clip_reader *r, const struct aiNodeAnim *from) {
    const int *found = gn_dictionary_at(r->nodes, from->mNodeName.data);
    if (!found) return gn_out_of_memory(r->error);
    if (*found < 0) return true;
    size_t node = (size_t)*found;
    return add_vectors(
               r, (gn_channel){node, GN_PROPERTY_TRANSLATION, .key_count = from->mNumPositionKeys},
               from->mPositionKeys) &&
           add_rotations(
               r, (gn_channel){node, GN_PROPERTY_ROTATION, .key_count = from->mNumRotationKeys},
               from->mRotationKeys) &&
           add_vectors(r, (gn_channel){node, GN_PROPERTY_SCALE, .key_count = from->mNumScalingKeys},
                       from->mScalingKeys);
}

/* The FBX reader names these by the node, a star and a number. */
static bool add_morph(const clip_reader *r, const struct aiMeshMorphAnim *from) {
    struct aiString name = from->mName;
    name.data[strcspn(name.data, "*")] = 0;
    const int *found = gn_dictionary_at(r->nodes, name.data);
    if (!found) return gn_out_of_memory(r->error);
    if (*found < 0) return true;
    gn_channel channel = {(size_t)*found, GN_PROPERTY_WEIGHTS, .key_count = from->mNumKeys};
    size_t width = gn_channel_width(r->model->rig, &channel);
    if (!width || !channel.key_count) return true;
    if (!make_room(r, &channel)) return false;
    for (size_t i = 0; i < channel.key_count; i++) {
        const struct aiMeshMorphKey *key = &from->mKeys[i];
        channel.times[i] = (float)(key->mTime * r->tick);
        for (size_t k = 0; k < key->mNumValuesAndWeights; k++)
            if (key->mValues[k] < width)
                channel.values[i * width + key->mValues[k]] = (float)key->mWeights[k];
    }
    return gn_model_add_channel(r->model, channel, r->error);
}

bool gn_import_clips(gn_import *import, const struct aiScene *scene, gn_dictionary *nodes,
                     gn_error *error) {
    for (size_t i = 0; i < scene->mNumAnimations; i++) {
        const struct aiAnimation *from = scene->mAnimations[i];
        double rate = from->mTicksPerSecond > 0 ? from->mTicksPerSecond : USUAL_TICKS_PER_SECOND;
        clip_reader r = {import->model, nodes, error, 1 / rate};
        if (!gn_model_add_clip(r.model, from->mName.data, error)) return false;
        for (size_t k = 0; k < from->mNumChannels; k++)
            if (!add_motion(&r, from->mChannels[k])) return false;
        for (size_t k = 0; k < from->mNumMorphMeshChannels; k++)
            if (!add_morph(&r, from->mMorphMeshChannels[k])) return false;
    }
    return true;
}
