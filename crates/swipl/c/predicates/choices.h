#pragma once
#include "session/context.h"

/* What a foreign choice point holds: a pending call, or without answers one unit of wariness. */
typedef struct choice {
    wamalu_answers *answers;
    int thread;
    struct choice *previous, *next;
} choice;

/* How many limits, transactions and reloads are under way, in all threads. While there are none, a
 * call need not look whether it is inside one. */
extern int64_t wariness;

choice *new_choice(wamalu_answers *answers);
void free_choice(choice *c);
void install_choices(void);
