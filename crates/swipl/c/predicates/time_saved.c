/* The time that the unit has saved for a predicate, and when to measure it again. See calls.pl. */
#define _POSIX_C_SOURCE 200809L
#include <time.h>

#include "predicates/time_saved.h"

/* A crossing loses half a microsecond at most, unless its numbers are huge. So at this rate about a
 * twentieth of the balance is at stake between samples, and a predicate that pays has few of them. */
enum { BALANCE_FOR_A_CROSSING = 10000, LEAST_GAP = 64 };

/* In nanoseconds. The processor's clock takes a system call, so the wall clock says when to start it. */
enum { UNTIMED_START = 100000 };

static int64_t now(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

void tick(stopwatch *watch) {
    /* Ticks may be many, so it looks only at the 8th, 16th, 32nd and so on. */
    uint64_t earlier = watch->ticks++;
    if (watch->ticks < 8 || earlier & watch->ticks || watch->processor_start) return;
    if (!watch->wall_start)
        watch->wall_start = now(CLOCK_MONOTONIC);
    else if (now(CLOCK_MONOTONIC) - watch->wall_start > UNTIMED_START)
        watch->processor_start = now(CLOCK_THREAD_CPUTIME_ID);
}

int64_t elapsed(const stopwatch *watch) {
    return watch->processor_start ? now(CLOCK_THREAD_CPUTIME_ID) - watch->processor_start : 0;
}

int64_t count_crossing(whole_predicate *whole) {
    int64_t crossings = ADD(whole->crossings, 1), gap = crossings - READ(whole->last_sample);
    if (gap < LEAST_GAP + READ(whole->balance) / BALANCE_FOR_A_CROSSING) return 0;
    WRITE(whole->last_sample, crossings);
    return gap;
}

/* add_to_balance(+Blob, +Nanoseconds, -Balance) */
static foreign_t add_to_balance(term_t blob, term_t amount, term_t balance) {
    whole_predicate *whole = get_whole_predicate(blob);
    int64_t nanoseconds;
    return whole && PL_get_int64_ex(amount, &nanoseconds) &&
           PL_unify_int64(balance, ADD(whole->balance, nanoseconds));
}

void install_balances(void) {
    PL_register_foreign_in_module(PRIVATE_MODULE, "add_to_balance", 3, add_to_balance, 0);
}
