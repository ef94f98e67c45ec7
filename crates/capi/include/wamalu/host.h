/* What a unit asks of the engine that embeds it. A part of wamalu.h. */
#ifndef WAMALU_HOST_H
#define WAMALU_HOST_H

#include "error.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a term is, and which members of wamalu_view say more. */
typedef int32_t wamalu_shape;
enum {
    WAMALU_VIEW_NUMBER = 1,    /* number */
    WAMALU_VIEW_EVALUABLE = 2, /* evaluable: an atom or compound term with that functor */
    WAMALU_VIEW_UNKNOWN = 3,   /* name, name_length, arity: a functor for the unit to look up */
    WAMALU_VIEW_UNBOUND = 4,   /* instantiation_error */
    WAMALU_VIEW_OTHER = 5,     /* a string, say: type_error(evaluable, Term) */
    WAMALU_VIEW_STOP = 6       /* the host cannot go on: WAMALU_ERROR_INTERRUPTED */
};

/* Only the library allocates one, so it can grow. */
typedef struct wamalu_view {
    wamalu_number number;
    wamalu_evaluable evaluable;
    const char *name;
    size_t name_length;
    size_t arity;
} wamalu_view;

/* What a predicate is, for a hand-over. */
typedef int32_t wamalu_definition;
enum {
    WAMALU_DEFINITION_CLAUSES = 1,     /* those that were shown; with none, it is kept */
    WAMALU_DEFINITION_LIBRARY = 2,     /* the unit's own between/3, once/1, ==/2 or the like */
    WAMALU_DEFINITION_KEPT = 3,        /* yours alone, and so is each predicate that calls it */
    WAMALU_DEFINITION_DECLINING = 4,   /* a call that reaches it is declined: show clauses that call
                                          it in the cases where your arithmetic differs */
    WAMALU_DEFINITION_INTERRUPTED = 5, /* you could not finish: this call is declined, and you are
                                          asked again for the next */
    WAMALU_DEFINITION_FAILING = 6      /* it has no clauses, and fails, as after dynamic/1 */
};

/* Takes the clauses of one predicate, by wamalu_show_clause, until `define` returns. */
typedef struct wamalu_clauses wamalu_clauses;

/* A part of a list as it is written: [1, []] is OPEN, NUMBER, OPEN, CLOSE, CLOSE. */
typedef struct wamalu_list_item {
    int32_t kind;
    wamalu_number number; /* only for WAMALU_ITEM_NUMBER */
} wamalu_list_item;
enum { WAMALU_ITEM_OPEN = 1, WAMALU_ITEM_NUMBER = 2, WAMALU_ITEM_CLOSE = 3 };

/* What a term is, as a list. */
typedef int32_t wamalu_list_shape;
enum { WAMALU_LIST_NONE = 0, WAMALU_LIST_EMPTY = 1, WAMALU_LIST_CELL = 2 };

/* The host's callbacks. Zero the struct, then set `size` and the first three; the rest may be NULL.
 *
 * A callback must return: no longjmp, no C++ exception and no end of its thread. It may use any
 * unit but the one that called it. Pointers that it is given last until it returns. Limbs and names
 * that it hands back must last until the next callback or the end of the unit's call, so one buffer
 * serves for all. */
typedef struct wamalu_host {
    size_t size; /* sizeof(wamalu_host), by which later versions know what is there */

    /* What the term is, after following bound variables. It may be asked more than once. */
    wamalu_shape (*view)(void *context, wamalu_term term, wamalu_view *view);

    /* An argument, counted from 0, of a term that viewed as an evaluable; or as UNKNOWN, in a clause
     * or under the flag functor_check=after_arguments. The walk is depth first, in the flag
     * evaluation_order's direction, and is done with one argument before it asks for another, so a
     * host whose handles cost memory needs only one for each level. It may start again from the
     * root. To give up, return a handle that views as STOP. */
    wamalu_term (*argument)(void *context, wamalu_term term, size_t index);

    /* Unifies the left side of is/2 with its value: WAMALU_OK, WAMALU_FALSE, or WAMALU_ERROR to
     * stop with WAMALU_ERROR_INTERRUPTED. In wamalu_run, `term` is the address of the register, so
     * a fresh variable's value can be stored there; in wamalu_solve it is that of a copy. If a
     * later goal fails, this may not be called at all. */
    wamalu_status (*unify)(void *context, wamalu_term *term, const wamalu_number *value);

    /* Needed for compiling: the index of the register that will hold this term, which viewed as
     * UNBOUND or OTHER. It is asked at each occurrence. */
    uint32_t (*register_of)(void *context, wamalu_term term);

    /* Computes a declared evaluable: once for each occurrence, in the order of evaluation, and
     * never at compile time. Either set *result and return WAMALU_OK, or set error->kind and return
     * WAMALU_ERROR. An error may blame a NUMBER, a TERM, a FUNCTOR or an ATOM. */
    wamalu_status (*call)(void *context, wamalu_evaluable evaluable,
                          const wamalu_number *arguments, size_t count, wamalu_number *result,
                          wamalu_error *error);

    /* Nonzero if two compound terms are one in memory. With it a cyclic term is found at once;
     * without it the walk goes on until WAMALU_MAX_NODES. */
    int (*is_same)(void *context, wamalu_term left, wamalu_term right);

    /* Asked once in every 1,024 nodes of a long walk, within 10 ms while a predicate runs, and
     * before every further answer of a generator. Terms of a few hundred nodes may be evaluated
     * without asking, however many goals hold them. Nonzero stops with WAMALU_ERROR_INTERRUPTED. */
    int (*is_interrupted)(void *context);

    /* For a hand-over: says what a predicate is, and shows its clauses if the unit may run them. It
     * is asked about one that is called, and about each that this reaches, and not again until that
     * one has changed. If the clauses were too many to pay for, it is asked again later. No lock is
     * held meanwhile. */
    wamalu_definition (*define)(void *context, const char *name, size_t arity,
                                wamalu_clauses *clauses);

    /* For a hand-over: nonzero if these unbound arguments of a call are distinct variables, and
     * binding them wakes no goal. */
    int (*are_plain)(void *context, const wamalu_term *outputs, size_t count);

    /* For a hand-over that takes lists: what the term is, after following bound variables. For a
     * cell, set *head and *tail to handles that last until the unit's call ends. If your terms can be
     * cyclic, give is_same too. */
    wamalu_list_shape (*as_list)(void *context, wamalu_term term, wamalu_term *head,
                                 wamalu_term *tail);

    /* Likewise: as `unify`, for an output that is a list. The first item opens it, and the last
     * closes it. They may nest to any depth. */
    wamalu_status (*unify_list)(void *context, wamalu_term *term, const wamalu_list_item *items,
                                size_t count);
} wamalu_host;

#ifdef __cplusplus
}
#endif

#endif
