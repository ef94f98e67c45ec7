/* Numbers to and from terms: integers, floats, decimal(Coefficient, Scale) and float32(Float). */
#include <float.h>
#include <math.h>

#include "numbers.h"

#if GMP_NUMB_BITS != 64
#error "the module hands GMP's limbs to wamalu as they are, so they must have 64 bits"
#endif

static atom_t decimal, float32;
static functor_t decimal_functor, float32_functor;

void install_numbers(void) {
    decimal_functor = PL_new_functor_sz(decimal = PL_new_atom("decimal"), 2);
    float32_functor = PL_new_functor_sz(float32 = PL_new_atom("float32"), 1);
}

int is_number_functor(atom_t name, size_t arity) {
    return (name == decimal && arity == 2) || (name == float32 && arity == 1);
}

/* The term must be an integer: PL_get_int64 would take 2.0 too. */
static wamalu_shape view_integer(session *s, term_t term, wamalu_number *number,
                                 wamalu_form small_form, wamalu_form big_form) {
    number->form = small_form;
    if (PL_get_int64(term, &number->as.integer)) return WAMALU_VIEW_NUMBER;
    if (!PL_get_mpz(term, s->big)) return WAMALU_VIEW_OTHER;
    number->form = big_form;
    number->as.big.limbs = (const uint64_t *)mpz_limbs_read(s->big);
    number->as.big.size = mpz_sgn(s->big) * (ptrdiff_t)mpz_size(s->big);
    return WAMALU_VIEW_NUMBER;
}

static wamalu_shape view_decimal(session *s, term_t term, term_t part, wamalu_number *number) {
    int64_t scale;
    if (!PL_get_arg(2, term, part) || !PL_is_integer(part) || !PL_get_int64(part, &scale) ||
        scale < INT32_MIN || scale > INT32_MAX || !PL_get_arg(1, term, part) ||
        !PL_is_integer(part))
        return WAMALU_VIEW_OTHER;
    number->scale = (int32_t)scale;
    return view_integer(s, part, number, WAMALU_DECIMAL, WAMALU_BIG_DECIMAL);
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
    if (type == PL_INTEGER)
        return view_integer(s, term, number, WAMALU_INTEGER, WAMALU_BIG_INTEGER);
    if (type == PL_FLOAT) {
        number->form = WAMALU_FLOAT;
        return PL_get_float(term, &number->as.float64) ? WAMALU_VIEW_NUMBER : WAMALU_VIEW_OTHER;
    }
    if (!(part = scratch(s))) return WAMALU_VIEW_STOP;
    if (PL_is_functor(term, decimal_functor)) return view_decimal(s, term, part, number);
    if (PL_is_functor(term, float32_functor)) return view_float32(term, part, number);
    return WAMALU_VIEW_OTHER;
}

static int unify_limbs(term_t term, wamalu_limbs big) {
    mpz_t borrowed;
    mpz_roinit_n(borrowed, (const mp_limb_t *)big.limbs, big.size);
    return PL_unify_mpz(term, borrowed);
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
    case WAMALU_INTEGER: return PL_unify_int64(term, number->as.integer);
    case WAMALU_BIG_INTEGER: return unify_limbs(term, number->as.big);
    case WAMALU_FLOAT: return PL_unify_float(term, number->as.float64);
    case WAMALU_FLOAT32:
    case WAMALU_DECIMAL:
    case WAMALU_BIG_DECIMAL: return unify_compound_number(s, term, number);
    default: return PL_representation_error("wamalu_number");
    }
}
