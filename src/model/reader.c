/* Services for the readers: warnings, the limit on unpacking, and the files beside a model. */
#include "model/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_WARNINGS = 20, MOST_FILES = 10000 };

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
    return true;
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
    return true;
}

void *gn_reader_allocate(gn_reader *reader, size_t count, size_t item_size) {
    if (!gn_reader_claim(reader, count, item_size)) return NULL;
    void *room = gn_allocate(count, item_size ? item_size : 1);
    if (!room) gn_out_of_memory(reader->error);
    return room;
}

bool gn_reader_find_file(gn_reader *reader, const char *owner, const char *reference,
                         size_t *file) {
    gn_model *model = reader->model;
    if (model->files.count >= MOST_FILES)
        return GN_FAIL(reader->error, GN_ERROR_LIMIT, "it names more than the limit of %d files",
                       MOST_FILES);
    char *path = gn_path_resolve(owner, reference);
    if (!path) return gn_out_of_memory(reader->error);
    for (*file = 0; *file < model->files.count; ++*file)
        if (strcmp(model->files.items[*file], path) == 0) break;
    bool known = *file < model->files.count;
    if (!known && GN_PUSH(model->files, path)) return true;
    free(path);
    return known || gn_out_of_memory(reader->error);
}

bool gn_reader_read_file(gn_reader *reader, size_t file, gn_bytes *out) {
    if (!gn_file_read(reader->model->files.items[file], GN_MAX_MODEL_FILE, out, reader->error))
        return false;
    reader->allowance += GN_UNPACKED_RATIO * out->size;
    return true;
}
