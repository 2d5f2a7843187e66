#include "render/targets.h"

#include "base/error.h"

/* Planes come into view and leave it, and new layers for each change would stutter. */
enum { MOST_SPARE_LAYERS = 7 };

void gn_targets_open(gn_targets *targets, const gn_gl *gl) {
    gl->GenFramebuffers(1, &targets->scene_framebuffer);
    gl->GenFramebuffers(1, &targets->count_framebuffer);
    gl->GenFramebuffers(1, &targets->layer_framebuffer);
    gl->GenFramebuffers(1, &targets->picture_framebuffer);
}

void gn_targets_close(gn_targets *targets, const gn_gl *gl) {
    const GLuint framebuffers[] = {targets->scene_framebuffer, targets->count_framebuffer,
                                   targets->layer_framebuffer, targets->picture_framebuffer};
    const GLuint textures[] = {targets->color,
                               targets->depth,
                               targets->counts,
                               targets->resolved,
                               targets->layers[0].texture,
                               targets->layers[1].texture};
    gl->DeleteFramebuffers(GN_COUNT_OF(framebuffers), framebuffers);
    gl->DeleteTextures(GN_COUNT_OF(textures), textures);
    *targets = (gn_targets){.generation = targets->generation + 1};
}

static GLuint new_texture(const gn_gl *gl, GLenum target) {
    GLuint texture = 0;
    gl->GenTextures(1, &texture);
    gl->BindTexture(target, texture);
    if (target == GL_TEXTURE_2D_MULTISAMPLE) return texture;
    gl->TexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl->TexParameteri(target, GL_TEXTURE_MAX_LEVEL, 0);
    return texture;
}

static GLuint make_texture(const gn_targets *targets, const gn_gl *gl, GLenum format, int samples) {
    GLuint texture = new_texture(gl, samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D);
    bool depth = format == GL_DEPTH24_STENCIL8;
    if (samples > 1)
        gl->TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, format, targets->width,
                                  targets->height, GL_TRUE);
    else
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format, targets->width, targets->height, 0,
                       depth ? GL_DEPTH_STENCIL : GL_RGBA,
                       depth ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_BYTE, NULL);
    return texture;
}

GLuint gn_make_layers(const gn_gl *gl, GLenum format, int width, int height, int count) {
    GLuint texture = new_texture(gl, GL_TEXTURE_2D_ARRAY);
    gl->TexImage3D(GL_TEXTURE_2D_ARRAY, 0, (GLint)format, width, height, count, 0,
                   format == GL_DEPTH_COMPONENT24 ? GL_DEPTH_COMPONENT : GL_RED, GL_FLOAT, NULL);
    return texture;
}

bool gn_check_framebuffer(const gn_gl *gl, const char *what, gn_error *error) {
    GLenum status = gl->CheckFramebufferStatus(GL_FRAMEBUFFER);
    return status == GL_FRAMEBUFFER_COMPLETE ||
           GN_FAIL(error, GN_ERROR_GL,
                   "the OpenGL driver has no room for %s (status 0x%x); try a smaller size or less "
                   "MSAA",
                   what, status);
}

static int least_of(const gn_gl *gl, int value, GLenum limit) {
    GLint most = 0;
    gl->GetIntegerv(limit, &most);
    return most < value ? most : value;
}

static bool attach(const gn_gl *gl, GLuint framebuffer, GLuint color, GLuint depth,
                   const char *what, gn_error *error) {
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    gl->FramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, color, 0);
    gl->FramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, depth, 0);
    return gn_check_framebuffer(gl, what, error);
}

static gn_sample_pattern samples_of(const gn_targets *targets, const gn_gl *gl) {
    GLint bits = 4;
    gl->GetIntegerv(GL_SUBPIXEL_BITS, &bits);
    gn_sample_pattern pattern = {targets->msaa <= GN_MOST_SIEVE_SAMPLES ? targets->msaa : 0,
                                 {{0.5F, 0.5F}},
                                 ldexp(1, -bits)};
    gl->BindFramebuffer(GL_FRAMEBUFFER, targets->scene_framebuffer);
    for (int i = 0; targets->msaa > 1 && i < pattern.count; i++)
        gl->GetMultisamplefv(GL_SAMPLE_POSITION, (GLuint)i, pattern.places[i]);
    return pattern;
}

bool gn_targets_resize(gn_targets *targets, const gn_gl *gl, int width, int height, int msaa,
                       gn_error *error) {
    if (targets->width == width && targets->height == height && targets->asked_msaa == msaa)
        return true;
    int side = width > height ? width : height, most = least_of(gl, side, GL_MAX_TEXTURE_SIZE);
    if (most < side)
        return GN_FAIL(error, GN_ERROR_LIMIT,
                       "this OpenGL driver draws at most %d pixels a side, not %dx%d", most, width,
                       height);
    gn_targets_close(targets, gl);
    gn_targets_open(targets, gl);
    targets->width = width;
    targets->height = height;
    int samples = least_of(gl, least_of(gl, msaa, GL_MAX_COLOR_TEXTURE_SAMPLES),
                           GL_MAX_DEPTH_TEXTURE_SAMPLES);
    targets->color = make_texture(targets, gl, GL_SRGB8_ALPHA8, samples);
    /* A driver may round the number up. */
    if (samples > 1)
        gl->GetTexLevelParameteriv(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_SAMPLES, &samples);
    targets->msaa = samples > 1 ? samples : 1;
    targets->depth = make_texture(targets, gl, GL_DEPTH24_STENCIL8, samples);
    if (samples > 1) targets->resolved = make_texture(targets, gl, GL_SRGB8_ALPHA8, 1);
    if (attach(gl, targets->scene_framebuffer, targets->color, targets->depth, "the picture",
               error) &&
        attach(gl, targets->picture_framebuffer, picture_texture(targets), 0, "the picture",
               error)) {
        targets->asked_msaa = msaa;
        targets->samples = samples_of(targets, gl);
        return true;
    }
    targets->width = targets->height = 0;
    return false;
}

bool gn_targets_need_layers(gn_targets *targets, const gn_gl *gl, int round, int count, bool direct,
                            gn_error *error) {
    gn_layers *layers = &targets->layers[round];
    if (layers->count >= count && layers->count <= count + MOST_SPARE_LAYERS &&
        layers->direct == direct)
        return true;
    gl->DeleteTextures(1, &layers->texture);
    /* Floats count exactly to 16 million, where a stencil would wrap at 256. */
    *layers = (gn_layers){
        gn_make_layers(gl, direct ? GL_R32F : GL_R16, targets->width, targets->height, count), 0,
        direct};
    gl->BindFramebuffer(GL_FRAMEBUFFER, targets->layer_framebuffer);
    for (int layer = 0; layer < count; layer++) {
        gl->FramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, layers->texture, 0,
                                    layer);
        if (!gn_check_framebuffer(gl, "the lights' shadows", error)) return false;
        gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    }
    if (!direct && !targets->counts)
        targets->counts = make_texture(targets, gl, GL_R32F, targets->msaa);
    gl->BindFramebuffer(GL_FRAMEBUFFER, targets->count_framebuffer);
    gl->FramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, targets->depth, 0);
    if (direct)
        gl->FramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, layers->texture, 0, 0);
    else gl->FramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, targets->counts, 0);
    if (!gn_check_framebuffer(gl, "the shadows' counts", error)) return false;
    layers->count = count;
    return true;
}
