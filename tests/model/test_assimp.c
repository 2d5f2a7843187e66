/* What survives the trip through Assimp, on Collada and OFF files. */
#include "model/samples.h"

#include "platform/file.h"

#define SOURCE(id, kind, count, values, items, stride, params)                                     \
    "<source id='" id "'><" kind "_array id='" id "s' count='" #count "'>\n " values " </" kind    \
    "_array>"                                                                                      \
    "<technique_common><accessor source='#" id "s' count='" #items "' stride='" #stride            \
    "'>" params "</accessor></technique_common></source>"
#define PARAM(name, type) "<param name='" name "' type='" type "'/>"
#define IDENTITY "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"

static const char *const collada[] = {
    "<?xml version='1.0'?><COLLADA version='1.4.1'><asset><up_axis>Y_UP</up_axis></asset>"
    "<library_images><image "
    "id='image'><init_from>D:\\work\\Paint.png</init_from></image></library_images>"
    "<library_effects><effect id='effect'><profile_COMMON><technique sid='t'><phong>"
    "<emission><color>  0 0.5 0 1 </color></emission><diffuse><texture texture='image' "
    "texcoord='uv'/></diffuse>"
    "</phong></technique></profile_COMMON></effect></library_effects>"
    "<library_materials><material id='paint'><instance_effect "
    "url='#effect'/></material></library_materials>",

    "<library_geometries><geometry id='shape'><mesh>" SOURCE(
        "point", "float", 12, "0 0 0 2 0 0 .5 .5 0 0 2 0", 4, 3,
        PARAM("X", "float") PARAM("Y", "float") PARAM("Z", "float"))
        SOURCE("uv", "float", 8, "0 0 1 .25 0 0 0 0", 4, 2,
               PARAM("S", "float")
                   PARAM("T", "float")) "<vertices id='vertices'><input semantic='POSITION' "
                                        "source='#point'/></vertices>"
                                        "<polylist count='1' material='m'><input semantic='VERTEX' "
                                        "source='#vertices' offset='0'/>"
                                        "<input semantic='TEXCOORD' source='#uv' offset='0' "
                                        "set='0'/><vcount>4</vcount><p>1 2 3 0</p></polylist>"
                                        "</mesh></geometry></library_geometries>",

    "<library_controllers><controller id='skin'><skin source='#shape'>" SOURCE(
        "joint", "Name", 1, "bone", 1, 1, PARAM("JOINT", "name"))
        SOURCE("bind", "float", 16, IDENTITY, 1, 16, PARAM("TRANSFORM", "float4x4"))
            SOURCE("weight", "float", 1, "1", 1, 1,
                   PARAM("WEIGHT",
                         "float")) "<joints><input semantic='JOINT' source='#joint'/><input "
                                   "semantic='INV_BIND_MATRIX' source='#bind'/></joints>"
                                   "<vertex_weights count='4'><input semantic='JOINT' "
                                   "source='#joint' offset='0'/>"
                                   "<input semantic='WEIGHT' source='#weight' "
                                   "offset='1'/><vcount>0 1 0 0</vcount><v>0 0</v></vertex_weights>"
                                   "</skin></controller></library_controllers>",

    "<library_animations><animation id='slide'>" SOURCE("time", "float", 2, "0 2", 2, 1,
                                                        PARAM("TIME", "float"))
        SOURCE(
            "place", "float", 32, IDENTITY " 1 0 0 6 0 1 0 0 0 0 1 0 0 0 0 1", 2, 16,
            PARAM("TRANSFORM",
                  "float4x4")) "<sampler id='keys'><input semantic='INPUT' source='#time'/><input "
                               "semantic='OUTPUT' source='#place'/></sampler>"
                               "<channel source='#keys' "
                               "target='bone/matrix'/></animation></library_animations>",

    "<library_visual_scenes><visual_scene id='scene'><node id='bone' sid='bone' name='bone' "
    "type='JOINT'>"
    "<matrix sid='matrix'>" IDENTITY
    "</matrix></node><node id='body'><instance_controller url='#skin'>"
    "<skeleton>#bone</skeleton><bind_material><technique_common><instance_material symbol='m' "
    "target='#paint'/>"
    "</technique_common></bind_material></instance_controller></node></visual_scene></"
    "library_visual_scenes>"
    "<scene><instance_visual_scene url='#scene'/></scene></COLLADA>"};

