#include "engine/bench.h"

static void attach(bench *b, int index, GLenum format, GLenum attachment) {
    const gn_gl *gl = &b->gl;
    gl->BindRenderbuffer(GL_RENDERBUFFER, b->renderbuffers[index]);
    gl->RenderbufferStorage(GL_RENDERBUFFER, format, BENCH_SIDE, BENCH_SIDE);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                b->renderbuffers[index]);
}

int open_bench(void **state) {
    gn_error error;
    bench *b = *state = calloc(1, sizeof *b);
    if (!b) return 1;
    assert_ok(gn_headless_create(&b->context, true, &error));
    assert_true(gn_headless_make_current(&b->context));
    assert_ok(b->state = gn_gl_state_create(&b->gl, gn_headless_load, true, &error));
    b->gl.GenVertexArrays(1, &b->vertex_array);
    b->gl.GenFramebuffers(1, &b->framebuffer);
    b->gl.GenRenderbuffers(2, b->renderbuffers);
    b->gl.BindFramebuffer(GL_FRAMEBUFFER, b->framebuffer);
    attach(b, 0, GL_RGBA8, GL_COLOR_ATTACHMENT0);
    attach(b, 1, GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT);
    return enter_scratch_folder(state);
}

int close_bench(void **state) {
    bench *b = *state;
    gn_gl_state_destroy(b->state);
    gn_headless_destroy(&b->context);
    free(b);
    return leave_scratch_folder(state);
}

void bench_begin(bench *b) {
    gn_gl_enter(b->state);
    b->gl.BindFramebuffer(GL_FRAMEBUFFER, b->framebuffer);
    b->gl.BindVertexArray(b->vertex_array);
    b->gl.Viewport(0, 0, BENCH_SIDE, BENCH_SIDE);
    b->gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void bench_read(bench *b) {
    b->gl.BindFramebuffer(GL_READ_FRAMEBUFFER, b->framebuffer);
    for (int y = 0; y < BENCH_SIDE; y++)
        b->gl.ReadPixels(0, y, BENCH_SIDE, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                         b->pixels[BENCH_SIDE - 1 - y]);
}

void bench_end(bench *b) {
    gn_error error;
    bench_read(b);
    assert_ok(gn_gl_leave(b->state, &error));
}
