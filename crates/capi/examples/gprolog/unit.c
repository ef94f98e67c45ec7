/* GNU Prolog with the unit: an unbounded is/2, and calls that run in the unit. See main.pl.
 *
 * GNU Prolog keeps its WAM registers in r12 to r15, which the library uses too while it runs. So a
 * callback may read terms, but none is built until the library has returned. */
#include <stdio.h>
#include <string.h>

#include <gprolog.h>
#include <wamalu.h>

enum { MAX_ARITY = 256 };
static wamalu_unit *evaluator, *reader, *runner;
static wamalu_hand_over *hand_over;

/* ---- An unbounded is/2. An integer beyond GNU Prolog's is the term big('Digits'). ---- */

static int get_number(PlTerm term, wamalu_number *x) {
    int type = Pl_Type_Of_Term(term);
    if (type == PL_INT) *x = (wamalu_number){WAMALU_INTEGER, .as.integer = Pl_Rd_Integer(term)};
    if (type == PL_FLT) *x = (wamalu_number){WAMALU_FLOAT, .as.float64 = Pl_Rd_Float(term)};
    return type == PL_INT || type == PL_FLT;
}

static wamalu_shape view(void *context, wamalu_term term, wamalu_view *out) {
    int type = Pl_Type_Of_Term(term), name, arity;
    PlTerm *arguments;
    if (type == PL_REF) return WAMALU_VIEW_UNBOUND;
    if (type == PL_FDV) return WAMALU_VIEW_OTHER;
    if (get_number(term, &out->number)) return WAMALU_VIEW_NUMBER;
    arguments = Pl_Rd_Callable(term, &name, &arity);
    out->name = Pl_Atom_Name(name);
    out->name_length = strlen(out->name);
    out->arity = arity;
    if (arity == 1 && !strcmp(out->name, "big") && Pl_Type_Of_Term(*arguments) == PL_ATM) {
        const char *digits = Pl_Rd_String(*arguments);
        if (!wamalu_parse_number(reader, digits, strlen(digits), &out->number)) return WAMALU_VIEW_NUMBER;
    }
    return WAMALU_VIEW_UNKNOWN;
}

static wamalu_term argument(void *context, wamalu_term term, size_t index) {
    int name, arity;
    return Pl_Rd_Compound(term, &name, &arity)[index];
}

/* wamalu_evaluate never calls it. */
static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    return WAMALU_ERROR;
}

static PlTerm atom(const char *name) { return Pl_Mk_Atom(Pl_Create_Allocate_Atom(name)); }
static PlTerm apply(const char *name, int arity, const PlTerm *arguments) {
    return arity ? Pl_Mk_Compound(Pl_Create_Allocate_Atom(name), arity, arguments) : atom(name);
}

static PlTerm term_of(const wamalu_number *x) {
    const char *digits;
    if (x->form == WAMALU_FLOAT) return Pl_Mk_Float(x->as.float64);
    if (x->form == WAMALU_INTEGER && x->as.integer >= PL_MIN_INTEGER && x->as.integer <= PL_MAX_INTEGER)
        return Pl_Mk_Integer(x->as.integer);
    wamalu_format_number(reader, x, &digits);
    return apply("big", 1, (PlTerm[]){atom(digits)});
}

static PlBool throw_error(wamalu_unit *unit) {
    const wamalu_error *e = wamalu_last_error(unit);
    PlTerm parts[3];
    size_t count = 0;
    for (; count < e->detail_count; count++) parts[count] = atom(e->details[count]);
    if (e->culprit == WAMALU_CULPRIT_NUMBER) parts[count++] = term_of(&e->number);
    if (e->culprit == WAMALU_CULPRIT_TERM) parts[count++] = e->term;
    if (e->culprit == WAMALU_CULPRIT_FUNCTOR)
        parts[count++] = apply("/", 2, (PlTerm[]){atom(e->name), Pl_Mk_Integer(e->arity)});
    Pl_Throw(apply("error", 2, (PlTerm[]){apply(e->functor, count, parts), Pl_Mk_Variable()}));
    return PL_FALSE;
}

