#pragma once
#include "predicates/compiled.h"

/* Measures a crossing that turns out to be long, at almost no cost to a short one. It starts as zeros. */
typedef struct stopwatch {
    uint64_t ticks;
    int64_t wall_start, processor_start;
} stopwatch;

/* Call it whenever the unit checks for interrupts. */
void tick(stopwatch *watch);

/* Nanoseconds of processor time. It misses the start of a crossing, and is 0 for a short one. */
int64_t elapsed(const stopwatch *watch);

/* Counts a crossing. If it is time for a sample, gives the number of crossings that it stands for,
 * and otherwise 0. */
int64_t count_crossing(whole_predicate *whole);

void install_balances(void);
