#pragma once
#include <pthread.h>

#include "session/context.h"

/* A mode: bit i is set if argument i is an output. */
typedef uint32_t output_set;
enum { MAX_ARITY = 32 };

/* What code is compiled for. */
typedef struct purpose {
    output_set outputs;
    uint64_t max_stack, max_bits;
} purpose;

typedef struct variant {
    struct variant *next;
    purpose purpose;
    wamalu_program *program; /* or NULL, and then... */
    char refusal[];
} variant;

/* A predicate with all that it calls. Threads share it, so what changes is read atomically. */
typedef struct whole_predicate {
    wamalu_database *database;
    char *name;
    size_t arity;
    pthread_mutex_t compiling;
    variant *variants;

    int64_t stamp;       /* of the program, when these clauses were last seen to be its own */
    int64_t calls;       /* that the unit has answered */
    int64_t crossings;   /* entries into the unit, for a first answer or a further one */
    int64_t last_sample; /* the crossing that was last timed */
    int64_t balance;     /* nanoseconds that the unit may yet lose to Prolog */

    size_t named_count; /* 0 if any mode will do */
    output_set named[];
} whole_predicate;

#define READ(field) __atomic_load_n(&(field), __ATOMIC_ACQUIRE)
#define WRITE(field, value) __atomic_store_n(&(field), value, __ATOMIC_RELEASE)
#define ADD(field, value) __atomic_add_fetch(&(field), value, __ATOMIC_RELAXED)

wamalu_unit *new_swi_unit(const wamalu_host *host);
whole_predicate *get_whole_predicate(term_t term);
int is_asked_for(const whole_predicate *whole, output_set outputs);

/* Compiles on first use. */
const variant *variant_for(whole_predicate *whole, output_set outputs, term_t max_stack,
                           term_t max_bits);

void install_whole_predicates(void);
