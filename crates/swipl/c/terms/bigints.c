/* Large integers between Prolog and limbs. A Prolog built on GMP hands its limbs over directly. One
 * built on LibBF has no such interface, so they come as hexadecimal text and go back as a sum. */
#include <stdlib.h>
#include <string.h>

#if !defined(__LP64__)
#error "the module hands GMP's limbs to wamalu as they are, so they must have 64 bits"
#endif

/* GMP's soname fixes this layout, so its header is not needed. With the macro, SWI-Prolog.h declares
 * its own functions on these types, whose results differ between versions. */
#define __GNU_MP__
typedef struct gmp_integer {
    int capacity; /* 0 if the limbs are borrowed */
    int size;     /* negated for a negative number */
    const void *limbs;
} mpz_t[1], mpq_t[2];

#include "session/signals.h"
#include "terms/bigints.h"

void __gmpz_init(mpz_t);
void __gmpz_clear(mpz_t);

/* A Prolog without GMP may lack these. */
#pragma weak __gmpz_init
#pragma weak __gmpz_clear
#pragma weak PL_get_mpz
#pragma weak PL_unify_mpz

enum { LIMB_BITS = 64, DIGIT_BITS = 4, DIGITS_IN_A_LIMB = LIMB_BITS / DIGIT_BITS };

static int prolog_has_gmp;
static predicate_t is, format;

void install_bigints(void) {
    int64_t version;
    prolog_has_gmp = PL_current_prolog_flag(PL_new_atom("gmp_version"), PL_INTEGER, &version) &&
                     __gmpz_init && __gmpz_clear && PL_get_mpz && PL_unify_mpz;
    is = PL_predicate("is", 2, "system");
    format = PL_predicate("format", 3, "system");
}

static size_t limb_count(wamalu_limbs x) { return (size_t)(x.size < 0 ? -x.size : x.size); }

static int make_room(uint64_t **buffer, size_t count) {
    free(*buffer);
    return (*buffer = calloc(count + 1, sizeof **buffer)) || PL_resource_error("memory");
}

static int get_from_gmp(term_t integer, uint64_t **buffer, wamalu_limbs *out) {
    mpz_t value;
    int succeeded;
    __gmpz_init(value);
    succeeded = PL_get_mpz(integer, value) && make_room(buffer, (size_t)abs(value->size));
    if (succeeded) {
        *out = (wamalu_limbs){*buffer, value->size};
        memcpy(*buffer, value->limbs, limb_count(*out) * sizeof **buffer);
    }
    __gmpz_clear(value);
    return succeeded;
}

static int read_hexadecimal(const char *text, uint64_t **buffer, wamalu_limbs *out) {
    const char *digits = text + (*text == '-');
    size_t length = strlen(digits), count = (length + DIGITS_IN_A_LIMB - 1) / DIGITS_IN_A_LIMB;
    if (!make_room(buffer, count)) return FALSE;
    for (size_t place = 0; place < length; place++) {
        char digit = digits[length - 1 - place];
        uint64_t value = (uint64_t)(digit <= '9' ? digit - '0' : digit - 'a' + 10);
        (*buffer)[place / DIGITS_IN_A_LIMB] |= value << place % DIGITS_IN_A_LIMB * DIGIT_BITS;
    }
    *out = (wamalu_limbs){*buffer, digits == text ? (int64_t)count : -(int64_t)count};
    return TRUE;
}

static int get_from_text(term_t integer, uint64_t **buffer, wamalu_limbs *out) {
    fid_t frame = PL_open_foreign_frame();
    term_t sink = frame ? PL_new_term_refs(4) : 0, string = sink + 3;
    char *text = NULL;
    int succeeded = sink && PL_unify_term(sink, PL_FUNCTOR_CHARS, "string", 1, PL_TERM, string) &&
                    PL_put_atom_chars(sink + 1, "~16r") && PL_put_term(sink + 2, integer) &&
                    call_from_unit(format, sink) &&
                    PL_get_chars(string, &text, CVT_STRING | CVT_EXCEPTION | BUF_MALLOC) &&
                    read_hexadecimal(text, buffer, out);
    if (text) PL_free(text);
    if (frame) PL_close_foreign_frame(frame);
    return succeeded;
}

int get_limbs(term_t integer, uint64_t **buffer, wamalu_limbs *out) {
    return prolog_has_gmp ? get_from_gmp(integer, buffer, out) : get_from_text(integer, buffer, out);
}

static int unify_value(term_t term, term_t expression) {
    term_t sides = PL_new_term_refs(2);
    return sides && PL_put_term(sides + 1, expression) &&
           call_from_unit(is, sides) &&
           PL_unify(term, sides);
}

/* Halving keeps both the depth and Prolog's work on the sum small. */
static int unify_sum(term_t sum, const uint64_t *limbs, size_t count) {
    size_t half = count / 2;
    term_t low, high;
    if (count <= 1) return PL_put_uint64(sum, count ? *limbs : 0);
    return (low = PL_new_term_ref()) && (high = PL_new_term_ref()) && unify_sum(low, limbs, half) &&
           unify_sum(high, limbs + half, count - half) &&
           PL_unify_term(sum, PL_FUNCTOR_CHARS, "+", 2, PL_TERM, low, PL_FUNCTOR_CHARS, "<<", 2,
                         PL_TERM, high, PL_INT64, (int64_t)(half * LIMB_BITS));
}

int unify_limbs(term_t term, wamalu_limbs integer) {
    mpz_t borrowed = {{0, (int)integer.size, integer.limbs}};
    term_t sum, product;
    if (prolog_has_gmp) return PL_unify_mpz(term, borrowed);
    return (sum = PL_new_term_ref()) && (product = PL_new_term_ref()) &&
           unify_sum(sum, integer.limbs, limb_count(integer)) &&
           PL_unify_term(product, PL_FUNCTOR_CHARS, "*", 2, PL_TERM, sum, PL_INT,
                         integer.size < 0 ? -1 : 1) &&
           unify_value(term, product);
}

int unify_ratio(term_t term, wamalu_limbs numerator, wamalu_limbs denominator) {
    term_t above = PL_new_term_refs(3), below = above + 1, ratio = above + 2;
    return above && unify_limbs(above, numerator) && unify_limbs(below, denominator) &&
           PL_unify_term(ratio, PL_FUNCTOR_CHARS, "rdiv", 2, PL_TERM, above, PL_TERM, below) &&
           unify_value(term, ratio);
}
