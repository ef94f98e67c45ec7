/* The hand-over, through callbacks and on arrays of numbers. */
#include "terms.h"

#define INVALID(call) CHECK((call) == WAMALU_INVALID)
#define DECLINED(call) CHECK((call) == WAMALU_DECLINED)
#define MORE(call) CHECK((call) == WAMALU_MORE)
#define FAILS(call) CHECK((call) == WAMALU_FALSE)

static wamalu_unit *unit;
static wamalu_hand_over *hand_over;

/* ---- With callbacks ---- */

static int factor = 2, questions;
static wamalu_definition odd_one = WAMALU_DEFINITION_KEPT;

/* scale(X, Y) :- Y is X * factor.   outer(X, Y) :- scale(X, Y).   lean(X, Y) :- odd(X, Y). */
static wamalu_definition define(void *context, const char *name, size_t arity,
                                wamalu_clauses *clauses) {
    wamalu_term x = variable(0), y = variable(1), body;
    questions++;
    CHECK(arity == 2);
    CHECK(wamalu_set_flag(unit, "iso", "true") == WAMALU_BUSY);
    INVALID(wamalu_show_clause(NULL, context, x));
    if (!strcmp(name, "odd")) return odd_one;
    if (!strcmp(name, "scale"))
        body = pair("is", y, pair("*", x, integer(factor)));
    else
        body = pair(strcmp(name, "lean") ? "scale" : "odd", x, y);
    OK(wamalu_show_clause(clauses, context, pair(":-", pair(name, x, y), body)));
    return WAMALU_DEFINITION_CLAUSES;
}

static int are_plain(void *context, const wamalu_term *outputs, size_t count) {
    (void)context;
    return count < 2 || outputs[0] != outputs[1];
}

static wamalu_procedure *procedure(const char *name, size_t arity) {
    wamalu_procedure *made;
    OK(wamalu_procedure_new(hand_over, name, arity, &made));
    return made;
}

static const wamalu_report *report_on(const wamalu_procedure *p) {
    const wamalu_report *report;
    OK(wamalu_report_on(unit, p, &report));
    return report;
}

/* The one answer, or why there is none. */
static const char *solve(const wamalu_procedure *p, wamalu_term input) {
    wamalu_term arguments[2] = {input, variable(0)};
    wamalu_answers *answers = NULL;
    wamalu_status status = wamalu_offer(unit, NULL, p, arguments, 2, &answers);
    if (status == WAMALU_OK) status = wamalu_take_answer(unit, NULL, answers, arguments, 2);
    wamalu_answers_free(answers);
    if (status == WAMALU_OK) return text_of(&NODE(arguments[1])->view.number);
    CHECK(NODE(arguments[1])->shape == WAMALU_VIEW_UNBOUND);
    if (status == WAMALU_FALSE) return "false";
    return status == WAMALU_DECLINED ? keep_text(report_on(p)->why) : formal_term(unit);
}

static void clauses_are_asked_for_once(wamalu_procedure *outer) {
    wamalu_procedure *scale = procedure("scale", 2);
    const wamalu_report *report;
    const char *text;
    CHECK(questions == 0);
    SAME(solve(outer, integer(21)), "42");
    SAME(solve(scale, literal("1.5")), "3.0");
    CHECK(questions == 2);
    factor = 3;
    OK(wamalu_changed(hand_over, "scale", 2));
    SAME(solve(outer, integer(21)), "63");
    CHECK(questions == 3);

    report = report_on(scale);
    CHECK(report->calls == 1 && report->declined == 0 && !report->cause && !report->why);
    CHECK(report->caller_count == 1 && report->caller_arities[0] == 2);
    SAME(report->callers[0], "outer");
    CHECK(report_on(outer)->backend == WAMALU_BACKEND_INTERPRETER);
    OK(wamalu_format_report(unit, hand_over, &text));
    CHECK(strstr(text, "outer/2 runs in the unit: 2 taken, 0 declined\n") == text);

    OK(wamalu_changed(hand_over, NULL, 0));
    SAME(solve(outer, integer(1)), "3");
    CHECK(questions == 5);
    wamalu_procedure_free(scale);
}

