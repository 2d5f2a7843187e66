/* Fuzzes the STL reader. */
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return try_model("model.stl", data, size);
}
