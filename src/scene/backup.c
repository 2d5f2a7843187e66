/* Backups of commented scene files. None is ever overwritten. */
#include "scene/backup.h"

#include "base/text.h"
#include "scene/sources.h"

#include <stdio.h>
#include <string.h>

static bool find_comments(const gn_bytes *file, bool *found, gn_error *error) {
    gn_bytes text = {gn_duplicate(file->data, file->size + 1), file->size};
    bool ok = text.data ? gn_text_decode(&text, error) : gn_out_of_memory(error);
    if (ok) *found = gn_json_look_over(text.data, text.size).has_comments;
    free(text.data);
    return ok;
}

static bool holds(const char *path, const gn_bytes *content) {
    gn_bytes file;
    if (!gn_file_read(path, content->size, &file, NULL)) return false;
    bool same = file.size == content->size && !memcmp(file.data, content->data, file.size);
    free(file.data);
    return same;
}

static bool write_backup(const char *path, const gn_bytes *content, gn_error *error) {
    size_t room = strlen(path) + 32;
    char *name = malloc(room);
    if (!name) return gn_out_of_memory(error);
    snprintf(name, room, "%s.bak", path);
    for (size_t n = 2; gn_path_taken(name) && !holds(name, content); n++)
        snprintf(name, room, "%s.%zu.bak", path, n);
    bool ok = gn_path_taken(name) || gn_file_write(name, content->data, content->size, error);
    free(name);
    return ok;
}

bool gn_back_up_comments(const char *path, gn_error *error) {
    if (gn_path_is_stream(path) || !gn_file_exists(path)) return true;
    gn_bytes file;
    if (!gn_file_read(path, GN_MAX_SCENE_BYTES, &file, error)) return false;
    bool commented = false;
    bool ok =
        find_comments(&file, &commented, error) && (!commented || write_backup(path, &file, error));
    free(file.data);
    return ok;
}
