/* Text in the code pages that came before Unicode, as far as the system knows them. */
#ifndef GN_PLATFORM_CODE_PAGE_H
#define GN_PLATFORM_CODE_PAGE_H

#include <stdbool.h>
#include <stddef.h>

/* `from` and `to` are iconv's names. False unless all the text converts, and fits in `size`. */
bool gn_code_page_convert(const char *from, const char *to, const char *text, char *out,
                          size_t size);

#endif
