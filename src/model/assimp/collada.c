/* Two things that Collada allows and Assimp 5.2 gets wrong. It fails on numbers with space before
   them, as formatters leave it; and it collapses a skin that has no bind_shape_matrix. */
#include "model/assimp/import.h"

#include <string.h>

typedef GN_ARRAY(char) characters;

static bool append(characters *into, const char *text, size_t length) {
    if (!GN_RESERVE(*into, into->count + length + 1)) return false;
    memcpy(into->items + into->count, text, length);
    into->count += length;
    into->items[into->count] = 0;
    return true;
}

/* A skin's own matrix comes after the one that is added, and replaces it. */
bool gn_mend_collada(gn_bytes *text) {
    static const char identity[] =
        "<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>";
    characters mended = {0};
    bool done = append(&mended, "", 0);
    for (const char *at = text->data; done && *at; at += strspn(at, " \t\n")) {
        size_t length = strcspn(at, ">");
        length += at[length] == '>';
        bool opens_skin = strncmp(at, "<skin", 5) == 0 && at[5] && strchr(" \t\n", at[5]);
        done = append(&mended, at, length) &&
               (!opens_skin || append(&mended, identity, sizeof identity - 1));
        at += length;
    }
    free(done ? text->data : mended.items);
    if (done) *text = (gn_bytes){mended.items, mended.count};
    return done;
}
