/* Numbers to and from terms: Prolog's own, decimal(Coefficient, Scale) and float32(Float). */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "session/signals.h"
#include "terms/bigints.h"
#include "terms/numbers.h"

static atom_t decimal, float32;
static functor_t decimal_functor, float32_functor;
static predicate_t rational_parts;

void install_numbers(void) {
    rational_parts = PL_predicate("rational", 3, "system");
    decimal_functor = PL_new_functor_sz(decimal = PL_new_atom("decimal"), 2);
    float32_functor = PL_new_functor_sz(float32 = PL_new_atom("float32"), 1);
}

int is_number_functor(atom_t name, size_t arity) {
    return (name == decimal && arity == 2) || (name == float32 && arity == 1);
}

void clear_big_buffer(big_buffer *big) {
    free(big->numerator);
    free(big->denominator);
}

/* The term must be an integer: PL_get_int64 would take 2.0 too. */
static wamalu_shape view_integer(big_buffer *big, term_t term, wamalu_number *number,
                                 wamalu_form small_form, wamalu_form big_form) {
    number->form = small_form;
    if (PL_get_int64(term, &number->as.integer)) return WAMALU_VIEW_NUMBER;
    number->form = big_form;
    return get_limbs(term, &big->numerator, &number->as.big) ? WAMALU_VIEW_NUMBER : WAMALU_VIEW_STOP;
}

/* PL_get_mpq crashes in SWI-Prolog 9.0.4, so rational/3 takes the number apart. */
static int get_rational(big_buffer *big, term_t term, wamalu_number *number) {
    fid_t frame = PL_open_foreign_frame();
    term_t arguments = frame ? PL_new_term_refs(3) : 0;
    int succeeded =
        arguments && PL_put_term(arguments, term) &&
        call_from_unit(rational_parts, arguments) &&
        get_limbs(arguments + 1, &big->numerator, &number->as.big_rational.numerator) &&
        get_limbs(arguments + 2, &big->denominator, &number->as.big_rational.denominator);
    if (frame) PL_close_foreign_frame(frame);
    return succeeded;
}

/* NUMBER, OTHER or STOP, for a term whose PL_term_type is `type`. */
static wamalu_shape view_prolog_number(big_buffer *big, term_t term, int type,
                                       wamalu_number *number) {
    switch (type) {
    case PL_INTEGER: return view_integer(big, term, number, WAMALU_INTEGER, WAMALU_BIG_INTEGER);
    case PL_FLOAT:
        number->form = WAMALU_FLOAT;
        return PL_get_float(term, &number->as.float64) ? WAMALU_VIEW_NUMBER : WAMALU_VIEW_OTHER;
    case PL_RATIONAL:
        number->form = WAMALU_BIG_RATIONAL;
        return get_rational(big, term, number) ? WAMALU_VIEW_NUMBER : WAMALU_VIEW_STOP;
    default: return WAMALU_VIEW_OTHER;
    }
}

static wamalu_shape view_decimal(session *s, term_t term, term_t part, wamalu_number *number) {
    int64_t scale;
    if (!PL_get_arg(2, term, part) || !PL_is_integer(part) || !PL_get_int64(part, &scale) ||
        scale < INT32_MIN || scale > INT32_MAX || !PL_get_arg(1, term, part) ||
        !PL_is_integer(part))
        return WAMALU_VIEW_OTHER;
    number->scale = (int32_t)scale;
    return view_integer(&s->big, part, number, WAMALU_DECIMAL, WAMALU_BIG_DECIMAL);
}

/* Only the very term that unify_number would make counts as a number. */
static wamalu_shape view_float32(term_t term, term_t part, wamalu_number *number) {
    double x;
    if (!PL_get_arg(1, term, part) || !PL_is_float(part) || !PL_get_float(part, &x) ||
        !(fabs(x) <= FLT_MAX) || (float)x != x || (x == 0 && signbit(x)))
        return WAMALU_VIEW_OTHER;
    number->form = WAMALU_FLOAT32;
    number->as.float32 = (float)x;
    return WAMALU_VIEW_NUMBER;
}

/* NUMBER, OTHER or STOP, for a term whose PL_term_type is `type`. */
wamalu_shape view_number(session *s, term_t term, int type, wamalu_number *number) {
    term_t part;
    if (type == PL_INTEGER || type == PL_FLOAT || s->purpose != FOR_TERMS)
        return view_prolog_number(&s->big, term, type, number);
    if (!(part = scratch(s))) return WAMALU_VIEW_STOP;
    if (PL_is_functor(term, decimal_functor)) return view_decimal(s, term, part, number);
    if (PL_is_functor(term, float32_functor)) return view_float32(term, part, number);
    return WAMALU_VIEW_OTHER;
}

static int unify_small_ratio(term_t term, int64_t numerator, int64_t denominator) {
    uint64_t above = numerator < 0 ? -(uint64_t)numerator : (uint64_t)numerator;
    uint64_t below = (uint64_t)denominator;
    return unify_ratio(term, (wamalu_limbs){&above, numerator < 0 ? -1 : 1},
                       (wamalu_limbs){&below, 1});
}

/* In SWI-Prolog 10, PL_unify_int64 reports an overflow if a wide integer needs the stack to grow. */
static int unify_integer(term_t term, int64_t integer) {
    term_t wide;
    if (integer == (int32_t)integer) return PL_unify_int64(term, integer);
    return (wide = PL_new_term_ref()) && PL_put_int64(wide, integer) && PL_unify(term, wide);
}

static int unify_prolog_number(term_t term, const wamalu_number *number) {
    switch (number->form) {
    case WAMALU_INTEGER: return unify_integer(term, number->as.integer);
    case WAMALU_BIG_INTEGER: return unify_limbs(term, number->as.big);
    case WAMALU_FLOAT: return PL_unify_float(term, number->as.float64);
    case WAMALU_RATIONAL:
        return unify_small_ratio(term, number->as.rational.numerator,
                                 number->as.rational.denominator);
    case WAMALU_BIG_RATIONAL:
        return unify_ratio(term, number->as.big_rational.numerator,
                           number->as.big_rational.denominator);
    default: return PL_representation_error("wamalu_number");
    }
}

static int unify_compound_number(session *s, term_t term, const wamalu_number *number) {
    term_t whole = scratch(s), parts = whole + 1;
    if (!whole || !PL_put_variable(parts)) return FALSE;
    if (number->form == WAMALU_FLOAT32)
        return PL_put_float(parts, number->as.float32) &&
               PL_cons_functor_v(whole, float32_functor, parts) && PL_unify(term, whole);
    return (number->form == WAMALU_DECIMAL ? PL_put_int64(parts, number->as.integer)
                                           : unify_limbs(parts, number->as.big)) &&
           PL_put_int64(parts + 1, number->scale) &&
           PL_cons_functor_v(whole, decimal_functor, parts) && PL_unify(term, whole);
}

int unify_number(session *s, term_t term, const wamalu_number *number) {
    switch (number->form) {
    case WAMALU_FLOAT32:
    case WAMALU_DECIMAL:
    case WAMALU_BIG_DECIMAL: return unify_compound_number(s, term, number);
    default: return unify_prolog_number(term, number);
    }
}
