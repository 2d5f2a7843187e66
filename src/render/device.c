/* The back end's lasting GL objects, and the small steps that many passes take. */
#include "render/device.h"

#include "base/error.h"

static void open_stream(const gn_gl *gl, gn_vertex_stream *stream, GLint position_size,
                        size_t stride) {
    gl->GenVertexArrays(1, &stream->array);
    gl->GenBuffers(1, &stream->vertices);
    gl->GenBuffers(1, &stream->indices);
    gl->BindVertexArray(stream->array);
    gl->BindBuffer(GL_ARRAY_BUFFER, stream->vertices);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, stream->indices);
    gl->EnableVertexAttribArray(GN_ATTRIBUTE_POSITION);
    gl->VertexAttribPointer(GN_ATTRIBUTE_POSITION, position_size, GL_FLOAT, GL_FALSE,
                            (GLsizei)stride, NULL);
}

void gn_device_open(gn_device *device) {
    const gn_gl *gl = &device->gl;
    open_stream(gl, &device->patches, 4, sizeof(gn_corner));
    open_stream(gl, &device->loose, 4, sizeof(gn_corner));
    open_stream(gl, &device->casts, 4, sizeof(gn_cast_vertex));
    gl->EnableVertexAttribArray(GN_ATTRIBUTE_INSTANCE);
    gl->VertexAttribIPointer(GN_ATTRIBUTE_INSTANCE, 1, GL_INT, sizeof(gn_cast_vertex),
                             (const void *)offsetof(gn_cast_vertex, instance));
    open_stream(gl, &device->lines, 3, 7 * sizeof(float));
    gl->EnableVertexAttribArray(GN_ATTRIBUTE_COLOR);
    gl->VertexAttribPointer(GN_ATTRIBUTE_COLOR, 4, GL_FLOAT, GL_FALSE, 7 * sizeof(float),
                            (const void *)(3 * sizeof(float)));
    gl->GenVertexArrays(1, &device->no_vertices);
    gl->GenBuffers(GN_BLOCK_COUNT, device->blocks);
    gl->GenBuffers(1, &device->instance_buffer);
    gl->GenBuffers(1, &device->sifted_indices);
    gl->GenTextures(1, &device->instance_texture);
    gl->GenFramebuffers(1, &device->map_framebuffer);
    gl->GetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &device->most_instance_texels);
    gn_targets_open(&device->targets, gl);
    gn_meter_open(&device->meter, gl);
}

void gn_device_close(gn_device *device) {
    const gn_gl *gl = &device->gl;
    const gn_vertex_stream *streams[] = {&device->patches, &device->casts, &device->loose,
                                         &device->lines};
    for (size_t i = 0; i < GN_COUNT_OF(streams); i++) {
        gl->DeleteVertexArrays(1, &streams[i]->array);
        gl->DeleteBuffers(1, &streams[i]->vertices);
        gl->DeleteBuffers(1, &streams[i]->indices);
    }
    gl->DeleteVertexArrays(1, &device->no_vertices);
    gl->DeleteBuffers(GN_BLOCK_COUNT, device->blocks);
    gl->DeleteBuffers(1, &device->instance_buffer);
    gl->DeleteBuffers(1, &device->sifted_indices);
    for (size_t i = 0; i < GN_COUNT_OF(device->chunks); i++) gl->DeleteSync(device->chunks[i]);
    gl->DeleteFramebuffers(1, &device->map_framebuffer);
    const GLuint textures[] = {device->instance_texture, device->light_maps.texture,
                               device->sky_maps.texture};
    gl->DeleteTextures(GN_COUNT_OF(textures), textures);
    gn_targets_close(&device->targets, gl);
    gn_meter_close(&device->meter, gl);
    gn_model_cache_close(&device->models, gl);
    free(device->floats.items);
    free(device->spans.items);
    free(device->sieve.places.items);
    free(device->sifted.items);
    free(device->shadow_rects.items);
    free(device->draw_counts.items);
    free(device->draw_offsets.items);
}

void gn_upload(const gn_gl *gl, GLenum target, GLuint buffer, const void *data, size_t size) {
    gl->BindBuffer(target, buffer);
    gl->BufferData(target, (GLsizeiptr)size, data, GL_STREAM_DRAW);
}

void gn_bind_texture(const gn_gl *gl, int unit, GLenum target, GLuint texture) {
    gl->ActiveTexture(GL_TEXTURE0 + (GLenum)unit);
    gl->BindTexture(target, texture);
}

void gn_set_vec4(const gn_gl *gl, GLint location, gn_vec4 value) {
    float floats[4];
    v4_store(value, floats);
    gl->Uniform4fv(location, 1, floats);
}

void gn_set_mat4(const gn_gl *gl, GLint location, const gn_mat4 *value) {
    float floats[16];
    gn_mat4_store(value, floats);
    gl->UniformMatrix4fv(location, 1, GL_FALSE, floats);
}

void gn_set_scissor(const gn_gl *gl, gn_rect rect) {
    gl->Scissor(rect.x0, rect.y0, rect.x1 - rect.x0, rect.y1 - rect.y0);
}

void gn_switch(const gn_gl *gl, GLenum capability, bool on) {
    (on ? gl->Enable : gl->Disable)(capability);
}

void gn_blend_over(const gn_gl *gl, bool on) {
    gn_switch(gl, GL_BLEND, on);
    gl->BlendFunc(GL_ONE, on ? GL_ONE_MINUS_SRC_ALPHA : GL_ZERO);
}

void gn_cover_viewport(gn_device *device) {
    device->gl.BindVertexArray(device->no_vertices);
    device->gl.DrawArrays(GL_TRIANGLES, 0, 3);
    meter_count(&device->meter, 1);
}

bool gn_draw_spans(const gn_pass *pass, GLenum mode, const gn_span_array *spans, size_t unit,
                   size_t base) {
    gn_device *device = pass->device;
    if (!spans->count) return true;
    if (!GN_RESERVE(device->draw_counts, spans->count) ||
        !GN_RESERVE(device->draw_offsets, spans->count))
        return gn_out_of_memory(pass->error);
    size_t indices = 0;
    for (size_t i = 0; i < spans->count; i++) {
        device->draw_counts.items[i] = (GLsizei)(spans->items[i].count * unit);
        device->draw_offsets.items[i] =
            (const void *)((base + spans->items[i].first * unit) * sizeof(uint32_t));
        indices += spans->items[i].count * unit;
    }
    pass->gl->MultiDrawElements(mode, device->draw_counts.items, GL_UNSIGNED_INT,
                                device->draw_offsets.items, (GLsizei)spans->count);
    meter_count(&device->meter, mode == GL_TRIANGLES ? indices / 3 : 0);
    return true;
}
