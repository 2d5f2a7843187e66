#include "platform/clock.h"

#include <time.h>

static uint64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

double gn_clock(void) {
    return (double)nanoseconds() * 1e-9;
}

uint64_t gn_unique_number(const void *object) {
    /* Waiting for the tick keeps two calls apart on a coarse clock. */
    uint64_t before = nanoseconds(), now = before;
    while (now == before) now = nanoseconds();
    uint64_t mixed = (now ^ (uintptr_t)object * 0x9e3779b97f4a7c15U) * 0xd6e8feb86659fd93U;
    mixed ^= mixed >> 32;
    return mixed ? mixed : 1;
}
