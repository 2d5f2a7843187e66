/* Scenes and models for the scene tests to open. */
#include "scene_support.h"

#include "platform/file.h"

#include <stdio.h>
#include <string.h>

gn_scene *empty_scene(void) {
    gn_error error;
    gn_scene *scene = gn_scene_create(&error);
    assert_ok(scene);
    return scene;
}

gn_scene *load(const char *path) {
    gn_error error;
    gn_scene *scene = gn_scene_load(path, NULL, &error);
    assert_ok(scene);
    return scene;
}

static void write_json(const char *path, const char *text) {
    char *json = strdup(text);
    if (!json) FAIL("out of memory");
    for (char *at = json; (at = strchr(at, '\''));) *at = '"';
    write_text(path, json);
    free(json);
}

void write_scene(const char *text) {
    write_json("scene.json", text);
}

gn_scene *load_text(const char *text) {
    write_scene(text);
    return load("scene.json");
}

char *read_text(const char *path) {
    gn_error error;
    gn_bytes bytes;
    assert_ok(gn_file_read(path, SIZE_MAX, &bytes, &error));
    return bytes.data;
}

void write_box(const char *path, gn_vec3 low, gn_vec3 high) {
    FILE *file = fopen(path, "w");
    if (!file) FAIL("cannot write %s", path);
    for (int i = 0; i < 8; i++) {
        gn_vec3 corner = box_corner((gn_box){low, high}, i);
        fprintf(file, "v %.9g %.9g %.9g\n", corner.x, corner.y, corner.z);
    }
    fputs("f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n", file);
    fclose(file);
}

void write_animated(const char *path) {
    const float data[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 8, -2, 0, 0, 0, 0, 0, 4, 0};
    write_bytes("animated.bin", data, sizeof data);
    write_json(
        path,
        "{'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}], 'nodes': [{'mesh': 0}],"
        "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}}]}],"
        "'buffers': [{'uri': 'animated.bin', 'byteLength': 92}],"
        "'bufferViews': [{'buffer': 0, 'byteLength': 92}], 'accessors': ["
        "{'bufferView': 0, 'byteOffset': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'},"
        "{'bufferView': 0, 'byteOffset': 36, 'componentType': 5126, 'count': 2, 'type': 'SCALAR'},"
        "{'bufferView': 0, 'byteOffset': 44, 'componentType': 5126, 'count': 2, 'type': 'VEC3'},"
        "{'bufferView': 0, 'byteOffset': 68, 'componentType': 5126, 'count': 2, 'type': 'VEC3'}],"
        "'animations': [{'name': 'Slide', 'samplers': [{'input': 1, 'output': 2}],"
        "'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]},"
        "{'name': 'Rise', 'samplers': [{'input': 1, 'output': 3}],"
        "'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'translation'}}]}]}");
}

gn_snapshot snapshot_of(gn_scene *scene) {
    gn_error error;
    gn_snapshot snapshot;
    assert_ok(gn_scene_snapshot(scene, &snapshot, &error));
    return snapshot;
}

gn_object_def object_at(const gn_scene *scene, size_t index) {
    gn_error error;
    gn_object_def def;
    assert_ok(gn_object_get(scene, gn_object_at(scene, index), &def, &error));
    return def;
}

gn_light_def light_at(const gn_scene *scene, size_t index) {
    gn_error error;
    gn_light_def def;
    assert_ok(gn_light_get(scene, gn_light_at(scene, index), &def, &error));
    return def;
}

gn_receiver_def receiver_at(const gn_scene *scene, size_t index) {
    gn_error error;
    gn_receiver_def def;
    assert_ok(gn_receiver_get(scene, gn_receiver_at(scene, index), &def, &error));
    return def;
}

gn_box bounds_at(gn_scene *scene, size_t index) {
    gn_error error;
    gn_object_state measured;
    assert_ok(gn_object_measure(scene, gn_object_at(scene, index), &measured, &error));
    return measured.bounds;
}
