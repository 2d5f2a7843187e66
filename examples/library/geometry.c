/* Only the geometry, for a renderer of your own: no GL context. This one draws the shadow of a
   cube in the terminal, from its outline and the shadow matrix. */
#include <gnomon.h>
#include <stdio.h>

static const float positions[8][3] = {{-1, 1, -1}, {1, 1, -1}, {-1, 3, -1}, {1, 3, -1},
                                      {-1, 1, 1},  {1, 1, 1},  {-1, 3, 1},  {1, 3, 1}};
static const uint32_t indices[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                   2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};

/* +1 if the point (x, z) of the floor is in the triangle's shadow and that is anticlockwise from
   above, -1 if it is clockwise, and 0 if the point is outside. */
static int winding(const float m[16], const uint32_t triangle[3], float x, float z) {
    float dx[3], dz[3];
    for (int i = 0; i < 3; i++) {
        const float *v = positions[triangle[i]];
        float w = m[3] * v[0] + m[7] * v[1] + m[11] * v[2] + m[15];
        dx[i] = (m[0] * v[0] + m[4] * v[1] + m[8] * v[2] + m[12]) / w - x;
        dz[i] = (m[2] * v[0] + m[6] * v[1] + m[10] * v[2] + m[14]) / w - z;
    }
    int turns = 0;
    for (int i = 0; i < 3; i++) turns += dz[i] * dx[(i + 1) % 3] > dx[i] * dz[(i + 1) % 3];
    return turns == 3 ? 1 : turns == 0 ? -1 : 0;
}

/* What a stencil buffer would count. This cube lies wholly between the floor and the light, so
   `cut` needs no clipping. */
static bool in_shadow(const float matrix[16], const gn_outline *outline, float x, float z) {
    int count = 0;
    for (size_t i = 0; i < outline->fill_count; i++)
        count += 2 * winding(matrix, outline->fill + 3 * i, x, z);
    for (size_t i = 0; i < outline->rim_count; i++)
        count += winding(matrix, outline->rim + 3 * i, x, z);
    for (size_t i = 0; i < outline->cut_count; i++)
        count += winding(matrix, outline->cut + 3 * i, x, z) != 0;
    return count != 0;
}

int main(void) {
    const float plane[4] = {0, 1, 0, 0}, light[4] = {-4, 8, -3, 1};
    float matrix[16];
    gn_outline outline;
    gn_error error = {.message = "the light lies in the plane"};
    gn_outliner *outliner = gn_outliner_create(&positions[0][0], 8, indices, 12, &error);
    bool ok = outliner && gn_shadow_matrix(plane, light, matrix) &&
              gn_outliner_find(outliner, plane, light, &outline, &error);
    if (ok) {
        printf("%zu triangles stand for the cube's 12:\n",
               outline.fill_count + outline.rim_count + outline.cut_count);
        for (int row = 0; row < 20; row++, putchar('\n'))
            for (int column = 0; column < 48; column++) {
                float x = -1.437f + (float)column / 8, z = -1.213f + (float)row / 4;
                putchar(in_shadow(matrix, &outline, x, z) ? '#' : '.');
            }
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    gn_outliner_destroy(outliner);
    return !ok;
}
