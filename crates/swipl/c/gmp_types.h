/* The little of GMP that crossing the border takes. SWI-Prolog has loaded the library already, and
 * these layouts are fixed by its soname, so the module builds without GMP's own header. */
#pragma once
#include <stdint.h>

#include <SWI-Prolog.h>

#if !defined(__LP64__)
#error "the module hands GMP's limbs to wamalu as they are, so they must have 64 bits"
#endif

typedef struct gmp_integer {
    int capacity; /* 0 if the limbs are borrowed */
    int size;     /* negated for a negative number */
    const uint64_t *limbs;
} gmp_integer;

typedef struct gmp_rational {
    gmp_integer numerator, denominator;
} gmp_rational;

void __gmpz_init(gmp_integer *);
void __gmpz_clear(gmp_integer *);

/* SWI-Prolog.h declares these only after gmp.h. */
int PL_get_mpz(term_t, gmp_integer *);
int PL_unify_mpz(term_t, gmp_integer *);
int PL_unify_mpq(term_t, gmp_rational *);
