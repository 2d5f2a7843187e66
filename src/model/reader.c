/* Services for the readers: warnings, the limit on unpacking, and the files beside a model. */
#include "model/reader.h"

#include "model/formats/uri.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_WARNINGS = 20, MOST_FILES = 10000, MOST_MATERIALS = 100000 };

void gn_reader_warn(gn_reader *reader, const char *format, ...) {
    if (++reader->warning_count > MOST_WARNINGS) {
        if (reader->warning_count == MOST_WARNINGS + 1)
            gn_warn(reader->load, "%s: further warnings are left out", reader->path);
        return;
    }
    char text[sizeof reader->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    gn_warn(reader->load, "%s: %s", reader->path, text);
}

bool gn_reader_forgive(gn_reader *reader, const char *consequence) {
    gn_status status = reader->error->status;
    if (status == GN_ERROR_MEMORY || status == GN_ERROR_CANCELLED) return false;
    gn_reader_warn(reader, "%s; %s", reader->error->message, consequence);
    reader->error->status = GN_OK;
    return true;
}

bool gn_reader_expected(gn_reader *reader, gn_scanner *text, const char *what) {
    gn_word word = gn_scan_word(text);
    if (word.length) return GN_BROKEN(reader, "expected %s, not \"%.*s\"", what, GN_QUOTE(word));
    return GN_BROKEN(reader, "expected %s, but the %s", what,
                     text->at < text->end ? "line ends" : "file is cut short");
}

void gn_reader_drop_file(gn_reader *reader) {
    free(reader->bytes.data);
    reader->bytes = (gn_bytes){0};
}

bool gn_reader_check_material_count(gn_reader *reader, size_t count) {
    return count <= MOST_MATERIALS ||
           GN_FAIL(reader->error, GN_ERROR_LIMIT, "more than the limit of %d materials",
                   MOST_MATERIALS);
}

bool gn_reader_add_material(gn_reader *reader, gn_material material) {
    if (!gn_reader_check_material_count(reader, reader->model->materials.count + 1)) return false;
    return GN_PUSH(reader->model->materials, material) || gn_out_of_memory(reader->error);
}

bool gn_reader_progress(gn_reader *reader, size_t done, size_t total) {
    double fraction = done < total ? (double)done / (double)total : 1;
    return gn_progress(reader->load, "reading the model", fraction, reader->error);
}

bool gn_reader_claim(gn_reader *reader, size_t count, size_t item_size) {
    if (item_size && count > reader->allowance / item_size)
        return GN_FAIL(reader->error, GN_ERROR_LIMIT,
                       "it unpacks to more than the limit of %zu MB plus %d times its size",
                       GN_UNPACKED_ALLOWANCE >> 20, GN_UNPACKED_RATIO);
    reader->allowance -= count * item_size;
    reader->claimed += count * item_size;
    return true;
}

size_t gn_reader_hold_back(gn_reader *reader, size_t stream_size) {
    size_t earned = GN_UNPACKED_ALLOWANCE + GN_UNPACKED_RATIO * stream_size;
    size_t held = reader->allowance > earned ? reader->allowance - earned : 0;
    reader->allowance -= held;
    return held;
}

void *gn_reader_allocate(gn_reader *reader, size_t count, size_t item_size) {
    if (!gn_reader_claim(reader, count, item_size)) return NULL;
    void *room = gn_allocate(count, item_size ? item_size : 1);
    if (!room) gn_out_of_memory(reader->error);
    return room;
}

/* Turns U+0080 to U+00FF back into the single bytes that a legacy code page has for them. */
static void narrow_to_bytes(const char *text, char *out) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        bool wide = (*at == 0xc2 || *at == 0xc3) && (at[1] & 0xc0) == 0x80;
        *out++ = (char)(wide ? (*at & 3) << 6 | (at[1] & 0x3f) : *at);
        at += wide;
    }
    *out = 0;
}

/* A name may have been written as a URL, or may still be in its code page on the disk. NULL if
   memory runs out. */
static char *resolve_in_any_spelling(const char *owner, const char *reference) {
    void (*const respellings[])(const char *, char *) = {gn_uri_unescape, narrow_to_bytes};
    char *path = gn_path_resolve(owner, reference), name[1024];
    if (strlen(reference) >= sizeof name) return path;
    for (size_t i = 0; path && i < GN_COUNT_OF(respellings) && !gn_file_exists(path); i++) {
        respellings[i](reference, name);
        if (strcmp(name, reference) == 0) continue;
        char *other = gn_path_resolve(owner, name);
        bool missing = other && !gn_file_exists(other);
        free(missing ? other : path);
        if (!missing) path = other;
    }
    return path;
}

static bool list_file(gn_reader *reader, const char *owner, const char *reference, int *file) {
    gn_model *model = reader->model;
    if (reader->files.count > MOST_FILES)
        return GN_FAIL(reader->error, GN_ERROR_LIMIT, "it names more than the limit of %d files",
                       MOST_FILES);
    char *path = resolve_in_any_spelling(owner, reference);
    if (!path) return gn_out_of_memory(reader->error);
    size_t at = 0;
    while (at < model->files.count && strcmp(model->files.items[at], path) != 0) at++;
    *file = (int)at;
    bool known = at < model->files.count;
    if (!known && GN_PUSH(model->files, path)) return true;
    free(path);
    return known || gn_out_of_memory(reader->error);
}

bool gn_reader_find_file(gn_reader *reader, const char *owner, const char *reference,
                         size_t *file) {
    if (gn_uri_is_remote(reference))
        return GN_FAIL(reader->error, GN_ERROR_FILE, "%s is on a network, and is never fetched",
                       reference);
    /* Searching for a file is slow, and a library may name one thousands of times. */
    char *key = gn_path_join(owner, reference);
    int *known = key ? gn_dictionary_at(&reader->files, key) : NULL;
    free(key);
    if (!known) return gn_out_of_memory(reader->error);
    if (*known == GN_NEW_NAME && !list_file(reader, owner, reference, known)) return false;
    *file = (size_t)*known;
    return true;
}

bool gn_reader_read_file(gn_reader *reader, size_t file, gn_bytes *out) {
    if (!gn_file_read(reader->model->files.items[file], GN_MAX_MODEL_FILE, out, reader->error))
        return false;
    reader->size_read += out->size;
    reader->allowance += GN_UNPACKED_RATIO * out->size;
    return true;
}
