/* Runs code that cannot be trusted with a broken file in a child process, where a crash, a hang or
   a runaway allocation ends only the child. */
#ifndef GN_PLATFORM_ISOLATE_H
#define GN_PLATFORM_ISOLATE_H

#include "platform/file.h"

typedef struct gn_isolated_job {
    const char *name; /* for messages, such as "Assimp" */
    /* Runs in the child, which cannot open a socket or start a program, and need free nothing. */
    bool (*run)(void *context, gn_bytes *result, gn_error *error);
    void *context;
    unsigned seconds; /* of processor time */
    size_t memory;    /* beyond what the process already has */
    /* Of processor time in which its memory stays the same; 0 is no limit. */
    unsigned stalled_seconds;
} gn_isolated_job;

/* Gives the job's result or its error. Calls the progress callback while it waits. */
bool gn_isolate(const gn_isolated_job *job, const gn_load_def *load, gn_bytes *result,
                gn_error *error);

/* Loads a shared library for good. NULL, with the cause, if it is missing. */
void *gn_library_load(const char *name, gn_error *error);

/* Stores the function's address in the function pointer at `pointer`. */
bool gn_library_find(void *library, const char *name, void *pointer, gn_error *error);

#endif
