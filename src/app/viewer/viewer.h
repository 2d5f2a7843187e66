/* The viewer: its state, and what its files offer one another. */
#ifndef APP_VIEWER_VIEWER_H
#define APP_VIEWER_VIEWER_H

#include "app/bindings.h"
#include "app/guides.h"
#include "app/messages.h"
#include "app/overlay/overlay.h"
#include "app/viewer/history.h"
#include "app/viewer/loader.h"
#include "app/viewer/transform.h"

typedef enum drag_kind {
    DRAG_NONE,
    DRAG_ORBIT,
    DRAG_PAN,
    DRAG_ZOOM,
    DRAG_THING,
    DRAG_SLIDER
} drag_kind;

/* How the pointer's travel becomes a change of the selection. */
typedef struct grasp {
    tool tool;
    int handle;
    gn_vec3 pivot, grabbed;
    gn_vec3 axis;    /* to slide along or turn about; zero for none */
    gn_vec3 across;  /* the normal of the plane that the pointer is followed in */
    point direction; /* on the screen, in which a turn or a scale grows */
    bool swings;     /* as in a change */
    bool tumbles;    /* a free turn is about any axis, not only the upright one */
} grasp;

typedef struct drag {
    drag_kind kind;
    gn_button button;
    point start, last;
    bool moved;   /* far enough to be no click */
    bool changed; /* the scene, so that the history has a step for it */
    gn_vec3 grip; /* the workspace's, at the start */
    grasp grasp;
    spot slider;
} drag;

typedef enum load_kind { LOAD_OPEN, LOAD_AGAIN, LOAD_RETRY } load_kind;

/* The file that is shown, and the one on its way. An empty path is the demo. */
typedef struct document {
    char path[MAX_PATH];
    bool is_loaded;     /* false while an empty scene stands in */
    bool is_scene_file; /* so that saving can replace it */
    uint64_t own_stamp; /* of that file, when it was read or saved */

    loader *loader;
    char next_path[MAX_PATH];
    load_kind next_kind;
    uint64_t revision_at_start, stamp_at_start;
    uint64_t next_stamp; /* of the file on its way, from before it was read */
    bool quitting;       /* what the question about unsaved changes is for */

    uint64_t watched_stamp, changed_stamp; /* of all the scene's files */
    double retry_time;                     /* 0 unless the last load failed */
} document;

typedef struct viewer {
    const options *given;
    gn_window *window;
    workspace space;
    document document;
    history history;
    drag drag;
    spots spots;
    guides guides;

    bool done, failed;
    gn_error failure;
    bool stale_picture, stale_overlay, was_playing;
    double frame_time, check_time, notice_time; /* on gn_clock */
    bool key_changed;       /* the held key has made an undo step, which its repeats join */
    gn_light_id slid_light; /* whose w the user last changed */
    char title[256];
    char told_shader_error[sizeof(gn_error)];
} viewer;

/* loop.c */
bool run_viewer(const options *given, gn_error *error);

/* The steps of run_viewer. `given` must outlive the viewer. */
viewer *viewer_open(const options *given, bool headless, gn_error *error);
void viewer_handle(viewer *self, const gn_event *event);
void viewer_update(viewer *self);
void viewer_close(viewer *self);

/* How long the next update can wait for input; negative for as long as it takes. */
double time_to_wait(const viewer *self);

/* Shows a line for a few seconds. */
void notify(viewer *self, const char *format, ...) PRINTF_LIKE(2);
void ask(viewer *self, const question *asked);

/* keys.c */
void press_key(viewer *self, int key, unsigned modifiers, bool repeat);

/* pointer.c */
void pointer_pressed(viewer *self, const gn_event *event);
void pointer_moved(viewer *self, const gn_event *event);
void pointer_released(viewer *self, const gn_event *event);
void pointer_scrolled(viewer *self, const gn_event *event);

/* Works out what the pointer is on. */
void update_hover(viewer *self);

/* Ends a drag and takes back what it changed. Returns whether there was one. */
bool cancel_drag(viewer *self);

/* grasp.c */

/* False if neither a handle nor the selected object is at this place. */
bool grasp_selection(const workspace *space, point place, grasp *out);

/* False if the pointer is where it means nothing, such as above the horizon. */
bool change_for(const workspace *space, const grasp *held, point start, point now, bool snap,
                change *out);

/* edit.c */

/* A change is made between these two. `before` is NULL if the change joins the last undo step. */
typedef struct edit {
    state before;
    gn_error error;
} edit;

bool begin_edit(viewer *self, bool joins_last, edit *out);

/* Records the change, or shows its error. Returns `succeeded`. */
bool end_edit(viewer *self, edit *made, bool succeeded);
void select_thing(viewer *self, thing which);
bool apply_w(viewer *self, double w, bool joins_last);

/* document.c */
void start_loading(viewer *self, const char *path, load_kind kind);

void stop_loading(viewer *self);
/* Takes a finished load, or shows the progress of one. */
void tend_loading(viewer *self);

/* Asks first if that would lose changes. */
void request_load(viewer *self, const char *path, load_kind kind);
void watch_files(viewer *self);

/* Changes whenever one of the scene's files does. */
uint64_t stamp_of_files(const viewer *self);

/* Goes on to quit or to load, whichever the user was asked about. */
void proceed(viewer *self, int unused);

#endif
