/* Fuzzes the MTL reader, through an OBJ file that uses each material that the input defines. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    write_afresh("model.mtl", data, size);
    if (!gn_file_exists("b.png")) {
        write_texels("a.png", 2, 1, (uint8_t[]){9, 9, 255, 0, 0, 200, 255, 255});
        write_texels("b.png", 1, 3, (uint8_t[]){0, 0, 0, 255, 99, 99, 99, 255, 255, 255, 255, 255});
    }
    blob obj = {0};
    put_text(&obj, "mtllib model.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n");
    for (size_t at = 0; at + 6 < size; at++) {
        if (memcmp(data + at, "newmtl", 6) != 0) continue;
        put_text(&obj, "usemtl");
        for (at += 6; at < size && data[at] != '\n'; at++) put(&obj, data + at, 1);
        put_text(&obj, "\nf 1/1 2/1 3/1\n");
    }
    try_model("model.obj", obj.items, obj.count);
    free(obj.items);
    return 0;
}
