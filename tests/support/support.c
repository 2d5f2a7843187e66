#include "support/support.h"

#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void check_near(double got, double want, double tolerance, const char *what, const char *file,
                int line) {
    if (fabs(got - want) <= tolerance) return;
    print_error("%s is %.9g, not %.9g within %g\n", what, got, want, tolerance);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (text && strstr(text, part)) return;
    print_error("\"%s\" lacks \"%s\"\n", text ? text : "(null)", part);
    _fail(file, line);
}

static uint32_t next(rng *random) {
    random->state += 0x9e3779b97f4a7c15U;
    uint64_t mixed = (random->state ^ random->state >> 32) * 0xd6e8feb86659fd93U;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93U;
    return (uint32_t)(mixed >> 32);
}

uint32_t random_below(rng *random, uint32_t limit) {
    return (uint32_t)((uint64_t)next(random) * limit >> 32);
}

double random_between(rng *random, double low, double high) {
    return low + (high - low) * (next(random) / 4294967296.0);
}

gn_vec3 random_point(rng *random, double reach) {
    gn_vec3 point;
    point.x = random_between(random, -reach, reach);
    point.y = random_between(random, -reach, reach);
    point.z = random_between(random, -reach, reach);
    return point;
}

int enter_scratch_folder(void **state) {
    (void)state;
    const char *temporary = getenv("TMPDIR");
    char folder[4096];
    snprintf(folder, sizeof folder, "%s/gnomon-test-XXXXXX", temporary ? temporary : "/tmp");
    return !mkdtemp(folder) || chdir(folder);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int leave_scratch_folder(void **state) {
    (void)state;
    char folder[4096];
    if (!getcwd(folder, sizeof folder) || !strstr(folder, "/gnomon-test-") || chdir("/")) return 1;
    return nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void write_bytes(const char *path, const void *data, size_t size) {
    FILE *file = fopen(path, "wb");
    if (!file) FAIL("cannot write %s", path);
    assert_int_equal(fwrite(data, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}
