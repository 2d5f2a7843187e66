/* Embree traces the meshes. Receivers are intersected here, in double. */
#include "render/tracer.h"

#include "scene/snapshot.h"

#include <embree3/rtcore.h>

#define NOT_RECEIVER (-1.0)

enum { RAYS_TO_A_SOFT_LIGHT = 400 };

typedef struct tracer {
    gn_snapshot scene;
    const gn_placed_light *light;
    picture mask;
    RTCDevice device;
    RTCScene seen, casters; /* relative to the camera's target */
    double epsilon;
} tracer;

static void add_part(const tracer *t, const gn_placed_object *object, size_t part) {
    const gn_mesh *mesh = &object->model->meshes.items[object->model->parts.items[part].mesh];
    gn_mat4 matrix = gn_mat4_multiply(&object->matrix, &object->model->parts.items[part].matrix);
    RTCGeometry geometry = rtcNewGeometry(t->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    float *positions = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0,
                                               RTC_FORMAT_FLOAT3, 12, mesh->vertex_count);
    uint32_t *indices = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0,
                                                RTC_FORMAT_UINT3, 12, mesh->triangle_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        v3_store(
            v3_sub(m4_point(&matrix, v3_load(mesh->positions + 3 * i)), t->scene.camera.target),
            positions + 3 * i);
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) indices[i] = mesh->indices[i];
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(t->seen, geometry);
    if (object->def->casts) rtcAttachGeometry(t->casters, geometry);
    rtcReleaseGeometry(geometry);
}

static tracer open_tracer(gn_scene *scene, size_t light, picture mask) {
    gn_error error;
    tracer t = {.mask = mask, .device = rtcNewDevice("threads=1")};
    assert_ok(gn_scene_snapshot(scene, &t.scene, &error));
    const gn_camera *camera = &t.scene.camera;
    t.light = &t.scene.lights[light];
    t.epsilon =
        1e-6 * (camera->ortho_height > 0 ? camera->ortho_height
                                         : v3_length(v3_sub(camera->target, camera->position)));
    t.seen = rtcNewScene(t.device);
    t.casters = rtcNewScene(t.device);
    rtcSetSceneFlags(t.seen, RTC_SCENE_FLAG_ROBUST);
    rtcSetSceneFlags(t.casters, RTC_SCENE_FLAG_ROBUST);
    for (size_t i = 0; i < t.scene.object_count; i++)
        for (size_t part = 0; part < t.scene.objects[i].model->parts.count; part++)
            add_part(&t, &t.scene.objects[i], part);
    rtcCommitScene(t.seen);
    rtcCommitScene(t.casters);
    return t;
}

static void close_tracer(tracer *t) {
    rtcReleaseScene(t->seen);
    rtcReleaseScene(t->casters);
    rtcReleaseDevice(t->device);
}

static bool meets_mesh(const tracer *t, RTCScene meshes, gn_ray ray, double near, double far) {
    gn_vec3 from = v3_sub(ray.origin, t->scene.camera.target);
    struct RTCRay query = {.org_x = (float)from.x,
                           .org_y = (float)from.y,
                           .org_z = (float)from.z,
                           .tnear = (float)near,
                           .dir_x = (float)ray.direction.x,
                           .dir_y = (float)ray.direction.y,
                           .dir_z = (float)ray.direction.z,
                           .tfar = (float)far,
                           .mask = UINT32_MAX};
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcOccluded1(meshes, &context, &query);
    return query.tfar < 0;
}

static double distance_to(const gn_placed_receiver *receiver, gn_ray ray) {
    gn_vec3 normal = v4_xyz(receiver->plane);
    double distance = -plane_at(receiver->plane, ray.origin) / v3_dot(normal, ray.direction);
    if (!(distance > 0 && isfinite(distance))) return INFINITY;
    gn_vec3 point = v3_add_scaled(ray.origin, ray.direction, distance), u = v3_across(normal),
            v = v3_cross(normal, u);
    size_t count = receiver->def->corner_count;
    bool inside = count == 0;
    for (size_t i = 0; i < count; i++) {
        gn_vec3 a = v3_sub(receiver->def->polygon[i], point),
                b = v3_sub(receiver->def->polygon[(i + 1) % count], point);
        double av = v3_dot(a, v), bv = v3_dot(b, v);
        if ((av > 0) != (bv > 0)) inside ^= (v3_dot(a, u) * bv - v3_dot(b, u) * av) / (bv - av) > 0;
    }
    return inside ? distance : INFINITY;
}

