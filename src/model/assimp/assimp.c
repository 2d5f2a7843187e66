/* Every other format, through Assimp. It crashes or hangs on some files, so it runs in a child
   process, and it opens files only through us. */
#include "model/formats/formats.h"

#include "base/text.h"
#include "model/assimp/import.h"
#include "model/formats/binary.h"
#include "model/images/decode.h"
#include "platform/isolate.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <string.h>

/* The child's limits, which grow with the file. */
enum { SECONDS = 6, SECONDS_PER_MB = 1, MEGABYTES = 320, MEGABYTES_PER_MB = 60 };
enum { HOLLOW_MEGABYTES = 192, HOLLOW_MEGABYTES_PER_MB = 2 };
enum { SIZES_PER_MORPH_TARGET = 2, MOST_MORPH_TARGETS = 500 };

/* Formats that are always text, and that Assimp reads only as clean UTF-8. */
static const char *const text_formats[] = {"ac",  "ase",  "dae", "x3d", "md5mesh", "nff",
                                           "off", "ogex", "raw", "smd", "wrl"};

/* Formats with Z up that Assimp does not turn. */
static const char *const z_up_formats[] = {"amf", "blend", "cob", "ogex", "smd"};

typedef struct assimp_job {
    gn_reader *reader;
    gn_import import;
    const struct aiScene *(*read)(const char *, unsigned, struct aiFileIO *,
                                  const struct aiPropertyStore *);
    const char *(*describe_error)(void);
    aiBool (*knows_extension)(const char *);
    struct aiPropertyStore *(*make_settings)(void);
    void (*set_integer)(struct aiPropertyStore *, const char *, int);
} assimp_job;

typedef struct open_file {
    struct aiFile file;
    gn_bytes bytes;
    size_t at;
    bool borrowed;
} open_file;

static size_t read_bytes(struct aiFile *file, char *into, size_t size, size_t count) {
    open_file *open = (open_file *)file;
    if (!size) return 0;
    size_t left = (open->bytes.size - open->at) / size;
    if (count > left) count = left;
    memcpy(into, open->bytes.data + open->at, count * size);
    open->at += count * size;
    return count;
}

static size_t tell(struct aiFile *file) {
    return ((open_file *)file)->at;
}

static size_t size_of(struct aiFile *file) {
    return ((open_file *)file)->bytes.size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    open_file *open = (open_file *)file;
    offset += origin == aiOrigin_CUR ? open->at : origin == aiOrigin_END ? open->bytes.size : 0;
    if (offset > open->bytes.size) return aiReturn_FAILURE;
    open->at = offset;
    return aiReturn_SUCCESS;
}

/* Assimp puts the model's folder before the names that it finds inside. */
static bool read_neighbour(assimp_job *job, const char *name, gn_bytes *out) {
    const char *owner = job->reader->path;
    size_t folder = (size_t)(gn_path_name(owner) - owner);
    char *path = gn_path_resolve(owner, strncmp(name, owner, folder) == 0 ? name + folder : name);
    if (path && gn_file_read(path, GN_MAX_MODEL_FILE, out, NULL) &&
        GN_PUSH(job->import.files, path))
        return true;
    free(path);
    return false;
}

static struct aiFile *open_by_name(struct aiFileIO *io, const char *name, const char *mode) {
    assimp_job *job = (assimp_job *)(void *)io->UserData;
    open_file open = {
        {.ReadProc = read_bytes, .TellProc = tell, .FileSizeProc = size_of, .SeekProc = seek},
        job->reader->bytes,
        .borrowed = strcmp(name, job->reader->path) == 0};
    if (*mode != 'r' || (!open.borrowed && !read_neighbour(job, name, &open.bytes))) return NULL;
    return gn_duplicate(&open, sizeof open);
}

static void close_file(struct aiFileIO *io, struct aiFile *file) {
    (void)io;
    open_file *open = (open_file *)file;
    if (!open->borrowed) free(open->bytes.data);
    free(open);
}

static const char unknown_format[] =
    "this is not a model in a known format, such as glTF, OBJ, STL, PLY, 3MF, FBX, Collada or 3DS";

static bool explain(const char *cause, gn_error *error) {
    if (strstr(cause, "No suitable reader"))
        return GN_FAIL(error, GN_ERROR_FORMAT, "%s", unknown_format);
    if (strstr(cause, "bad_alloc"))
        return GN_FAIL(error, GN_ERROR_LIMIT,
                       "it claims more memory than the limit for a file of its size");
    return GN_FAIL(error, GN_ERROR_FORMAT, "Assimp cannot read it: %.*s",
                   (int)strcspn(cause, "\r\n"), cause);
}

