#pragma once
#include <stdint.h>

#include <SWI-Prolog.h>
#include <wamalu.h>

void install_bigints(void);

/* Copies an integer's limbs into *buffer, which starts as NULL and is the caller's to free. */
int get_limbs(term_t integer, uint64_t **buffer, wamalu_limbs *out);
int unify_limbs(term_t term, wamalu_limbs integer);
int unify_ratio(term_t term, wamalu_limbs numerator, wamalu_limbs denominator);
