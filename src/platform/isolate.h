/* Runs code that cannot be trusted with a broken file in a child process, where a crash, a hang or
   a runaway allocation ends only the child. */
#ifndef GN_PLATFORM_ISOLATE_H
#define GN_PLATFORM_ISOLATE_H

#include "platform/file.h"
#include "platform/watchdog.h"

typedef struct gn_isolated_job {
    const char *name; /* for messages, such as "Assimp" */
    /* These run in the child, which cannot open a socket or start a program, and need free nothing.
       Only `run` is held to the limits on memory, so that a sound result is not lost for its copy.
     */
    bool (*run)(void *context, gn_error *error);
    bool (*pack)(void *context, gn_bytes *result); /* false if memory runs out */
    void *context;
    unsigned seconds; /* of processor time */
    gn_watch_limits limits;
} gn_isolated_job;

/* Gives the job's result or its error. Calls the progress callback while it waits. */
bool gn_isolate(const gn_isolated_job *job, const gn_load_def *load, gn_bytes *result,
                gn_error *error);

/* Loads a shared library for good. NULL, with the cause, if it is missing. */
void *gn_library_load(const char *name, gn_error *error);

/* Stores the function's address in the function pointer at `pointer`. */
bool gn_library_find(void *library, const char *name, void *pointer, gn_error *error);

#endif
