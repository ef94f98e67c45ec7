/* One call into a unit. A function that converts or allocates gives FALSE or NULL only after
 * raising an exception. */
#pragma once

#include <stdint.h>

#include <SWI-Prolog.h>
#include <wamalu.h>

/* The module of the foreign predicates that only the library itself calls. */
#define PRIVATE_MODULE "wamalu_foreign"

/* Holds the limbs of the latest bigint or rational that was viewed. It starts as zeros. */
typedef struct big_buffer {
    uint64_t *numerator, *denominator;
} big_buffer;

/* The context of the unit's callbacks. */
typedef struct session {
    wamalu_unit *unit;
    int is_for_clauses; /* the unit is the session's own, and takes Prolog's numbers as they are */
    unsigned long settings_version;
    term_t *path; /* one reference for each level of the term being walked */
    size_t path_length, path_room;
    term_t short_path[16];
    term_t scratch; /* three references, or 0 until they are needed */
    big_buffer big;
} session;

/* A handle is even for a term reference that the predicate holds, and odd for a level of the
 * session's path. The walk is depth first, so each level's reference is used over and over, and a
 * term costs as many references as it is deep. */
static inline wamalu_term handle_of(term_t term) { return term << 1; }

static inline term_t term_of(const session *s, wamalu_term handle) {
    return handle & 1 ? s->path[handle >> 1] : handle >> 1;
}

static inline term_t scratch(session *s) {
    return s->scratch ? s->scratch : (s->scratch = PL_new_term_refs(3));
}