static void collada_keeps_its_faces_material_skin_and_clip(void **state) {
    (void)state;
    write_texels("paint.png", 1, 1, (uint8_t[]){1, 2, 3, 255});
    blob text = {0};
    for (size_t i = 0; i < GN_COUNT_OF(collada); i++) put_text(&text, "%s", collada[i]);
    gn_model *model = load_text("a.dae", text.items);
    free(text.items);

    const gn_mesh *mesh = model->meshes.items;
    const gn_material *material = &model->materials.items[mesh->material];
    assert_near(measure(model, -1, 0).area, 1, 1e-6);
    assert_near(mesh->uvs[0][2 * vertex_at(mesh, 2, 0, 0) + 1], 0.75, 0);
    assert_int_equal(material->maps[GN_MAP_BASE_COLOR].image, 0);
    assert_point(v3_load(material->emissive), 0, 0.21404, 0);
    assert_near(gn_model_clip_info(model, 0).seconds, 2, 1e-6);
    assert_point(measure(model, 0, 1).bounds.min, 0, 0, 0);
    assert_point(measure(model, 0, 1).bounds.max, 5, 2, 0);
    gn_model_release(model);
}

static void a_skin_keeps_its_own_bind_shape(void **state) {
    (void)state;
    blob text = {0};
    for (size_t i = 0; i < GN_COUNT_OF(collada); i++) {
        const char *sources = i == 2 ? strstr(collada[i], "<source") : collada[i];
        put(&text, collada[i], (size_t)(sources - collada[i]));
        put_text(&text, "%s%s",
                 i == 2 ? "<bind_shape_matrix>1 0 0 7 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>"
                        : "",
                 sources);
    }
    gn_model *model = load_text("a.dae", text.items);
    free(text.items);
    assert_near(measure(model, -1, 0).bounds.max.x, 9, 1e-6);
    gn_model_release(model);
}

static void text_is_mended_before_assimp_sees_it(void **state) {
    (void)state;
    gn_model *model = load_text("a.off", "\xef\xbb\xbfOFF\r3 1 0\r0 0 0\r2 0 0\r0 1 0\r3 0 1 2\r");
    assert_point(measure(model, -1, 0).facing, 0, 0, 1);
    gn_model_release(model);
}

static void text_fbx_may_be_saved_as_utf16(void **state) {
    (void)state;
    gn_bytes plain;
    gn_error error;
    assert_ok(gn_file_read(TEST_MODELS "/FBX/embedded_ascii/box.FBX", 1 << 24, &plain, &error));
    blob wide = {0};
    PUT(&wide, uint16_t, 0xfeff);
    for (size_t i = 0; i < plain.size; i++) PUT(&wide, uint16_t, (uint8_t)plain.data[i]);
    gn_model *model = load_bytes("a.fbx", wide.items, wide.count);
    assert_int_equal(model->triangle_count, 12);
    assert_int_equal(model->images.count, 1);
    gn_model_release(model);
    free(plain.data);
    free(wide.items);
}

static void what_assimp_cannot_read_is_refused(void **state) {
    (void)state;
    expect_text_refused("notes.docx", "\1\2\3", "not a model in a known format");
    expect_text_refused("a.dae", "<COLLADA><asset>", "Assimp");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collada_keeps_its_faces_material_skin_and_clip),
        cmocka_unit_test(a_skin_keeps_its_own_bind_shape),
        cmocka_unit_test(text_is_mended_before_assimp_sees_it),
        cmocka_unit_test(text_fbx_may_be_saved_as_utf16),
        cmocka_unit_test(what_assimp_cannot_read_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