PlBool big_is(PlTerm result, PlTerm expression) {
    wamalu_number value;
    if (wamalu_evaluate(evaluator, NULL, expression, &value)) return throw_error(evaluator);
    return Pl_Unif(result, term_of(&value));
}

/* ---- Whole predicates, without callbacks ---- */

PlBool add_text(char *text) {
    return !wamalu_add_text(runner, hand_over, text, strlen(text)) || throw_error(runner);
}

PlBool new_procedure(char *name, PlLong arity, PlLong *procedure) {
    return !wamalu_procedure_new(hand_over, name, arity, (wamalu_procedure **)procedure);
}

/* The calls that have choice points, oldest first. No cut is announced, but the stack grows upward,
 * so a call is dead once an older choice point is resumed, or a new one lies no higher. */
static struct { wamalu_answers *answers; char *choice; } calls[1024];
static size_t call_count;

static void drop_calls_from(char *choice) {
    while (call_count && calls[call_count - 1].choice >= choice)
        wamalu_answers_free(calls[--call_count].answers);
}

static PlBool offer(wamalu_procedure *procedure, PlTerm *arguments, int arity, char *choice) {
    wamalu_number numbers[MAX_ARITY];
    drop_calls_from(choice);
    if (call_count == sizeof calls / sizeof *calls) return PL_FALSE;
    for (int i = 0; i < arity; i++) {
        if (get_number(arguments[i], &numbers[i])) continue;
        if (Pl_Type_Of_Term(arguments[i]) != PL_REF) return PL_FALSE;
        for (int j = 0; j < i; j++)
            if (!Pl_Term_Compare(arguments[i], arguments[j])) return PL_FALSE;
        numbers[i].form = WAMALU_UNBOUND;
    }
    if (wamalu_offer_numbers(runner, procedure, numbers, arity, &calls[call_count].answers))
        return PL_FALSE;
    calls[call_count++].choice = choice;
    return PL_TRUE;
}

/* Gives each answer. If it cannot give the next, it ends by binding only Skip. */
PlBool run_in_unit(PlLong procedure, PlTerm goal, PlTerm skip) {
    char *choice = Pl_Get_Choice_Buffer(char *);
    wamalu_status status = WAMALU_DECLINED;
    wamalu_number numbers[MAX_ARITY];
    int name, arity, given = Pl_Get_Choice_Counter();
    PlTerm *arguments = Pl_Rd_Callable(goal, &name, &arity);
    if (given || offer((wamalu_procedure *)procedure, arguments, arity, choice)) {
        drop_calls_from(choice + 1);
        status = wamalu_take_numbers(runner, calls[call_count - 1].answers, numbers, arity, NULL);
    }
    if (status != WAMALU_MORE) {
        drop_calls_from(choice);
        Pl_No_More_Choice();
    }
    if (status == WAMALU_FALSE) return PL_FALSE;
    if (status != WAMALU_OK && status != WAMALU_MORE) return Pl_Un_Integer(given, skip);
    for (int i = 0; i < arity; i++)
        if (Pl_Type_Of_Term(arguments[i]) == PL_REF) Pl_Unif(arguments[i], term_of(&numbers[i]));
    return PL_TRUE;
}

PlBool start_unit(void) {
    wamalu_host host = {.size = sizeof host, .view = view, .argument = argument, .unify = unify};
    return !(wamalu_unit_new(&host, &evaluator) || wamalu_unit_new(NULL, &reader) ||
             wamalu_unit_new(NULL, &runner) || wamalu_hand_over_new(NULL, &hand_over) ||
             wamalu_set_dialect(evaluator, "iso") || wamalu_set_dialect(runner, "iso") ||
             wamalu_set_flag(runner, "round_ties", "to_even") ||
             wamalu_accept_only(evaluator, WAMALU_KIND_BIG_INTEGER | WAMALU_KIND_FLOAT, 0, 0) ||
             wamalu_accept_only(runner, WAMALU_KIND_FLOAT, PL_MIN_INTEGER, PL_MAX_INTEGER));
}

PlBool print_report(void) {
    const char *text;
    return !wamalu_format_report(runner, hand_over, &text) && fputs(text, stdout) >= 0;
}
