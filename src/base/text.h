/* Text files as people save them. */
#ifndef GN_BASE_TEXT_H
#define GN_BASE_TEXT_H

#include "platform/file.h"

/* Rewrites the bytes as UTF-8 with '\n' line ends and no byte-order mark. Takes UTF-8, UTF-16 and
   UTF-32 with or without a mark, and reads anything else as Windows-1252. Clean text is not copied.
 */
bool gn_text_decode(gn_bytes *bytes, gn_error *error);

/* gn_file_read, then gn_text_decode. */
bool gn_text_read(const char *path, size_t limit, gn_bytes *out, gn_error *error);

/* Compares without regard to ASCII letter case or to the locale. */
bool gn_text_equal_ignoring_case(const char *a, const char *b);

bool gn_text_is_utf8(const char *text, size_t size);

#endif
