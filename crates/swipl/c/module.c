/* The predicates that evaluate, read and write, and the module's entry point. */
#include <stdlib.h>

#include "goals/compiled.h"
#include "goals/list.h"
#include "predicates/call.h"
#include "predicates/handle.h"
#include "session/flags.h"
#include "session/helper.h"
#include "session/signals.h"
#include "session/units.h"
#include "terms/bigints.h"
#include "terms/host.h"
#include "terms/numbers.h"

static int finish_with_number(session *s, wamalu_status status, term_t term,
                              const wamalu_number *number) {
    return finish(s, status == WAMALU_OK && !unify_number(s, term, number) ? WAMALU_FALSE : status);
}

static foreign_t is(term_t value, term_t expression) {
    wamalu_number number;
    wamalu_status status;
    session s;
    if (!begin(&s, FOR_TERMS)) return FALSE;
    status = wamalu_evaluate(s.unit, &s, handle_of(expression), &number);
    return finish_with_number(&s, status, value, &number);
}

static foreign_t solve_goals(term_t list) {
    wamalu_goal *goals;
    size_t count;
    session s;
    int succeeded;
    if (!get_goals(list, &goals, &count)) return FALSE;
    succeeded = begin(&s, FOR_TERMS) && finish(&s, wamalu_solve(s.unit, &s, goals, count));
    free(goals);
    return succeeded;
}

static foreign_t parse_number(term_t text, term_t term) {
    const unsigned any_text = CVT_ATOM | CVT_STRING | CVT_LIST | CVT_EXCEPTION | REP_UTF8;
    wamalu_number number;
    size_t length;
    char *bytes;
    session s;
    return PL_get_nchars(text, &length, &bytes, any_text) && begin(&s, FOR_TERMS) &&
           finish_with_number(&s, wamalu_parse_number(s.unit, bytes, length, &number), term,
                              &number);
}

static foreign_t format_number(term_t term, term_t string) {
    wamalu_status status = WAMALU_FALSE;
    wamalu_number number;
    wamalu_shape shape;
    const char *text;
    session s;
    if (!begin(&s, FOR_TERMS)) return FALSE;
    shape = view_number(&s, term, PL_term_type(term), &number);
    if (shape == WAMALU_VIEW_OTHER) PL_type_error("number", term);
    if (shape == WAMALU_VIEW_NUMBER) status = wamalu_format_number(s.unit, &number, &text);
    if (status == WAMALU_OK && !PL_unify_term(string, PL_UTF8_STRING, text)) status = WAMALU_FALSE;
    return finish(&s, status);
}

__attribute__((visibility("default"))) install_t install_wamalu4pl(void) {
    if (!install_sessions() || !install_handles() || !install_evaluables(settings_to_read())) {
        PL_warning("wamalu: out of resources while loading");
        return;
    }
    install_bigints();
    install_numbers();
    install_signals();
    install_helper();
    install_goals();
    install_programs();
    install_settings();
    install_calls();
    PL_register_foreign("wamalu_is", 2, is, 0);
    PL_register_foreign("solve_goals", 1, solve_goals, 0);
    PL_register_foreign("parse_number", 2, parse_number, 0);
    PL_register_foreign("format_number", 2, format_number, 0);
}
