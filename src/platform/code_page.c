#include "platform/code_page.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

bool gn_code_page_convert(const char *from, const char *to, const char *text, char *out,
                          size_t size) {
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1) return false;
    char *in = (char *)text;
    size_t left = strlen(text) + 1;
    bool converted = iconv(converter, &in, &left, &out, &size) == 0;
    iconv_close(converter);
    return converted;
}
