/* What all tests share: cmocka, seeded random numbers and scratch files. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "gnomon.h"

#include <math.h>
#include <stdlib.h>

/* cmocka's failures jump away, but do not say so to static analysis. */
#define FAIL(...)                                                                                  \
    do {                                                                                           \
        fail_msg(__VA_ARGS__);                                                                     \
        abort();                                                                                   \
    } while (0)

/* Fails with the message of the gn_error called `error`. */
#define assert_ok(call)                                                                            \
    do {                                                                                           \
        if (!(call)) FAIL("%s: %s", #call, error.message);                                         \
    } while (0)

#define assert_near(got, want, tolerance) check_near(got, want, tolerance, #got, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_near(double got, double want, double tolerance, const char *what, const char *file,
                int line);
void check_contains(const char *text, const char *part, const char *file, int line);

typedef struct rng {
    uint64_t state;
} rng;

uint32_t random_below(rng *random, uint32_t limit);
double random_between(rng *random, double low, double high);
gn_vec3 random_point(rng *random, double reach);

/* A cmocka group set-up and tear-down that run the tests in an empty folder of their own. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);

void write_bytes(const char *path, const void *data, size_t size);
void write_text(const char *path, const char *text);

#endif
