/* The calling thread's flags and limits, and the list of evaluables. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "session/flags.h"
#include "session/units.h"
#include "terms/errors.h"

static const struct {
    const char *name;
    wamalu_limit code;
} limits[] = {{"max_bits", WAMALU_MAX_BITS}, {"max_nodes", WAMALU_MAX_NODES}};

enum { LIMIT_COUNT = sizeof limits / sizeof *limits };

static int illegal_value(term_t flag, term_t value) {
    term_t pair = PL_new_term_ref();
    return pair && PL_unify_term(pair, PL_FUNCTOR_CHARS, "+", 2, PL_TERM, flag, PL_TERM, value) &&
           PL_domain_error("flag_value", pair);
}

/* An atom's text, unless a NUL in it would cut it short. */
static int get_name(term_t atom, char **text) {
    size_t length;
    return PL_get_nchars(atom, &length, text, CVT_ATOM | REP_UTF8 | BUF_STACK) &&
           strlen(*text) == length;
}

static foreign_t set_flag(term_t flag, term_t value) {
    session s = {.unit = settings_to_change()};
    const char *present;
    char *name, *text;
    int64_t bound;
    if (!s.unit) return FALSE;
    if (!PL_is_atom(flag)) return PL_type_error("atom", flag);
    if (PL_is_variable(value)) return PL_instantiation_error(value);
    if (!get_name(flag, &name)) return PL_domain_error("prolog_flag", flag);
    for (size_t i = 0; i < LIMIT_COUNT; i++) {
        if (strcmp(name, limits[i].name)) continue;
        return (PL_is_integer(value) && PL_get_int64(value, &bound) &&
                wamalu_set_limit(s.unit, limits[i].code, (uint64_t)bound) == WAMALU_OK) ||
               illegal_value(flag, value);
    }
    if (wamalu_get_flag(s.unit, name, &present) != WAMALU_OK) return raise_error(&s);
    if (PL_is_integer(value))
        return (PL_get_chars(value, &text, CVT_INTEGER) &&
                wamalu_set_flag(s.unit, name, text) == WAMALU_OK) ||
               illegal_value(flag, value);
    if (!get_name(value, &text)) return illegal_value(flag, value);
    return wamalu_set_flag(s.unit, name, text) == WAMALU_OK || raise_error(&s);
}

static foreign_t reset_flags(term_t preset) {
    wamalu_unit *unit = settings_to_change();
    char *name;
    if (!unit) return FALSE;
    if (!PL_is_atom(preset)) return PL_type_error("atom", preset);
    if (!get_name(preset, &name) || (strcmp(name, "default") && strcmp(name, "iso")))
        return PL_domain_error("wamalu_preset", preset);
    return wamalu_reset_flags(unit, strcmp(name, "iso") ? WAMALU_PRESET_DEFAULT
                                                        : WAMALU_PRESET_ISO) == WAMALU_OK;
}

/* The unit gives an integer as its numeral. */
static int unify_flag(term_t pair, const char *name, const char *value) {
    if (isdigit((unsigned char)*value))
        return PL_unify_term(pair, PL_FUNCTOR_CHARS, "-", 2, PL_UTF8_CHARS, name, PL_LONG, atol(value));
    return PL_unify_term(pair, PL_FUNCTOR_CHARS, "-", 2, PL_UTF8_CHARS, name, PL_UTF8_CHARS, value);
}

/* A list of Name-Value. */
static foreign_t all_flags(term_t list) {
    wamalu_unit *unit = settings_to_read();
    term_t head = PL_new_term_ref(), tail = PL_copy_term_ref(list);
    const char *name, *value;
    uint64_t bound;
    if (!unit || !head || !tail) return FALSE;
    for (size_t i = 0; wamalu_flag_at(unit, i, &name) == WAMALU_OK; i++) {
        if (wamalu_get_flag(unit, name, &value) != WAMALU_OK || !PL_unify_list(tail, head, tail) ||
            !unify_flag(head, name, value))
            return FALSE;
    }
    for (size_t i = 0; i < LIMIT_COUNT; i++) {
        if (wamalu_get_limit(unit, limits[i].code, &bound) != WAMALU_OK ||
            !PL_unify_list(tail, head, tail) ||
            !PL_unify_term(head, PL_FUNCTOR_CHARS, "-", 2, PL_UTF8_CHARS, limits[i].name, PL_INT64,
                           (int64_t)bound))
            return FALSE;
    }
    return PL_unify_nil(tail);
}

/* A list of Name/Arity. */
static foreign_t all_evaluables(term_t list) {
    wamalu_unit *unit = settings_to_read();
    term_t head = PL_new_term_ref(), tail = PL_copy_term_ref(list);
    wamalu_evaluable code;
    const char *name;
    size_t arity;
    if (!unit || !head || !tail) return FALSE;
    for (size_t i = 0; wamalu_evaluable_at(unit, i, &code) == WAMALU_OK; i++) {
        if (code == WAMALU_OP_DECIMAL_TO) continue; /* here decimal/2 is a number */
        if (wamalu_functor_of(unit, code, &name, &arity) != WAMALU_OK ||
            !PL_unify_list(tail, head, tail) ||
            !PL_unify_term(head, PL_FUNCTOR_CHARS, "/", 2, PL_UTF8_CHARS, name, PL_INT, (int)arity))
            return FALSE;
    }
    return PL_unify_nil(tail);
}

void install_settings(void) {
    PL_register_foreign("wamalu_set_flag", 2, set_flag, 0);
    PL_register_foreign("wamalu_reset_flags", 1, reset_flags, 0);
    PL_register_foreign("all_flags", 1, all_flags, 0);
    PL_register_foreign("all_evaluables", 1, all_evaluables, 0);
}
