/* The hand-over, a handle on each wrapped predicate, and what Prolog tells and asks them. */
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "predicates/handle.h"
#include "session/signals.h"
#include "session/units.h"

/* In nanoseconds, as measured with `swipl -O`. A call that Prolog runs passes the wrapper too, so
 * entering counts only what it adds to that. */
static const wamalu_settings settings = {.size = sizeof settings, .operation_time = 8,
                                         .entry_time = 750, .allowance = 1500000, .takes_lists = 1};

static wamalu_hand_over *hand_over;

/* A wrapper keeps its handle for good, so none is ever released. */
static PL_blob_t blob_type = {.magic = PL_BLOB_MAGIC, .name = "wamalu_predicate"};

handle *get_handle(term_t term) {
    PL_blob_t *type;
    void *data;
    if (PL_get_blob(term, &data, NULL, &type) && type == &blob_type) return data;
    PL_type_error("wamalu_predicate", term);
    return NULL;
}

/* No key is the name of a predicate that the unit has built in. Call it under the pack's mutex. */
static foreign_t new_key(term_t key) {
    static unsigned long count;
    char name[24];
    snprintf(name, sizeof name, "#%lu", ++count);
    return PL_unify_atom_chars(key, name);
}

static int get_key(term_t key, char **name) {
    return PL_get_chars(key, name, CVT_ATOM | CVT_EXCEPTION | REP_UTF8);
}

static foreign_t new_handle(term_t key, term_t arity, term_t blob) {
    handle h = {0};
    char *name;
    if (!get_key(key, &name) || !PL_get_size_ex(arity, &h.arity)) return FALSE;
    if (h.arity > MAX_ARITY) return PL_representation_error("max_arity");
    return wamalu_procedure_new(hand_over, name, h.arity, &h.procedure) == WAMALU_OK &&
           PL_unify_blob(blob, &h, sizeof h, &blob_type);
}

/* set_modes(+Handle, +Modes), where Modes is a list, or `any`. */
static foreign_t set_modes(term_t blob, term_t modes) {
    term_t mode = PL_new_term_ref(), rest = PL_copy_term_ref(modes);
    handle *h = get_handle(blob);
    int64_t count = 0, outputs;
    if (!h || !mode || !rest) return FALSE;
    while (count < MAX_NAMED_MODES && PL_get_list(rest, mode, rest)) {
        if (!PL_get_int64_ex(mode, &outputs)) return FALSE;
        WRITE(h->modes[count++], outputs);
    }
    WRITE(h->mode_count, PL_get_nil(rest) ? count : ANY_MODE);
    return TRUE;
}

#define FIELD(name) {#name, offsetof(handle, name), 0}
static struct {
    const char *name;
    size_t offset;
    atom_t atom;
} fields[] = {FIELD(is_surveyed),   FIELD(unit_stamp), FIELD(copy_epoch), FIELD(copy_version),
              FIELD(draft_version), FIELD(is_cold),    FIELD(divides),    FIELD(spans_modules),
              FIELD(calls),         FIELD(declined)};

enum { FIELD_COUNT = sizeof fields / sizeof *fields };

static int64_t *get_field(term_t blob, term_t name) {
    handle *h = get_handle(blob);
    atom_t atom;
    if (!h || !PL_get_atom_ex(name, &atom)) return NULL;
    for (size_t i = 0; i < FIELD_COUNT; i++)
        if (fields[i].atom == atom) return (int64_t *)((char *)h + fields[i].offset);
    PL_domain_error("field", name);
    return NULL;
}

static foreign_t field(term_t blob, term_t name, term_t value) {
    int64_t *place = get_field(blob, name);
    return place && PL_unify_int64(value, READ(*place));
}

static foreign_t set_field(term_t blob, term_t name, term_t value) {
    int64_t *place = get_field(blob, name), integer;
    if (!place || !PL_get_int64_ex(value, &integer)) return FALSE;
    WRITE(*place, integer);
    return TRUE;
}

/* credit(+Handle, +Nanoseconds) counts time that Prolog has run the predicate, or else a loss. */
static foreign_t credit(term_t blob, term_t nanoseconds) {
    handle *h = get_handle(blob);
    int64_t time;
    return h && PL_get_int64_ex(nanoseconds, &time) &&
           (time < 0 ? wamalu_note_loss(h->procedure, -(uint64_t)time)
                     : wamalu_note_engine_time(h->procedure, (uint64_t)time)) == WAMALU_OK;
}

/* ---- Clauses ---- */

static predicate_t show_definition;

