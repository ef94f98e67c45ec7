/* SWI-Prolog's terms, as a unit sees them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "predicates/handle.h"
#include "session/signals.h"
#include "terms/host.h"
#include "terms/lists.h"
#include "terms/numbers.h"

/* No term reference is 0, so this handle stands for one that could not be had. */
enum { NO_TERM = 0 };

/* An open hash table, filled on loading and only read after that. */
enum { TABLE_SIZE = 512 };
static struct entry {
    atom_t name;
    size_t arity;
    wamalu_evaluable code;
} evaluables[TABLE_SIZE];

static struct entry *entry_for(atom_t name, size_t arity) {
    size_t at = (size_t)(((uint64_t)name + arity) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
    for (;; at++) {
        struct entry *entry = &evaluables[at % TABLE_SIZE];
        if (!entry->code || (entry->name == name && entry->arity == arity)) return entry;
    }
}

int install_evaluables(wamalu_unit *unit) {
    struct entry entry;
    const char *name;
    for (size_t i = 0; wamalu_evaluable_at(unit, i, &entry.code) == WAMALU_OK; i++) {
        if (i > TABLE_SIZE / 2 || wamalu_functor_of(unit, entry.code, &name, &entry.arity))
            return FALSE;
        entry.name = PL_new_atom_mbchars(REP_UTF8, strlen(name), name);
        *entry_for(entry.name, entry.arity) = entry;
    }
    return unit != NULL;
}

static wamalu_shape view_callable(session *s, term_t term, wamalu_view *out) {
    atom_t name;
    int has_name;
    /* No argument of a call is evaluated. */
    if (s->purpose == FOR_CALLS) return WAMALU_VIEW_OTHER;
    if (!PL_get_name_arity_sz(term, &name, &out->arity)) return WAMALU_VIEW_OTHER;
    out->evaluable = entry_for(name, out->arity)->code;
    if (s->purpose == FOR_TERMS && is_number_functor(name, out->arity)) {
        wamalu_shape shape = view_number(s, term, PL_TERM, &out->number);
        /* A float32/1 that is no number is still the evaluable, but a decimal/2 is malformed. */
        if (shape != WAMALU_VIEW_OTHER || out->evaluable != WAMALU_OP_FLOAT32) return shape;
    }
    if (out->evaluable) return WAMALU_VIEW_EVALUABLE;
    /* Prolog would keep its own buffers until the foreign call returns, and aborts on too many. */
    if (s->name) PL_free(s->name);
    s->name = NULL;
    PL_STRINGS_MARK();
    has_name = PL_atom_mbchars(name, &out->name_length, &s->name, REP_UTF8 | BUF_MALLOC);
    PL_STRINGS_RELEASE();
    if (!has_name) return WAMALU_VIEW_OTHER;
    out->name = s->name;
    return WAMALU_VIEW_UNKNOWN;
}

/* Versions of SWI-Prolog disagree on infinities and NaNs, so a call with one is left to it. */
static wamalu_shape view_float(const session *s, term_t term, wamalu_number *number) {
    number->form = WAMALU_FLOAT;
    return PL_get_float(term, &number->as.float64) &&
                   (s->purpose != FOR_CALLS || isfinite(number->as.float64))
               ? WAMALU_VIEW_NUMBER
               : WAMALU_VIEW_OTHER;
}

static wamalu_shape view(void *context, wamalu_term handle, wamalu_view *out) {
    term_t term = term_of(context, handle);
    int type;
    if (handle == NO_TERM) return WAMALU_VIEW_STOP;
    switch (type = PL_term_type(term)) {
    case PL_VARIABLE: return WAMALU_VIEW_UNBOUND;
    case PL_INTEGER:
    case PL_RATIONAL: return view_number(context, term, type, &out->number);
    case PL_FLOAT: return view_float(context, term, &out->number);
    case PL_ATOM:
    case PL_TERM:
    case PL_LIST_PAIR: return view_callable(context, term, out);
    default: return WAMALU_VIEW_OTHER;
    }
}

static int deepen_path(session *s) {
    if (s->path_length == s->path_room) {
        term_t *longer = malloc(2 * s->path_room * sizeof *longer);
        if (!longer) return PL_resource_error("memory");
        memcpy(longer, s->path, s->path_room * sizeof *longer);
        if (s->path != s->short_path) free(s->path);
        s->path = longer;
        s->path_room *= 2;
    }
    if (!(s->path[s->path_length] = PL_new_term_ref())) return FALSE;
    s->path_length++;
    return TRUE;
}

static wamalu_term argument(void *context, wamalu_term parent, size_t index) {
    session *s = context;
    size_t level = parent & 1 ? (parent >> 1) + 1 : 0;
    if (level == s->path_length && !deepen_path(s)) return NO_TERM;
    if (!PL_get_arg_sz(index + 1, term_of(s, parent), s->path[level])) return NO_TERM;
    return level << 1 | 1;
}

static wamalu_status unify(void *context, wamalu_term *handle, const wamalu_number *value) {
    if (unify_number(context, term_of(context, *handle), value)) return WAMALU_OK;
    return is_stopping() ? WAMALU_ERROR : WAMALU_FALSE;
}

/* Prolog gives each variable its register as its only attribute. Any other term that
 * gets here, such as a string, can never be evaluated, and no register will hold it. */
static uint32_t register_of(void *context, wamalu_term handle) {
    term_t term = term_of(context, handle), attribute = scratch(context);
    int index;
    if (PL_exception(0)) return 0;
    if (PL_get_attr(term, attribute) && PL_get_arg(2, attribute, attribute) &&
        PL_get_integer(attribute, &index))
        return (uint32_t)index;
    PL_type_error("evaluable", term);
    return 0;
}

static int is_same(void *context, wamalu_term left, wamalu_term right) {
    return PL_same_compound(term_of(context, left), term_of(context, right));
}

/* A constraint could stop Prolog half way, and the unit would not see that two outputs are one. */
static int are_plain(void *context, const wamalu_term *outputs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (PL_is_attvar(term_of(context, outputs[i]))) return FALSE;
        for (size_t j = 0; j < i; j++)
            if (!PL_compare(term_of(context, outputs[i]), term_of(context, outputs[j]))) return FALSE;
    }
    return TRUE;
}

const wamalu_host prolog_host = {.size = sizeof(wamalu_host), .view = view, .argument = argument,
                                 .unify = unify, .register_of = register_of, .is_same = is_same,
                                 .is_interrupted = is_interrupted, .define = define,
                                 .are_plain = are_plain, .as_list = as_list,
                                 .unify_list = unify_list};
