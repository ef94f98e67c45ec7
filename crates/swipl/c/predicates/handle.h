#pragma once
#include "session/context.h"

/* A mode has a bit for each output. */
enum { MAX_ARITY = 32, MAX_NAMED_MODES = 16, ANY_MODE = -1 };

/* What a predicate's wrapper holds. Threads share it, so all but the first two members are read and
 * written atomically. Prolog does that by name, with field/3 and set_field/3. */
typedef struct handle {
    wamalu_procedure *procedure;
    size_t arity;

    /* The modes that the directives ask for. */
    int64_t mode_count, modes[MAX_NAMED_MODES];

    /* Of the predicate and all that it reaches: see outlines.pl. */
    int64_t is_surveyed, divides, spans_modules, unit_stamp;

    /* Of its own clauses: see copies.pl. */
    int64_t copy_epoch, copy_version, draft_version, is_cold;

    /* For the report. The reason is an atom, for a decline that the hand-over did not see, or 0. */
    int64_t calls, declined, reason;
} handle;

#define READ(field) __atomic_load_n(&(field), __ATOMIC_ACQUIRE)
#define WRITE(field, value) __atomic_store_n(&(field), value, __ATOMIC_RELEASE)

handle *get_handle(term_t term);

/* The callback of wamalu_host. */
wamalu_definition define(void *context, const char *name, size_t arity, wamalu_clauses *clauses);

int install_handles(void);
