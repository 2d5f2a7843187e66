/* The rarer image formats, through stb_image. It is not hardened against broken files, so it runs
   in a child process. */
#include "model/images/decode.h"

#include "base/error.h"
#include "platform/isolate.h"

#include <limits.h>
#include <string.h>

#define STB_IMAGE_STATIC
#define STBI_NO_JPEG
#define STBI_NO_PNG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#endif
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb/stb_image.h>

enum { SECONDS = 5, MEGABYTES = 600 };

typedef struct encoded {
    const uint8_t *data;
    int size;
} encoded;

/* The result is the pixels, and then the width and the height. */
static bool decode(void *context, gn_bytes *result, gn_error *error) {
    const encoded *file = context;
    int sides[2], channels;
    gn_image room;
    if (!stbi_info_from_memory(file->data, file->size, &sides[0], &sides[1], &channels))
        return GN_FAIL(error, GN_ERROR_FORMAT,
                       "it is not a PNG, JPEG, WebP, TGA, BMP, GIF, PSD, PNM or HDR image");
    if (!gn_image_allocate(&room, (size_t)sides[0], (size_t)llabs(sides[1]), error)) return false;
    free(room.pixels);
    void *pixels =
        stbi_load_from_memory(file->data, file->size, &sides[0], &sides[1], &channels, 4);
    size_t size = 4 * (size_t)sides[0] * (size_t)sides[1];
    *result = (gn_bytes){pixels ? realloc(pixels, size + sizeof sides) : NULL, size + sizeof sides};
    if (!result->data) return GN_FAIL(error, GN_ERROR_FORMAT, "the image is broken");
    memcpy(result->data + size, sides, sizeof sides);
    return true;
}

bool gn_decode_with_stb(const uint8_t *data, size_t size, gn_image *image, gn_error *error) {
    encoded file = {data, size < INT_MAX ? (int)size : INT_MAX};
    gn_isolated_job job = {"the image decoder", decode, &file, SECONDS, (size_t)MEGABYTES << 20, 0};
    gn_bytes result;
    if (!gn_isolate(&job, NULL, &result, error)) return false;
    int sides[2] = {0};
    if (result.size >= sizeof sides)
        memcpy(sides, result.data + result.size - sizeof sides, sizeof sides);
    *image = (gn_image){sides[0], sides[1], (uint8_t *)result.data};
    return (sides[0] > 0 && sides[1] > 0 && 4 * gn_image_texels(image) < result.size) ||
           GN_FAIL(error, GN_ERROR_FORMAT, "the image is broken");
}
