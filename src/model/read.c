/* Tells what a file is, by its content and then by its name, and has the right reader read it. */
#include "model/formats/formats.h"

#include "base/text.h"

#include <string.h>

typedef bool (*format_reader)(gn_reader *reader);

static const struct {
    const char *extension;
    format_reader read;
} formats[] = {{"gltf", gn_read_gltf}, {"glb", gn_read_gltf}, {"vrm", gn_read_gltf},
               {"obj", gn_read_obj},   {"stl", gn_read_stl},  {"ply", gn_read_ply},
               {"3mf", gn_read_3mf}};

static format_reader choose_reader(const gn_reader *reader) {
    gn_scanner text = gn_scan(reader->bytes.data, reader->bytes.size);
    bool is_stl = gn_text_equal_ignoring_case(gn_path_extension(reader->path), "stl");
    /* A binary STL file may begin with anything. */
    if (!is_stl && strncmp(text.at, "glTF", 4) == 0) return gn_read_gltf;
    if (!is_stl && gn_scan_keyword(&text, "ply")) return gn_read_ply;
    for (size_t i = 0; i < GN_COUNT_OF(formats); i++)
        if (gn_text_equal_ignoring_case(gn_path_extension(reader->path), formats[i].extension))
            return formats[i].read;
    return gn_scan_keyword(&text, "solid") ? gn_read_stl : gn_read_with_assimp;
}

/* Downloads go wrong in a few well-known ways. */
static bool check_is_model(gn_reader *reader) {
    gn_scanner text = gn_scan(reader->bytes.data, reader->bytes.size);
    if (!reader->bytes.size) return GN_BROKEN(reader, "the file is empty");
    if (strncmp(text.at, "\xef\xbb\xbf", 3) == 0) text.at += 3;
    gn_scan_space(&text);
    if (gn_scan_prefix(&text, "version https://git-lfs"))
        return GN_BROKEN(reader, "this is a Git LFS pointer, not the model; "
                                 "fetch the model with \"git lfs pull\"");
    if (gn_scan_prefix(&text, "<!doctype html") || gn_scan_prefix(&text, "<html"))
        return GN_BROKEN(reader, "this is a web page, not a model; download the raw file");
    return true;
}

static bool read_format(gn_reader *reader) {
    char *path = gn_duplicate_string(reader->path);
    if (!path || !GN_PUSH(reader->model->files, path)) {
        free(path);
        return gn_out_of_memory(reader->error);
    }
    return gn_reader_progress(reader, 0, 1) && check_is_model(reader) &&
           choose_reader(reader)(reader);
}

gn_model *gn_model_parse(const char *path, gn_bytes bytes, const gn_load_def *load,
                         gn_error *error) {
    gn_error failure = {0};
    gn_reader reader = {.path = path,
                        .bytes = bytes,
                        .load = load,
                        .error = &failure,
                        .model = gn_model_new(&failure),
                        .crease = GN_CREASE_SMOOTH,
                        .allowance = GN_UNPACKED_ALLOWANCE + GN_UNPACKED_RATIO * bytes.size};
    bool read = reader.model && read_format(&reader);
    free(reader.bytes.data);
    gn_dictionary_free(&reader.images);
    gn_dictionary_free(&reader.files);
    if (read && gn_model_finish(reader.model, reader.crease, load, &failure)) return reader.model;
    gn_model_release(reader.model);
    gn_set_error(error, failure.status, "%s: %s", path, failure.message);
    return NULL;
}

gn_model *gn_model_read(const char *path, const gn_load_def *load, gn_error *error) {
    gn_bytes bytes;
    if (!gn_file_read(path, GN_MAX_MODEL_FILE, &bytes, error)) return NULL;
    return gn_model_parse(path, bytes, load, error);
}
