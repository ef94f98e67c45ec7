/* A unit's last error, raised as error(Formal, context(Operation, Message)). */
#include <string.h>

#include "terms/errors.h"
#include "terms/numbers.h"

static int unify_indicator(term_t term, const char *name, size_t length, size_t arity) {
    return PL_unify_term(term, PL_FUNCTOR_CHARS, "/", 2, PL_NUTF8_CHARS, length, name, PL_INT64,
                         (int64_t)arity);
}

static int unify_culprit(session *s, term_t term, const wamalu_error *error) {
    switch (error->culprit) {
    case WAMALU_CULPRIT_NUMBER: return unify_number(s, term, &error->number);
    case WAMALU_CULPRIT_TERM: return PL_unify(term, term_of(s, error->term));
    case WAMALU_CULPRIT_FUNCTOR:
        return unify_indicator(term, error->name, error->name_length, error->arity);
    case WAMALU_CULPRIT_ATOM: return PL_unify_term(term, PL_UTF8_CHARS, error->name);
    case WAMALU_CULPRIT_FLAG_VALUE:
        return PL_unify_term(term, PL_FUNCTOR_CHARS, "+", 2, PL_UTF8_CHARS, error->name,
                             PL_UTF8_CHARS, error->value);
    default: return TRUE;
    }
}

static int unify_formal(session *s, term_t formal, const wamalu_error *error) {
    size_t arity = error->detail_count + (error->culprit != WAMALU_CULPRIT_NONE);
    term_t argument = PL_new_term_ref();
    if (!argument ||
        !PL_unify_functor(formal, PL_new_functor_sz(PL_new_atom(error->functor), arity)))
        return FALSE;
    for (size_t i = 0; i < arity; i++) {
        if (!PL_get_arg_sz(i + 1, formal, argument) ||
            !(i < error->detail_count ? PL_unify_atom_chars(argument, error->details[i])
                                      : unify_culprit(s, argument, error)))
            return FALSE;
    }
    return TRUE;
}

/* Always FALSE. If the term cannot be built, the exception for that stands in its place. */
int raise_error(session *s) {
    const wamalu_error *error = wamalu_last_error(s->unit);
    term_t ball = PL_new_term_refs(3), formal = ball + 1, operation = ball + 2;
    const char *name;
    size_t arity;
    if (!ball || !unify_formal(s, formal, error)) return FALSE;
    if (error->operation &&
        wamalu_functor_of(s->unit, error->operation, &name, &arity) == WAMALU_OK &&
        !unify_indicator(operation, name, strlen(name), arity))
        return FALSE;
    return PL_unify_term(ball, PL_FUNCTOR_CHARS, "error", 2, PL_TERM, formal, PL_FUNCTOR_CHARS,
                         "context", 2, PL_TERM, operation, PL_UTF8_CHARS, error->message) &&
           PL_raise_exception(ball);
}
