/* Fuzzes the scene-file reader. A scene that loads must save, and load again. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    write_afresh("scene.json", data, size);
    if (!gn_file_exists("model.obj"))
        write_text("model.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    gn_error error;
    gn_scene *scene = gn_scene_load("scene.json", NULL, &error);
    if (!scene) return 0;
    remove("saved.json");
    assert_ok(gn_scene_save(scene, "saved.json", &error));
    gn_scene_destroy(scene);
    assert_ok(scene = gn_scene_load("saved.json", NULL, &error));
    gn_scene_destroy(scene);
    return 0;
}