wamalu_definition define(void *context, const char *name, size_t arity, wamalu_clauses *clauses) {
    wamalu_definition definition = WAMALU_DEFINITION_INTERRUPTED;
    fid_t frame = PL_open_foreign_frame();
    term_t arguments = frame ? PL_new_term_refs(3) : 0;
    char *kind;
    (void)context, (void)arity;
    if (arguments && PL_unify_term(arguments, PL_UTF8_CHARS, name) &&
        PL_put_pointer(arguments + 1, clauses) && call_from_unit(show_definition, arguments) &&
        PL_get_atom_chars(arguments + 2, &kind))
        definition = !strcmp(kind, "clauses")     ? WAMALU_DEFINITION_CLAUSES
                     : !strcmp(kind, "library")   ? WAMALU_DEFINITION_LIBRARY
                     : !strcmp(kind, "declining") ? WAMALU_DEFINITION_DECLINING
                                                  : WAMALU_DEFINITION_KEPT;
    if (frame) PL_close_foreign_frame(frame);
    return definition;
}

/* show_clause(+Clauses, +Clause) fails if no further clause is wanted. Each variable has a number
 * for its attribute. */
static foreign_t show_clause(term_t pointer, term_t clause) {
    void *clauses;
    session s;
    return PL_get_pointer_ex(pointer, &clauses) && begin(&s, FOR_CLAUSES) &&
           finish(&s, wamalu_show_clause(clauses, &s, handle_of(clause)));
}

static foreign_t changed(term_t key, term_t arity) {
    size_t count;
    char *name;
    return get_key(key, &name) && PL_get_size_ex(arity, &count) &&
           wamalu_changed(hand_over, name, count) == WAMALU_OK;
}

static foreign_t is_evaluable(term_t name, term_t arity) {
    wamalu_evaluable code;
    size_t count;
    char *text;
    session s;
    return PL_get_chars(name, &text, CVT_ATOM | REP_UTF8) && PL_get_size_ex(arity, &count) &&
           begin(&s, FOR_CALLS) &&
           finish(&s, wamalu_find_evaluable(s.unit, text, count, &code) ? WAMALU_FALSE : WAMALU_OK);
}

static foreign_t library_declarations(term_t list) {
    term_t rest = PL_copy_term_ref(list), item = PL_new_term_ref();
    wamalu_unit *unit = settings_to_read();
    const char *text;
    if (!unit || !rest || !item) return FALSE;
    for (size_t i = 0; wamalu_library_predicate_at(unit, i, &text) == WAMALU_OK; i++)
        if (!PL_unify_list(rest, item, rest) || !PL_unify_string_chars(item, text)) return FALSE;
    return PL_unify_nil(rest);
}

/* ---- Reports ---- */

static const char *name_of(wamalu_cause cause) {
    switch (cause) {
    case 0: return "none";
    case WAMALU_CAUSE_ARGUMENTS: return "arguments";
    case WAMALU_CAUSE_SLOW: return "slow";
    case WAMALU_CAUSE_TOO_MANY_PENDING: return "further_answers";
    default: return "other";
    }
}

static int unify_report(term_t term, const handle *h, const wamalu_report *r) {
    atom_t reason = (atom_t)READ(h->reason);
    const char *code = r->backend == WAMALU_BACKEND_NATIVE ? "native" : "bytecode";
    return PL_unify_term(term, PL_FUNCTOR_CHARS, "report", 2, PL_CHARS, r->backend ? code : "none",
                         PL_FUNCTOR_CHARS, "cause", 4,
                         PL_CHARS, reason ? PL_atom_chars(reason) : name_of(r->cause),
                         PL_UTF8_CHARS, r->culprit ? r->culprit : "",
                         PL_UTF8_STRING, r->why ? r->why : "",
                         PL_UTF8_STRING, r->advice ? r->advice : "");
}

/* report(+Handle, -Report), which is report(Code, cause(Name, Culprit, Why, Advice)). */
static foreign_t report(term_t blob, term_t term) {
    handle *h = get_handle(blob);
    const wamalu_report *r;
    session s;
    if (!h || !begin(&s, FOR_CALLS)) return FALSE;
    return finish(&s, wamalu_report_on(s.unit, h->procedure, &r) || !unify_report(term, h, r)
                          ? WAMALU_FALSE
                          : WAMALU_OK);
}

int install_handles(void) {
    show_definition = PL_predicate("show_definition", 3, "wamalu_outlines");
    for (size_t i = 0; i < FIELD_COUNT; i++) fields[i].atom = PL_new_atom(fields[i].name);
    REGISTER(new_key, 1);
    REGISTER(new_handle, 3);
    REGISTER(set_modes, 2);
    REGISTER(field, 3);
    REGISTER(set_field, 3);
    REGISTER(credit, 2);
    REGISTER(show_clause, 2);
    REGISTER(changed, 2);
    REGISTER(is_evaluable, 2);
    REGISTER(library_declarations, 1);
    REGISTER(report, 2);
    return hand_over || wamalu_hand_over_new(&settings, &hand_over) == WAMALU_OK;
}
