/* Whole predicates: answers, refusals, limits and misuse. */
#include "terms.h"

#define INVALID(call) CHECK((call) == WAMALU_INVALID)

static const wamalu_mode in_out[] = {WAMALU_MODE_IN, WAMALU_MODE_OUT};
static wamalu_unit *unit;
static wamalu_database *database;

static void add(wamalu_term clause) { OK(wamalu_add_clause(unit, NULL, database, clause)); }

static wamalu_status compile(const char *name, wamalu_program **program) {
    return wamalu_compile_predicate(unit, database, name, in_out, 2, program);
}

/* fact(0, 1).  fact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G. */
static void add_factorial(void) {
    wamalu_term n = variable(0), f = variable(1), m = variable(2), g = variable(3);
    wamalu_term body = pair("is", f, operation(WAMALU_OP_MUL, n, g));
    body = pair(",", pair("fact", m, g), body);
    body = pair(",", pair("is", m, operation(WAMALU_OP_SUB, n, integer(1))), body);
    add(pair("fact", integer(0), integer(1)));
    add(pair(":-", pair("fact", n, f), pair(",", pair(">", n, integer(0)), body)));
}

static const char *answer(const wamalu_program *program, wamalu_term input) {
    wamalu_term arguments[] = {input, variable(0)};
    switch (wamalu_call(unit, NULL, program, arguments, 2)) {
    case WAMALU_OK: return text_of(&NODE(arguments[1])->view.number);
    case WAMALU_FALSE: return "false";
    case WAMALU_UNFIT: return "unfit";
    default: return formal_term(unit);
    }
}

static void answers(const wamalu_program *fact) {
    const char *listing;
    size_t count;
    SAME(answer(fact, integer(25)), "15511210043330985984000000");
    SAME(answer(fact, integer(-1)), "false");
    SAME(answer(fact, literal("0.0")), "false");
    SAME(answer(fact, variable(0)), "unfit");
    SAME(answer(fact, operation(WAMALU_OP_ADD, integer(1), integer(2))), "unfit");
    CHECK(wamalu_call(unit, NULL, fact, NULL, 0) == WAMALU_UNFIT);
    CHECK(wamalu_register_count(fact, &count) == WAMALU_OK && count == 2);
    CHECK(wamalu_format_program(unit, fact, &listing) == WAMALU_OK && strstr(listing, "MUL"));
    CHECK(wamalu_has_native_code(fact) == WAMALU_FALSE);
}

static void refusals(void) {
    wamalu_program *program;
    add(pair("p", integer(0), integer(1)));
    add(pair("p", integer(1), unknown("one", 0)));
    CHECK(compile("p", &program) == WAMALU_ERROR);
    SAME(formal_term(unit), "domain_error(arithmetic_predicate,p/2)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_REFUSED);
    CHECK(wamalu_last_error(unit)->reason == WAMALU_REASON_NOT_A_NUMBER);
    CHECK(wamalu_last_error(unit)->has_clause && wamalu_last_error(unit)->clause == 1);
    CHECK(strstr(wamalu_last_error(unit)->message, "clause 2 of p/2"));

    OK(wamalu_remove_predicate(database, "p", 2));
    CHECK(compile("p", &program) == WAMALU_ERROR);
    SAME(formal_term(unit), "existence_error(procedure,p/2)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_UNKNOWN_PROCEDURE);
    CHECK(wamalu_last_error(unit)->reason == WAMALU_REASON_UNDEFINED);
    CHECK(!wamalu_last_error(unit)->has_clause);
}

static int is_signalled;

static int is_interrupted(void *context) {
    (void)context;
    return is_signalled;
}

static void limits(void) {
    wamalu_term loop = pair("loop", variable(0), variable(1));
    wamalu_program *program;
    wamalu_host host = plain_host;
    uint64_t bytes;
    OK(wamalu_set_limit(unit, WAMALU_MAX_STACK, UINT64_C(1) << 40));
    OK(wamalu_set_limit(unit, WAMALU_MAX_STACK, 4096));
    CHECK(wamalu_get_limit(unit, WAMALU_MAX_STACK, &bytes) == WAMALU_OK && bytes == 4096);
    OK(compile("fact", &program));
    SAME(answer(program, integer(100000)), "resource_error(stack)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_STACK);
    SAME(answer(program, integer(5)), "120");
    wamalu_program_free(program);

    add(pair(":-", loop, loop));
    OK(compile("loop", &program));
    host.is_interrupted = is_interrupted;
    OK(wamalu_unit_free(unit));
    unit = new_unit(&host);
    is_signalled = 1;
    SAME(answer(program, integer(1)), "system_error(interrupted)");
    is_signalled = 0;
    wamalu_program_free(program);
}

static void misuse(const wamalu_program *fact) {
    wamalu_term terms[] = {integer(1), variable(0)};
    wamalu_program *program;
    wamalu_plan plan;
    INVALID(wamalu_database_new(NULL));
    INVALID(wamalu_add_clause(NULL, NULL, database, terms[0]));
    INVALID(wamalu_add_clause(unit, NULL, NULL, terms[0]));
    INVALID(wamalu_add_clause(unit, NULL, database, pair("q", terms[0], of_shape(0))));
    INVALID(wamalu_remove_predicate(NULL, "p", 2));
    INVALID(wamalu_remove_predicate(database, NULL, 2));
    INVALID(compile(NULL, &program));
    INVALID(compile("fact", NULL));
    INVALID(wamalu_compile_predicate(unit, NULL, "fact", in_out, 2, &program));
    INVALID(wamalu_compile_predicate(unit, database, "fact", NULL, 2, &program));
    INVALID(wamalu_compile_predicate(unit, database, "fact", (wamalu_mode[]){1, 0}, 2, &program));
    INVALID(wamalu_call(unit, NULL, NULL, terms, 2));
    INVALID(wamalu_call(unit, NULL, fact, NULL, 2));
    INVALID(wamalu_run(unit, NULL, fact, terms, 2));
    INVALID(wamalu_set_limit(unit, WAMALU_MAX_STACK, 0));
    INVALID(wamalu_plan_of(NULL, WAMALU_INTEGER, &plan));
    INVALID(wamalu_plan_of(fact, WAMALU_INTEGER, NULL));
    CHECK(wamalu_plan_of(fact, WAMALU_INTEGER, &plan) == WAMALU_FALSE);
    OK(wamalu_compile_expression(unit, NULL, terms[0], &program));
    INVALID(wamalu_call(unit, NULL, program, terms, 2));
    wamalu_program_free(program);
    wamalu_database_free(NULL);
}

static void library(void) {
    const char *text;
    size_t count = 0;
    OK(wamalu_library_predicate_at(unit, 0, &text));
    CHECK(strcmp(text, "between(number,name,number)") == 0);
    while (wamalu_library_predicate_at(unit, count, &text) == WAMALU_OK) count++;
    CHECK(count >= 19);
    INVALID(wamalu_library_predicate_at(unit, 0, NULL));
}

int main(void) {
    wamalu_program *fact;
    unit = new_unit(&plain_host);
    OK(wamalu_database_new(&database));
    add_factorial();
    OK(compile("fact", &fact));
    answers(fact);
    refusals();
    misuse(fact);
    limits();
    library();
    wamalu_database_free(database);
    answers(fact); /* it outlives both its unit and its database */
    wamalu_program_free(fact);
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
