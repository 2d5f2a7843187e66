/* Fuzzes the glTF reader. So that the JSON can change its length, an input may also be JSON, a zero
   byte and a buffer, which are packed as GLB. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *gap = size && *data == '{' ? memchr(data, 0, size) : NULL;
    if (!gap) return try_model("model.gltf", data, size);
    blob glb = make_glb((const char *)data, gap + 1, size - (size_t)(gap + 1 - data));
    try_model("model.glb", glb.items, glb.count);
    free(glb.items);
    return 0;
}
