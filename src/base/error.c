#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

/* The length of the character at `text` if a terminal can safely show it, else 0. */
static size_t printable_length(const unsigned char *text) {
    if (text[0] < 0x80) return (text[0] >= 0x20 && text[0] != 0x7f) || text[0] == '\n';
    if (text[0] < 0xc2 || text[0] > 0xf4) return 0;
    if (text[0] == 0xc2 && text[1] < 0xa0) return 0;
    size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((text[i] & 0xc0) != 0x80) return 0;
    return length;
}

GN_VPRINTF(2)
static void format_message(gn_error *into, const char *format, va_list arguments) {
    if (vsnprintf(into->message, sizeof into->message, format, arguments) < 0) into->message[0] = 0;
    for (unsigned char *at = (unsigned char *)into->message; *at;) {
        size_t length = printable_length(at);
        if (length) at += length;
        else *at++ = '?';
    }
}

void gn_set_error(gn_error *error, gn_status status, const char *format, ...) {
    if (!error) return;
    /* An argument may be the error's own message. */
    gn_error fresh = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    format_message(&fresh, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void gn_prefix_error(gn_error *error, const char *format, ...) {
    if (!error) return;
    gn_error place;
    va_list arguments;
    va_start(arguments, format);
    format_message(&place, format, arguments);
    va_end(arguments);
    gn_set_error(error, error->status, "%s: %s", place.message, error->message);
}

void gn_warn(const gn_load_def *load, const char *format, ...) {
    if (!load || !load->warn) return;
    gn_error warning;
    va_list arguments;
    va_start(arguments, format);
    format_message(&warning, format, arguments);
    va_end(arguments);
    load->warn(load->user, warning.message);
}

bool gn_progress(const gn_load_def *load, const char *step, double fraction, gn_error *error) {
    if (!load || !load->progress || load->progress(load->user, step, fraction)) return true;
    return GN_FAIL(error, GN_ERROR_CANCELLED, "loading was cancelled");
}
