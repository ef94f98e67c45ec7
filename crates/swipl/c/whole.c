/* Whole predicates, compiled in the swi dialect, as blobs that atom garbage collection frees. */
#include <fenv.h>
#include <stdlib.h>

#include "host.h"
#include "session.h"
#include "whole.h"

#include <SWI-Stream.h>

static void free_whole_predicate(whole_predicate *whole) {
    for (size_t i = 0; i < whole->mode_count; i++) wamalu_program_free(whole->modes[i].program);
    free(whole);
}

static int release(atom_t blob) {
    free_whole_predicate(*(whole_predicate **)PL_blob_data(blob, NULL, NULL));
    return TRUE;
}

static int write_blob(IOSTREAM *out, atom_t blob, int flags) {
    (void)flags;
    return Sfprintf(out, "<wamalu_predicate>(%p)", PL_blob_data(blob, NULL, NULL)) >= 0;
}

static PL_blob_t blob_type = {.magic = PL_BLOB_MAGIC, .name = "wamalu_predicate",
                              .release = release, .write = write_blob};

const whole_predicate *get_whole_predicate(term_t term) {
    PL_blob_t *type;
    void *data;
    if (PL_get_blob(term, &data, NULL, &type) && type == &blob_type)
        return *(whole_predicate **)data;
    PL_type_error("wamalu_predicate", term);
    return NULL;
}

wamalu_unit *new_swi_unit(const wamalu_host *host) {
    wamalu_unit *unit = NULL;
    if (wamalu_unit_new(host, &unit) == WAMALU_OK && wamalu_set_dialect(unit, "swi") == WAMALU_OK &&
        wamalu_accept_rationals(unit) == WAMALU_OK)
        return unit;
    wamalu_unit_free(unit);
    PL_resource_error("memory");
    return NULL;
}

static wamalu_status add_clauses(session *s, wamalu_database *database, term_t clauses) {
    term_t clause = PL_new_term_ref(), rest = PL_copy_term_ref(clauses);
    wamalu_status status = clause && rest ? WAMALU_OK : WAMALU_FALSE;
    while (status == WAMALU_OK && PL_get_list(rest, clause, rest))
        status = wamalu_add_clause(s->unit, s, database, handle_of(clause));
    return status;
}

/* Adds the mode to `whole`, or binds `refusal` to the reason why not. */
static wamalu_status add_mode(session *s, const wamalu_database *database, const char *name,
                              term_t mode, term_t refusal, whole_predicate *whole) {
    term_t sign = PL_new_term_ref(), rest = PL_copy_term_ref(mode);
    wamalu_mode modes[MAX_ARITY];
    output_set outputs = 0;
    size_t arity = 0;
    char *text;
    wamalu_status status;
    if (!sign || !rest) return WAMALU_FALSE;
    for (; arity < MAX_ARITY && PL_get_list(rest, sign, rest); arity++) {
        if (!PL_get_atom_chars(sign, &text)) return WAMALU_FALSE;
        modes[arity] = *text == '-' ? WAMALU_MODE_OUT : WAMALU_MODE_IN;
        outputs |= (output_set)(*text == '-') << arity;
    }
    status = wamalu_compile_predicate(s->unit, database, name, modes, arity,
                                      &whole->modes[whole->mode_count].program);
    if (status == WAMALU_OK) whole->modes[whole->mode_count++].outputs = outputs;
    if (status != WAMALU_ERROR) return status;
    return PL_unify_term(refusal, PL_UTF8_STRING, wamalu_last_error(s->unit)->message)
               ? WAMALU_OK
               : WAMALU_FALSE;
}

static wamalu_status add_modes(session *s, const wamalu_database *database, const char *name,
                               term_t pairs, whole_predicate *whole) {
    term_t pair = PL_new_term_refs(3), mode = pair + 1, refusal = pair + 2;
    term_t rest = PL_copy_term_ref(pairs);
    wamalu_status status = pair && rest ? WAMALU_OK : WAMALU_FALSE;
    while (status == WAMALU_OK && PL_get_list(rest, pair, rest))
        status = PL_get_arg(1, pair, mode) && PL_get_arg(2, pair, refusal)
                     ? add_mode(s, database, name, mode, refusal, whole)
                     : WAMALU_FALSE;
    return status;
}

/* compile_whole(+Clauses, +Name, +StackLimit, ?Pairs, -Blob). A pair is a list of + and -, and a
 * variable for its refusal. Each variable of a clause has a number for its attribute. */
static foreign_t compile_whole(term_t clauses, term_t name, term_t limit, term_t pairs,
                               term_t result) {
    term_t blob = PL_new_term_ref();
    int rounding = fegetround(), succeeded;
    wamalu_database *database = NULL;
    whole_predicate *whole;
    wamalu_status status;
    wamalu_unit *unit;
    size_t count, max_stack;
    char *text;
    session s;
    if (!blob || !PL_get_size_ex(limit, &max_stack) ||
        !PL_get_chars(name, &text, CVT_ATOM | CVT_EXCEPTION | REP_UTF8 | BUF_STACK))
        return FALSE;
    if (PL_skip_list(pairs, 0, &count) != PL_LIST) return PL_type_error("list", pairs);
    if (!(unit = new_swi_unit(&prolog_host))) return FALSE;
    if (!(whole = calloc(1, sizeof *whole + count * sizeof *whole->modes))) {
        wamalu_unit_free(unit);
        return PL_resource_error("memory");
    }
    begin_on(&s, unit);
    /* Constants are folded now, for calls that will round to nearest. */
    fesetround(FE_TONEAREST);
    status = wamalu_set_limit(unit, WAMALU_MAX_STACK, max_stack);
    if (status == WAMALU_OK) status = wamalu_database_new(&database);
    if (status == WAMALU_OK) status = add_clauses(&s, database, clauses);
    if (status == WAMALU_OK) status = add_modes(&s, database, text, pairs, whole);
    fesetround(rounding);
    wamalu_database_free(database);
    succeeded = finish(&s, status) && !PL_exception(0);
    if (!succeeded) {
        free_whole_predicate(whole);
        return FALSE;
    }
    PL_put_blob(blob, &whole, sizeof whole, &blob_type);
    return PL_unify(result, blob);
}

static foreign_t has_native_code(term_t blob) {
    const whole_predicate *whole = get_whole_predicate(blob);
    for (size_t i = 0; whole && i < whole->mode_count; i++)
        if (wamalu_has_native_code(whole->modes[i].program) == WAMALU_OK) return TRUE;
    return FALSE;
}

static foreign_t is_evaluable(term_t name, term_t arity) {
    wamalu_unit *unit;
    wamalu_evaluable code;
    size_t count;
    char *text;
    int is_found;
    if (!PL_get_chars(name, &text, CVT_ATOM | REP_UTF8) || !PL_get_size_ex(arity, &count) ||
        !(unit = new_swi_unit(NULL)))
        return FALSE;
    is_found = wamalu_find_evaluable(unit, text, count, &code) == WAMALU_OK;
    wamalu_unit_free(unit);
    return is_found;
}

void install_whole_predicates(void) {
    PL_register_foreign_in_module(PRIVATE_MODULE, "compile_whole", 5, compile_whole, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "has_native_code", 1, has_native_code, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "is_evaluable", 2, is_evaluable, 0);
}
