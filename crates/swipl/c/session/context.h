/* One call into a unit. A function that converts or allocates gives FALSE or NULL only after
 * raising an exception. */
#pragma once

#include <fenv.h>
#include <stdint.h>

#include <SWI-Prolog.h>
#include <wamalu.h>

/* The module of the foreign predicates that only the library itself calls. */
#define PRIVATE_MODULE "wamalu_foreign"
#define REGISTER(name, arity) PL_register_foreign_in_module(PRIVATE_MODULE, #name, arity, name, 0)

/* Holds the limbs of the latest bigint or rational that was viewed. It starts as zeros. */
typedef struct big_buffer {
    uint64_t *numerator, *denominator;
} big_buffer;

/* Terms are evaluated by wamalu's own rules. Calls and clauses have Prolog's numbers as they are, and
 * the latter are shown to a unit that is busy already. */
typedef enum purpose { FOR_TERMS, FOR_CALLS, FOR_CLAUSES } purpose;

/* The context of the unit's callbacks. */
typedef struct session {
    wamalu_unit *unit;
    purpose purpose;
    int is_spent; /* the unit is not to be kept */
    int rounding; /* the processor's mode, outside the session */
    unsigned long settings_version;
    term_t *path; /* one reference for each level of the term being walked */
    size_t path_length, path_room;
    term_t short_path[16];
    term_t scratch; /* three references, or 0 until they are needed */
    size_t cells;   /* of lists, that have been read */
    big_buffer big;
    char *name; /* of the latest functor that was viewed, or NULL */
} session;

/* The flag float_rounding sets the processor's mode, and the unit needs the usual one. */
static inline void round_to_nearest(session *s) {
    if ((s->rounding = fegetround()) != FE_TONEAREST) fesetround(FE_TONEAREST);
}

static inline void restore_rounding(const session *s) {
    if (s->rounding != FE_TONEAREST) fesetround(s->rounding);
}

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
