/* Writing PNG files with stb, and zlib in place of stb's own slower, looser compressor. */
#include "base/error.h"
#include "platform/file.h"

#include <stdlib.h>
#include <zlib.h>

static unsigned char *deflate_rows(unsigned char *rows, int size, int *packed_size, int quality) {
    enum { LEVEL = 5 }; /* higher levels take twice as long to save a few percent */
    (void)quality;
    uLongf room = compressBound((uLong)size);
    unsigned char *packed = malloc(room);
    if (packed && compress2(packed, &room, rows, (uLong)size, LEVEL) == Z_OK) {
        *packed_size = (int)room;
        return packed;
    }
    free(packed);
    return NULL;
}

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBIW_ZLIB_COMPRESS deflate_rows
#define STBIW_CRC32(bytes, size) ((unsigned)crc32(0, bytes, (uInt)(size)))
#include <stb/stb_image_write.h>

bool gn_write_png(const char *path, const uint8_t *rgba, int width, int height, gn_error *error) {
    if (!path || !rgba)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "%s is NULL", path ? "rgba" : "path");
    if (width < 1 || height < 1)
        return GN_FAIL(error, GN_ERROR_ARGUMENT, "width and height must be at least 1");
    if (width > GN_MAX_IMAGE_SIDE || height > GN_MAX_IMAGE_SIDE ||
        width * height > GN_MAX_IMAGE_PIXELS)
        return GN_FAIL(error, GN_ERROR_LIMIT,
                       "%s: %dx%d is past the limit of %d pixels a side and %d in all", path, width,
                       height, GN_MAX_IMAGE_SIDE, GN_MAX_IMAGE_PIXELS);
    int size;
    unsigned char *png = stbi_write_png_to_mem(rgba, 4 * width, width, height, 4, &size);
    if (!png) return gn_out_of_memory(error);
    bool ok = gn_file_write(path, png, (size_t)size, error);
    free(png);
    return ok;
}