static bool run_in_child(void *context, gn_error *error) {
    assimp_job *job = context;
    struct aiPropertyStore *settings = job->make_settings();
    job->set_integer(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    const char *extension = gn_path_extension(job->reader->path);
    if (gn_text_equal_ignoring_case(extension, "fbx") &&
        !gn_mend_fbx(&job->import, job->reader->bytes))
        return explain("bad_alloc", error);
    struct aiFileIO io = {open_by_name, close_file, (char *)job};
    const struct aiScene *scene = job->read(job->reader->path, 0, &io, settings);
    if (!scene && gn_text_equal_ignoring_case(extension, "blend")) {
        explain(job->describe_error(), error);
        gn_prefix_error(error, "only older .blend files open, so export this one as glTF");
        return false;
    }
    if (!scene) return explain(job->describe_error(), error);
    if (gn_import_scene(&job->import, scene, error) && gn_model_check(job->import.model, error))
        return true;
    return error->status == GN_ERROR_MEMORY ? explain("bad_alloc", error) : false;
}

static bool pack_in_child(void *context, gn_bytes *result) {
    return gn_import_pack(&((assimp_job *)context)->import, result);
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

/* FBX stores only the vertices that a morph target moves, and Assimp copies the mesh for each. */
static size_t count_fbx_morph_targets(gn_bytes file) {
    static const char mark[] = "BlendShapeChannel";
    size_t count = 0;
    for (const char *at = file.data, *end = at + file.size;
         (at = memchr(at, *mark, (size_t)(end - at))); at++)
        count += strncmp(at, mark, sizeof mark - 1) == 0;
    return count < MOST_MORPH_TARGETS ? count : MOST_MORPH_TARGETS;
}

static bool import_in_child(assimp_job *job, gn_bytes *packed) {
    gn_reader *reader = job->reader;
    size_t megabytes = reader->bytes.size >> 20;
    gn_watch_limits limits = {larger(MEGABYTES, MEGABYTES_PER_MB * megabytes) << 20,
                              larger(HOLLOW_MEGABYTES, HOLLOW_MEGABYTES_PER_MB * megabytes) << 20,
                              SECONDS};
    limits.memory +=
        SIZES_PER_MORPH_TARGET * count_fbx_morph_targets(reader->bytes) * reader->bytes.size;
    unsigned seconds = (unsigned)(SECONDS + SECONDS_PER_MB * megabytes);
    gn_isolated_job isolated = {"Assimp", run_in_child, pack_in_child, job, seconds, limits};
    return gn_model_add_rig(reader->model, reader->error) &&
           gn_isolate(&isolated, reader->load, packed, reader->error);
}

/* The parent loads the library, because a child of a process with threads cannot safely do so. */
static bool load_assimp(assimp_job *job, gn_error *error) {
    void *library = gn_library_load(GN_ASSIMP_LIBRARY, error);
    if (library && gn_library_find(library, "aiImportFileExWithProperties", &job->read, error) &&
        gn_library_find(library, "aiIsExtensionSupported", &job->knows_extension, error) &&
        gn_library_find(library, "aiGetErrorString", &job->describe_error, error) &&
        gn_library_find(library, "aiCreatePropertyStore", &job->make_settings, error) &&
        gn_library_find(library, "aiSetImportPropertyInteger", &job->set_integer, error))
        return true;
    gn_prefix_error(error, "this format needs the Assimp library");
    return false;
}

static bool read_texture(gn_reader *reader, gn_import_texture *texture, int *image) {
    /* Blender begins a relative path with two slashes. */
    const char *name = texture->name + (strncmp(texture->name, "//", 2) == 0 ? 2 : 0);
    if (!texture->data) return gn_texture_read(reader, reader->path, name, image);
    if (!texture->width)
        return gn_texture_decode(reader, texture->data, texture->size, texture->name, image);
    gn_image pixels;
    *image = -1;
    if (!gn_image_allocate(&pixels, texture->width, texture->size / 4 / texture->width,
                           reader->error))
        return gn_reader_forgive(reader, "the texture is left out");
    memcpy(pixels.pixels, texture->data, 4 * gn_image_texels(&pixels));
    return gn_texture_add(reader, pixels, image);
}

static bool add_materials(gn_reader *reader, gn_import *import) {
    int *images = gn_allocate(import->textures.count, sizeof *images);
    bool added = images || gn_out_of_memory(reader->error);
    for (size_t i = 0; added && i < import->textures.count; i++)
        added = read_texture(reader, &import->textures.items[i], &images[i]);
    for (size_t i = 0; added && i < import->materials.count; i++) {
        gn_loose_material *loose = &import->materials.items[i];
        for (int kind = 0; kind < GN_LOOSE_MAPS; kind++) {
            gn_map *map = gn_loose_map_of(loose, kind);
            if (map->image >= 0) map->image = images[map->image];
        }
        /* In these formats a texture replaces the colour. */
        if (loose->material.maps[GN_MAP_BASE_COLOR].image >= 0)
            v3_store(v3(1, 1, 1), loose->material.base_color);
        gn_material material;
        added = gn_material_from_loose(reader, loose, &material) &&
                gn_reader_add_material(reader, material);
    }
    free(images);
    return added;
}

static bool list_files(gn_reader *reader, const gn_import *import) {
    for (size_t i = 0; i < import->files.count; i++) {
        size_t file;
        if (!gn_reader_find_file(reader, "", import->files.items[i], &file)) return false;
    }
    return true;
}

static bool has_extension(const char *path, const char *const *extensions, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (gn_text_equal_ignoring_case(gn_path_extension(path), extensions[i])) return true;
    return false;
}

/* FBX, DXF and others may be text or binary, and only text has this mark. */
static bool has_byte_order_mark(const char *data) {
    return strncmp(data, "\xef\xbb\xbf", 3) == 0 || strncmp(data, "\xff\xfe", 2) == 0 ||
           strncmp(data, "\xfe\xff", 2) == 0;
}

static bool mend_text(gn_reader *reader) {
    if (!has_byte_order_mark(reader->bytes.data) &&
        !has_extension(reader->path, text_formats, GN_COUNT_OF(text_formats)))
        return true;
    bool is_collada = gn_text_equal_ignoring_case(gn_path_extension(reader->path), "dae");
    return gn_text_decode(&reader->bytes, reader->error) &&
           (!is_collada || gn_mend_collada(&reader->bytes) || gn_out_of_memory(reader->error));
}

/* Each record of a binary FBX file begins with the place of its end, in 64 bits from version 7.5.
 */
static bool check_fbx_records(gn_reader *reader) {
    enum { VERSION_AT = 23, FIRST_RECORD = 27 };
    gn_bytes start = reader->bytes;
    bool wide = gn_load_u32(start.data + VERSION_AT) >= 7500;
    for (uint64_t at = FIRST_RECORD, end; at + 8 <= start.size; at = end) {
        end = gn_load_u32(start.data + at) |
              (wide ? (uint64_t)gn_load_u32(start.data + at + 4) << 32 : 0);
        if (end <= at) break;
        if (end > start.size + reader->unread)
            return GN_BROKEN(reader,
                             "the file is cut short: a record ends at byte %llu of only %zu",
                             (unsigned long long)end, start.size + reader->unread);
    }
    return true;
}

/* Assimp tells a format by the extension, or else by the first few bytes. */
bool gn_glance_with_assimp(gn_reader *reader) {
    if (strncmp(reader->bytes.data, "Kaydara FBX Binary", 18) == 0)
        return check_fbx_records(reader);
    assimp_job job = {reader, .import = {.model = reader->model}};
    if (!load_assimp(&job, reader->error)) return false;
    if (job.knows_extension(gn_path_extension(reader->path))) return true;
    gn_bytes packed = {0};
    bool imported = import_in_child(&job, &packed);
    free(packed.data);
    return imported || (reader->error->status != GN_ERROR_CANCELLED &&
                        strcmp(reader->error->message, unknown_format) != 0);
}

bool gn_read_with_assimp(gn_reader *reader) {
    if (has_extension(reader->path, z_up_formats, GN_COUNT_OF(z_up_formats)))
        reader->model->up = GN_UP_Z;
    if (!mend_text(reader)) return false;
    assimp_job job = {reader, .import = {.model = reader->model}};
    gn_bytes packed = {0};
    bool read = load_assimp(&job, reader->error) && import_in_child(&job, &packed);
    gn_reader_drop_file(reader);
    read = read && gn_import_unpack(&job.import, packed, reader->error);
    free(packed.data);
    read = read && gn_model_check(reader->model, reader->error) &&
           list_files(reader, &job.import) && add_materials(reader, &job.import);
    gn_import_free(&job.import);
    return read;
}