static void odd_arguments_are_declined(wamalu_procedure *outer) {
    wamalu_term x = variable(0), twice[2] = {x, x};
    wamalu_answers *answers;
    DECLINED(wamalu_offer(unit, NULL, outer, twice, 2, &answers));
    solve(outer, unknown("a", 0));
    CHECK(report_on(outer)->cause == WAMALU_CAUSE_ARGUMENTS);
    SAME(solve(outer, of_shape(WAMALU_VIEW_STOP)), "system_error(interrupted)");
}

static void each_definition_has_its_effect(void) {
    const wamalu_mode modes[2] = {WAMALU_MODE_IN, WAMALU_MODE_OUT};
    wamalu_procedure *lean = procedure("lean", 2);
    DECLINED(wamalu_compile_procedure(unit, NULL, lean, modes, 2));
    CHECK(report_on(lean)->cause == WAMALU_CAUSE_KEPT && report_on(lean)->culprit_arity == 2);
    SAME(report_on(lean)->culprit, "odd");
    DECLINED(wamalu_wants_offer(lean));

    odd_one = WAMALU_DEFINITION_INTERRUPTED;
    OK(wamalu_changed(hand_over, "odd", 2));
    SAME(solve(lean, integer(1)), "a call was interrupted");
    odd_one = 99;
    SAME(solve(lean, integer(1)), "system_error(invalid_argument)");
    odd_one = WAMALU_DEFINITION_DECLINING;
    OK(wamalu_compile_procedure(unit, NULL, lean, modes, 2));
    solve(lean, integer(1));
    CHECK(report_on(lean)->cause == WAMALU_CAUSE_DIFFERS);
    odd_one = WAMALU_DEFINITION_FAILING;
    OK(wamalu_changed(hand_over, "odd", 2));
    SAME(solve(lean, integer(1)), "false");
    wamalu_procedure_free(lean);
}

static void the_engine_may_keep_time(wamalu_procedure *outer) {
    OK(wamalu_wants_offer(outer));
    OK(wamalu_note_loss(outer, UINT64_MAX));
    SAME(solve(outer, integer(1)), "its calls do too little to repay entering the unit");
    CHECK(report_on(outer)->backend == 0);
    OK(wamalu_note_engine_time(outer, UINT64_MAX));
    SAME(solve(outer, integer(1)), "3");
}

static void only_accepted_numbers_come_out(wamalu_procedure *outer) {
    OK(wamalu_accept_only(unit, WAMALU_KIND_FLOAT, -30, 29));
    SAME(solve(outer, integer(-10)), "-30");
    SAME(solve(outer, literal("0.5")), "1.5");
    for (const char **it = (const char *[]){"10", "-11", "0d1.0", "0f1.0", "1r2", NULL}; *it; it++)
        SAME(solve(outer, literal(*it)), "an answer had a number that the engine cannot hold");
    SAME(value_of(unit, pair("+", integer(29), integer(1))), "evaluation_error(int_overflow)");
    SAME(value_of(unit, pair("<<", integer(1), integer(64))), "evaluation_error(int_overflow)");
    SAME(value_of(unit, literal("0d1.0")), "representation_error(number)");
    OK(wamalu_accept_only(unit, WAMALU_KIND_BIG_INTEGER, 0, 0));
    SAME(solve(outer, integer(INT64_MAX)), "27670116110564327421");
    SAME(value_of(unit, literal("1.0")), "representation_error(number)");
    INVALID(wamalu_accept_only(unit, 32, 0, 0));
    INVALID(wamalu_accept_only(unit, 0, 1, 0));
}

static void misuse(wamalu_procedure *outer) {
    wamalu_settings settings = {.size = sizeof settings - 1};
    wamalu_term arguments[2] = {integer(1), variable(0)};
    wamalu_unit *lacking = new_unit(&plain_host);
    wamalu_number numbers[2];
    wamalu_answers *answers;
    wamalu_hand_over *other;
    wamalu_procedure *none;
    INVALID(wamalu_hand_over_new(&settings, &other));
    INVALID(wamalu_hand_over_new(NULL, NULL));
    INVALID(wamalu_procedure_new(hand_over, "\xff", 0, &none));
    INVALID(wamalu_changed(NULL, "a", 0));
    INVALID(wamalu_wants_offer(NULL));
    INVALID(wamalu_offer(unit, NULL, NULL, arguments, 2, &answers));
    INVALID(wamalu_offer(unit, NULL, outer, NULL, 2, &answers));
    INVALID(wamalu_offer(lacking, NULL, outer, arguments, 2, &answers));
    DECLINED(wamalu_offer(unit, NULL, outer, arguments, 1, &answers));
    OK(wamalu_offer(unit, NULL, outer, arguments, 2, &answers));
    INVALID(wamalu_take_answer(unit, NULL, answers, arguments, 1));
    INVALID(wamalu_take_answer(unit, NULL, NULL, arguments, 2));
    INVALID(wamalu_take_numbers(unit, answers, numbers, 2, NULL));
    INVALID(wamalu_is_new_answer(NULL));
    OK(wamalu_take_answer(unit, NULL, answers, arguments, 2));
    FAILS(wamalu_take_answer(unit, NULL, answers, arguments, 2));
    wamalu_answers_free(answers);
    OK(wamalu_unit_free(lacking));
}

