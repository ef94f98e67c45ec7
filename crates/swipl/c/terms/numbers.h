#pragma once
#include "session/context.h"

void install_numbers(void);
wamalu_shape view_number(session *s, term_t term, int type, wamalu_number *number);
void clear_big_buffer(big_buffer *big);
int is_number_functor(atom_t name, size_t arity);
int unify_number(session *s, term_t term, const wamalu_number *number);
