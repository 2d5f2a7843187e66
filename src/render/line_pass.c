/* Draws the frame's lines, such as a grid. */
#include "base/error.h"
#include "render/device.h"

/* A little toward the eye, so that a line that lies on a surface shows. */
static gn_vec3 lifted(const gn_lens *lens, gn_vec3 world) {
    gn_vec3 point = v3_sub(world, lens->origin);
    return lens_is_orthographic(lens) ? v3_add_scaled(point, v4_xyz(lens->eye), 4 * lens->pixel)
                                      : v3_scale(point, 0.99);
}

bool gn_draw_lines(const gn_pass *pass) {
    const gn_gl *gl = pass->gl;
    const gn_frame_def *frame = &pass->plan->frame;
    gn_device *device = pass->device;
    if (!frame->line_count || frame->view == GN_VIEW_MASK) return true;
    if (!GN_RESIZE(device->floats, 14 * frame->line_count)) return gn_out_of_memory(pass->error);
    for (size_t i = 0; i < 2 * frame->line_count; i++) {
        const gn_line *line = &frame->lines[i / 2];
        float *vertex = device->floats.items + 7 * i;
        v3_store(lifted(&pass->plan->lens, i % 2 ? line->to : line->from), vertex);
        v4_store(v4(linear_color((gn_color){line->color.r, line->color.g, line->color.b}),
                    line->color.a),
                 vertex + 3);
    }
    if (!gn_programs_use(device->programs, (gn_program_key){.name = "line"}, pass->error))
        return false;
    gl->BindVertexArray(device->lines.array);
    gn_upload(gl, GL_ARRAY_BUFFER, device->lines.vertices, device->floats.items,
              device->floats.count * sizeof(float));
    /* The depth range was fitted without the lines. */
    gl->Enable(GL_DEPTH_CLAMP);
    gl->Enable(GL_DEPTH_TEST);
    gl->DepthFunc(GL_LEQUAL);
    gl->DepthMask(GL_FALSE);
    gn_blend_over(gl, true);
    gl->DrawArrays(GL_LINES, 0, (GLsizei)(2 * frame->line_count));
    meter_count(&device->meter, 0);
    gn_blend_over(gl, false);
    gl->DepthMask(GL_TRUE);
    gl->DepthFunc(GL_LESS);
    gl->Disable(GL_DEPTH_TEST);
    gl->Disable(GL_DEPTH_CLAMP);
    return true;
}