static void with_callbacks(void) {
    wamalu_host host = plain_host;
    wamalu_number two[2] = {{.form = WAMALU_INTEGER}, {.form = WAMALU_UNBOUND}};
    wamalu_answers *answers = (wamalu_answers *)&host;
    wamalu_procedure *outer;
    host.define = define;
    host.are_plain = are_plain;
    unit = new_unit(&host);
    OK(wamalu_hand_over_new(NULL, &hand_over));
    outer = procedure("outer", 2);
    INVALID(wamalu_offer_numbers(unit, outer, two, 2, &answers));
    CHECK(answers == NULL);
    clauses_are_asked_for_once(outer);
    odd_arguments_are_declined(outer);
    each_definition_has_its_effect();
    the_engine_may_keep_time(outer);
    only_accepted_numbers_come_out(outer);
    wamalu_hand_over_free(hand_over);
    OK(wamalu_hand_over_new(NULL, &hand_over));
    misuse(outer); /* It outlives its own hand-over. */
    wamalu_hand_over_free(hand_over);
    wamalu_procedure_free(outer);
    OK(wamalu_unit_free(unit));
}

/* ---- With lists ---- */

static char written[100];

static wamalu_list_shape as_list(void *context, wamalu_term term, wamalu_term *head,
                                 wamalu_term *tail) {
    const node *it = NODE(term);
    (void)context;
    if (it->shape != WAMALU_VIEW_UNKNOWN) return WAMALU_LIST_NONE;
    *head = it->arguments[0], *tail = it->arguments[1];
    if (!strcmp(it->view.name, "odd")) return 99;
    return it->view.arity ? WAMALU_LIST_CELL : WAMALU_LIST_EMPTY;
}

static wamalu_status unify_list(void *context, wamalu_term *term, const wamalu_list_item *items,
                                size_t count) {
    (void)context, (void)term;
    for (*written = 0; count--; items++)
        strcat(written, items->kind == WAMALU_ITEM_OPEN    ? "["
                        : items->kind == WAMALU_ITEM_CLOSE ? "]"
                                                           : text_of(&items->number));
    return WAMALU_OK;
}

static wamalu_status call_on(const wamalu_procedure *p, wamalu_term input) {
    wamalu_term arguments[2] = {input, variable(0)};
    wamalu_answers *answers = NULL;
    wamalu_status status = wamalu_offer(unit, NULL, p, arguments, 2, &answers);
    if (status == WAMALU_OK) status = wamalu_take_answer(unit, NULL, answers, arguments, 2);
    wamalu_answers_free(answers);
    return status;
}

static void with_lists(void) {
    const wamalu_settings settings = {.size = sizeof settings, .is_eager = 1, .takes_lists = 1};
    const char *text = "turn(List, [[]|Turned]) :- reverse(List, Turned).";
    wamalu_term nil = unknown("[]", 0), large = literal("100000000000000000000");
    wamalu_term list = pair(".", large, pair(".", pair(".", literal("0.5"), nil), nil));
    wamalu_number two[2] = {{.form = WAMALU_INTEGER}, {.form = WAMALU_UNBOUND}};
    wamalu_host host = plain_host;
    wamalu_procedure *turn;
    wamalu_answers *answers;
    host.are_plain = are_plain;
    host.as_list = as_list;
    unit = new_unit(&host);
    OK(wamalu_hand_over_new(&settings, &hand_over));
    OK(wamalu_add_text(unit, hand_over, text, strlen(text)));
    turn = procedure("turn", 2);
    INVALID(call_on(turn, list));
    INVALID(wamalu_offer_numbers(unit, turn, two, 2, &answers));
    OK(wamalu_unit_free(unit));

    host.unify_list = unify_list;
    unit = new_unit(&host);
    OK(call_on(turn, list));
    SAME(written, "[[][0.5]100000000000000000000]");
    DECLINED(call_on(turn, pair(".", integer(1), variable(1))));
    INVALID(call_on(turn, pair(".", integer(1), unknown("odd", 0))));
    wamalu_procedure_free(turn);
    wamalu_hand_over_free(hand_over);
    OK(wamalu_unit_free(unit));
}