static bool reaches_light(const tracer *t, gn_ray ray, gn_vec3 normal, double length) {
    if (v3_dot(normal, ray.direction) <= 1e-9 || meets_mesh(t, t->casters, ray, t->epsilon, length))
        return false;
    for (size_t i = 0; i < t->scene.receiver_count; i++) {
        const gn_placed_receiver *receiver = &t->scene.receivers[i];
        if (receiver->def->casts && fabs(plane_at(receiver->plane, ray.origin)) > t->epsilon &&
            distance_to(receiver, ray) < length - t->epsilon)
            return false;
    }
    return true;
}

/* Rays go through a grid on the light's disc, as that is seen from the point. */
static double visible_share(const tracer *t, gn_vec3 point, gn_vec3 normal) {
    gn_vec4 light = t->light->position;
    gn_vec3 toward = v3_add_scaled(v4_xyz(light), point, -light.w), axis = v3_unit(toward);
    double length = light.w > 0 ? v3_length(toward) : INFINITY, radius = t->light->def->radius;
    if (radius == 0) return reaches_light(t, (gn_ray){point, axis}, normal, length);
    double spread = tan(light.w > 0 ? asin(gn_min(radius / length, 0.99)) : gn_radians(radius));
    gn_vec3 u = v3_across(axis), v = v3_cross(axis, u);
    int reached = 0;
    for (int i = 0; i < RAYS_TO_A_SOFT_LIGHT; i++) {
        double out = spread * sqrt((i + 0.5) / RAYS_TO_A_SOFT_LIGHT),
               angle = 2 * GN_PI * sqrt(2) * i;
        gn_vec3 direction =
            v3_unit(v3_add_scaled(v3_add_scaled(axis, u, out * cos(angle)), v, out * sin(angle)));
        reached += reaches_light(t, (gn_ray){point, direction}, normal, length);
    }
    return (double)reached / RAYS_TO_A_SOFT_LIGHT;
}

static double trace(const tracer *t, double x, double y) {
    gn_ray ray = gn_camera_ray(&t->scene.camera, x, y, t->mask.width, t->mask.height);
    double nearest = INFINITY;
    gn_vec3 normal = {0, 0, 0};
    for (size_t i = 0; i < t->scene.receiver_count; i++) {
        double distance = distance_to(&t->scene.receivers[i], ray);
        if (distance < nearest) normal = v4_xyz(t->scene.receivers[i].plane);
        nearest = gn_min(nearest, distance);
    }
    /* A face that lies in the receiver is a tie, which the receiver wins. */
    if (nearest == INFINITY ||
        meets_mesh(t, t->seen, ray, 0, nearest - t->epsilon / fabs(v3_dot(normal, ray.direction))))
        return NOT_RECEIVER;
    return visible_share(t, v3_add_scaled(ray.origin, ray.direction, nearest),
                         v3_scale(normal, v3_dot(normal, ray.direction) > 0 ? -1 : 1));
}

static double drawn(picture mask, int x, int y) {
    const uint8_t *pixel = pixel_of(mask, x, y);
    return pixel[3] ? pixel[0] / 255.0 : NOT_RECEIVER;
}

static bool some_ray_agrees(const tracer *t, int x, int y) {
    const double steps[] = {0, 0.004, 0.02, 0.1, 0.3, 0.5};
    for (size_t i = 0; i < GN_COUNT_OF(steps); i++)
        for (int dx = -1; dx <= 1; dx++)
            for (int dy = -1; dy <= 1; dy++)
                if (trace(t, x + 0.5 + dx * steps[i], y + 0.5 + dy * steps[i]) ==
                    drawn(t->mask, x, y))
                    return true;
    return false;
}

int wrong_pixels(gn_scene *scene, size_t light, picture mask) {
    tracer t = open_tracer(scene, light, mask);
    int wrong = 0;
    for (int y = 0; y < mask.height; y++)
        for (int x = 0; x < mask.width; x++) wrong += !some_ray_agrees(&t, x, y);
    close_tracer(&t);
    return wrong;
}

double penumbra_error(gn_scene *scene, size_t light, picture mask) {
    tracer t = open_tracer(scene, light, mask);
    double sum = 0;
    int count = 0;
    for (int y = 0; y < mask.height; y += 3) {
        for (int x = 0; x < mask.width; x += 3) {
            double got = drawn(mask, x, y), want = trace(&t, x + 0.5, y + 0.5);
            if (got < 0 || want < 0 || (got == want && (want == 0 || want == 1))) continue;
            sum += (got - want) * (got - want);
            count++;
        }
    }
    close_tracer(&t);
    assert_true(count > 30);
    return sqrt(sum / count);
}

int shadowed_pixels(picture mask) {
    int count = 0;
    for (int y = 0; y < mask.height; y++)
        for (int x = 0; x < mask.width; x++) count += drawn(mask, x, y) == 0;
    return count;
}
