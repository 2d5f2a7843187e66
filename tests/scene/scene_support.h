/* What the scene tests share. Each helper fails the test if the call behind it fails. */
#ifndef TESTS_SCENE_SUPPORT_H
#define TESTS_SCENE_SUPPORT_H

#include "support/support.h"

#include "scene/snapshot.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define RUN_IN_SCRATCH(tests)                                                                      \
    cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder)

/* The call must fail, with the gn_error called `error` holding this status and text. */
#define assert_refused(call, want_status, part)                                                    \
    do {                                                                                           \
        if (call) FAIL("%s was accepted", #call);                                                  \
        assert_contains(error.message, part);                                                      \
        assert_int_equal(error.status, want_status);                                               \
    } while (0)

#define assert_at(got, x, y, z) assert_near(v3_length(v3_sub(got, v3(x, y, z))), 0, 1e-6)

gn_scene *empty_scene(void);
gn_scene *load(const char *path);

/* Writes scene.json, with ' turned into " to spare the escapes. */
void write_scene(const char *text);
gn_scene *load_text(const char *text);

/* To be freed. */
char *read_text(const char *path);

/* An OBJ of a box. */
void write_box(const char *path, gn_vec3 low, gn_vec3 high);

/* A glTF of the triangle (0,0,0) (1,0,0) (0,1,0). Its clip 0, "Slide", moves it by (8, -2, 0) in
   2 s, and its clip 1, "Rise", by (0, 4, 0). */
void write_animated(const char *path);

gn_snapshot snapshot_of(gn_scene *scene);
gn_object_def object_at(const gn_scene *scene, size_t index);
gn_light_def light_at(const gn_scene *scene, size_t index);
gn_receiver_def receiver_at(const gn_scene *scene, size_t index);
gn_box bounds_at(gn_scene *scene, size_t index);

#endif