/* ---- Without ---- */

static wamalu_number numbers[2];

static wamalu_status add(const char *text) {
    return wamalu_add_text(unit, hand_over, text, strlen(text));
}

static wamalu_answers *start(const char *name, int64_t input) {
    wamalu_procedure *p = procedure(name, 2);
    wamalu_answers *answers = NULL;
    numbers[0] = (wamalu_number){.form = WAMALU_INTEGER, .as.integer = input};
    numbers[1].form = WAMALU_UNBOUND;
    CHECK(wamalu_offer_numbers(unit, p, numbers, 2, &answers) >= 0);
    wamalu_procedure_free(p);
    return answers;
}

static wamalu_status take(wamalu_answers *answers) {
    return wamalu_take_numbers(unit, answers, numbers, 2, NULL);
}

static void an_error_is_left_to_a_rerun(void) {
    wamalu_answers *answers = start("share", 2);
    wamalu_cause cause;
    uint64_t skip;
    MORE(take(answers));
    SAME(text_of(&numbers[1]), "6");
    MORE(take(answers));
    FAILS(wamalu_why_declined(answers, &cause, &skip));
    DECLINED(take(answers));
    SAME(formal_term(unit), "evaluation_error(zero_divisor)");
    OK(wamalu_why_declined(answers, &cause, &skip));
    CHECK(cause == WAMALU_CAUSE_ERROR && skip == 2);
    FAILS(take(answers));
    FAILS(wamalu_is_new_answer(answers));
    FAILS(wamalu_is_new_answer(answers));
    CHECK(!start("share", 2));
    OK(wamalu_is_new_answer(answers));
    wamalu_answers_free(answers);
}

static void pending_calls_are_bounded_and_outlive_changes(void) {
    wamalu_answers *first = start("share", 9), *second = start("share", 9);
    MORE(take(first));
    DECLINED(take(second));
    wamalu_answers_free(second);
    OK(wamalu_remove_text(hand_over, "share", 2));
    CHECK(!start("share", 9));
    MORE(take(first));
    INVALID(wamalu_take_answer(unit, NULL, first, (wamalu_term[]){0, 0}, 2));
    wamalu_answers_free(first);
}

static void without_callbacks(void) {
    wamalu_settings settings = {.size = sizeof settings, .max_pending_calls = 1, .is_eager = 1};
    const volatile int stop = 1;
    wamalu_answers *answers;
    unit = new_unit(NULL);
    OK(wamalu_hand_over_new(&settings, &hand_over));
    OK(add(":- initialization(main).  power(N, P) :- P is 1 << N.  spin(X, Y) :- spin(X, Y).\n"
           "share(N, S) :- between(0, N, K), S is 12 // (N - K)."));
    CHECK(add("power(_, 0).\n\npower(") == WAMALU_ERROR);
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_SYNTAX);
    CHECK(strncmp(wamalu_last_error(unit)->message, "line 3: ", 8) == 0);
    OK(take(answers = start("power", 70)));
    SAME(text_of(&numbers[1]), "1180591620717411303424");
    wamalu_answers_free(answers);

    OK(add("power(_, 0)."));
    MORE(take(answers = start("power", 70)));
    OK(take(answers));
    SAME(text_of(&numbers[1]), "0");
    wamalu_answers_free(answers);

    DECLINED(wamalu_take_numbers(unit, answers = start("spin", 0), numbers, 2, &stop));
    wamalu_answers_free(answers);
    an_error_is_left_to_a_rerun();
    pending_calls_are_bounded_and_outlive_changes();
    wamalu_hand_over_free(hand_over);
    OK(wamalu_unit_free(unit));
}

int main(void) {
    with_callbacks();
    with_lists();
    without_callbacks();
    free_terms();
    printf("%ld checks\n", checks);
    return 0;
}
