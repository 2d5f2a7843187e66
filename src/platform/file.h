/* Files and paths. Errors name the file. Returned strings are the caller's to free, and are NULL if
   memory runs out. */
#ifndef GN_PLATFORM_FILE_H
#define GN_PLATFORM_FILE_H

#include "gnomon.h"

/* `data` is followed by a zero byte that `size` does not count. Free it with free(). */
typedef struct gn_bytes {
    char *data;
    size_t size;
} gn_bytes;

/* Refuses, without reading it, a file over `limit` bytes and anything but a regular file. */
bool gn_file_read(const char *path, size_t limit, gn_bytes *out, gn_error *error);

/* Replaces the file whole or not at all. */
bool gn_file_write(const char *path, const void *data, size_t size, gn_error *error);

/* A number that changes when the file is written or replaced; 0 if there is no such file. */
uint64_t gn_file_stamp(const char *path);

bool gn_folder_exists(const char *path);

/* Makes the folder and its parents. */
bool gn_folder_create(const char *path, gn_error *error);

/* The part after the last slash or backslash. Points into `path`. */
const char *gn_path_name(const char *path);

/* The part after the name's last dot, or "". Points into `path`. */
const char *gn_path_extension(const char *path);

char *gn_path_join(const char *folder, const char *name);

/* The file that `reference`, written in the file `owner`, means. The reference may come from
   another system: backslashes, another letter case, or a folder that only that machine has. If no
   such file exists, gives the plain reading, for the caller's error. */
char *gn_path_resolve(const char *owner, const char *reference);

#endif
