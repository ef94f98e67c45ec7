/* Numbers and terms as they cross the border. A part of wamalu.h. */
#ifndef WAMALU_NUMBER_H
#define WAMALU_NUMBER_H

#include <stddef.h>
#include <stdint.h>

/* The host's handle on a term: a cell, an index or a pointer. The unit never looks inside. */
typedef uintptr_t wamalu_term;

/* An integer of any size, laid out as GMP does it. It owns nothing. */
typedef struct wamalu_limbs {
    const uint64_t *limbs; /* the magnitude, least significant first */
    ptrdiff_t size;        /* how many limbs; negated for a negative number */
} wamalu_limbs;

/* Which member of wamalu_number.as is in use. A form that a later version adds reaches only a host
 * that asks for it. */
typedef int32_t wamalu_form;
enum {
    WAMALU_INTEGER = 1,     /* as.integer */
    WAMALU_BIG_INTEGER = 2, /* as.big */
    WAMALU_FLOAT = 3,       /* as.float64 */
    WAMALU_FLOAT32 = 4,     /* as.float32 */
    WAMALU_DECIMAL = 5,     /* as.integer * 10^-scale */
    WAMALU_BIG_DECIMAL = 6, /* as.big * 10^-scale */

    /* These come out only after wamalu_accept_rationals. */
    WAMALU_RATIONAL = 7,     /* as.rational */
    WAMALU_BIG_RATIONAL = 8, /* as.big_rational */

    WAMALU_UNBOUND = 9 /* no number, but an output for wamalu_offer_numbers */
};

/* A number: plain data of a fixed size, with nothing to free.
 *
 * Going in, a big form may hold a small value or leading zero limbs. A rational need not be in
 * lowest terms, and a denominator of 0 is evaluation_error(zero_divisor). Coming out, a big form
 * never fits the small one and has no leading zero limb, and a rational is in lowest terms with a
 * denominator above 1.
 *
 * Infinities, NaNs and -0.0 cross as they are where the flags admit them. Under the default flags
 * none comes out, and going in they are evaluation_error(float_overflow),
 * evaluation_error(undefined) and 0.0. */
typedef struct wamalu_number {
    wamalu_form form;
    int32_t scale; /* of a decimal; otherwise ignored going in, and 0 coming out */
    union {
        int64_t integer;
        double float64;
        float float32;
        wamalu_limbs big;
        struct { int64_t numerator, denominator; } rational;
        struct { wamalu_limbs numerator, denominator; } big_rational;
        uint64_t reserved[4]; /* fixes the size; never read */
    } as;
} wamalu_number;

#endif
