/* Predicates with several answers: their order, and all that may befall a pending call.
 * BACKEND is the back end to run them on. */
#include "terms.h"

#define INVALID(call) CHECK((call) == WAMALU_INVALID)

static const wamalu_mode in_out[] = {WAMALU_MODE_IN, WAMALU_MODE_OUT};
static wamalu_unit *unit;
static wamalu_database *database;
static int is_signalled;
static wamalu_status verdict = WAMALU_OK; /* of unify */

static int is_interrupted(void *context) {
    (void)context;
    return is_signalled;
}

static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    return verdict == WAMALU_OK ? plain_host.unify(context, term, value) : verdict;
}

static void make_unit(void) {
    wamalu_host host = plain_host;
    host.is_interrupted = is_interrupted;
    host.unify = unify;
    unit = new_unit(&host);
    OK(wamalu_set_backend(unit, BACKEND, 0));
}

static wamalu_term between(wamalu_term low, wamalu_term high, wamalu_term x) {
    wamalu_term term = unknown("between", 3);
    memcpy(NODE(term)->arguments, (wamalu_term[]){low, high, x}, sizeof NODE(term)->arguments);
    return term;
}

/* Adds `name(N, X) :- body`, with N, X and I in registers 0 to 2, and compiles it. */
static wamalu_program *define(const char *name, wamalu_term body) {
    wamalu_term clause = pair(":-", pair(name, variable(0), variable(1)), body);
    wamalu_program *program;
    OK(wamalu_add_clause(unit, NULL, database, clause));
    OK(wamalu_compile_generator(unit, database, name, in_out, 2, &program));
    return program;
}

typedef struct call {
    wamalu_term arguments[2];
    wamalu_pending *pending;
} call;

static const char *line(call *c, wamalu_status status) {
    switch (status) {
    case WAMALU_OK: return text_of(&NODE(c->arguments[1])->view.number);
    case WAMALU_FALSE: return "false";
    case WAMALU_UNFIT: return "unfit";
    default: return formal_term(unit);
    }
}

static const char *first(call *c, const wamalu_program *program, wamalu_term input) {
    *c = (call){{input, variable(0)}, (wamalu_pending *)c};
    return line(c, wamalu_first_answer(unit, NULL, program, c->arguments, 2, &c->pending));
}

static const char *next(call *c) {
    NODE(c->arguments[1])->shape = WAMALU_VIEW_UNBOUND;
    return line(c, wamalu_next_answer(unit, NULL, c->arguments, 2, &c->pending));
}

static void answers_come_in_order(const wamalu_program *upto) {
    const char *listing;
    size_t count;
    call c;
    SAME(first(&c, upto, integer(3)), "1");
    SAME(next(&c), "2");
    SAME(next(&c), "3");
    CHECK(!c.pending); /* the last answer of between/3 leaves no choice point */
    SAME(next(&c), "false");
    SAME(first(&c, upto, integer(1)), "1");
    CHECK(!c.pending);
    SAME(first(&c, upto, integer(0)), "false");
    CHECK(!c.pending);
    SAME(first(&c, upto, variable(0)), "unfit");
    CHECK(!c.pending);
    SAME(first(&c, upto, literal("2.5")), "type_error(integer,2.5)");
    CHECK(!c.pending);
    CHECK(wamalu_register_count(upto, &count) == WAMALU_OK && count == 2);
    CHECK(wamalu_format_program(unit, upto, &listing) == WAMALU_OK && *listing);
    CHECK((wamalu_has_native_code(upto) == WAMALU_OK) == (BACKEND == WAMALU_BACKEND_NATIVE));
}

static void the_unit_serves_others_meanwhile(const wamalu_program *upto) {
    call outer, inner;
    SAME(first(&outer, upto, integer(3)), "1");
    SAME(first(&inner, upto, integer(9)), "1");
    SAME(next(&inner), "2");
    SAME(value_of(unit, operation(WAMALU_OP_IDIV, integer(1), integer(0))),
         "evaluation_error(zero_divisor)");
    SAME(next(&outer), "2");
    SAME(next(&inner), "3");
    wamalu_pending_free(inner.pending);
    SAME(next(&outer), "3");
}

static void the_host_may_refuse_an_answer_or_stop(const wamalu_program *upto) {
    call c;
    verdict = WAMALU_FALSE;
    SAME(first(&c, upto, integer(9)), "false");
    verdict = WAMALU_OK;
    SAME(next(&c), "2");
    verdict = WAMALU_ERROR;
    SAME(next(&c), "system_error(interrupted)");
    CHECK(!c.pending);
    SAME(first(&c, upto, integer(9)), "system_error(interrupted)");
    CHECK(!c.pending);
    verdict = WAMALU_OK;
}

/* share(N, X) :- between(-2, N, I), X is 6 // I. */
static void an_error_comes_after_the_answers_before_it(void) {
    wamalu_term share = pair("is", variable(1), operation(WAMALU_OP_IDIV, integer(6), variable(2)));
    wamalu_program *program = define("share", pair(",", between(integer(-2), variable(0), variable(2)), share));
    call c;
    SAME(first(&c, program, integer(2)), "-3");
    SAME(next(&c), "-6");
    SAME(next(&c), "evaluation_error(zero_divisor)");
    CHECK(!c.pending);
    wamalu_program_free(program);
}

/* below(N, X) :- between(1, inf, X), X < N. */
static void an_endless_search_is_interrupted(void) {
    wamalu_term endless = between(integer(1), unknown("inf", 0), variable(1));
    wamalu_program *program = define("below", pair(",", endless, pair("<", variable(1), variable(0))));
    call c;
    SAME(first(&c, program, integer(3)), "1");
    SAME(next(&c), "2");
    is_signalled = 1;
    SAME(next(&c), "system_error(interrupted)");
    CHECK(!c.pending);

    /* Here no answer takes long, but the host is asked before each further one. */
    is_signalled = 0;
    SAME(first(&c, program, integer(INT64_MAX)), "1");
    is_signalled = 1;
    SAME(next(&c), "system_error(interrupted)");
    is_signalled = 0;
    wamalu_program_free(program);
}

/* from(N, X) :- between(N, inf, X), on an integer whose digits the call must keep and free. */
static void a_pending_call_outlives_its_unit_and_program(void) {
    wamalu_program *from = define("from", between(variable(0), unknown("inf", 0), variable(1)));
    call resumed, dropped;
    SAME(first(&resumed, from, literal("100000000000000000000")), "100000000000000000000");
    SAME(first(&dropped, from, literal("200000000000000000000")), "200000000000000000000");
    wamalu_program_free(from);
    OK(wamalu_unit_free(unit));
    wamalu_pending_free(dropped.pending);
    make_unit();
    SAME(next(&resumed), "100000000000000000001");
    wamalu_pending_free(resumed.pending);
}

static void only_a_database_that_asks_has_the_library(void) {
    wamalu_term body = between(integer(1), variable(0), variable(1));
    wamalu_database *plain;
    wamalu_program *program;
    CHECK(wamalu_compile_predicate(unit, database, "upto", in_out, 2, &program) == WAMALU_ERROR);
    SAME(formal_term(unit), "domain_error(arithmetic_predicate,upto/2)");
    CHECK(wamalu_last_error(unit)->reason == WAMALU_REASON_SEVERAL_ANSWERS);
    OK(wamalu_database_new(&plain));
    OK(wamalu_add_clause(unit, NULL, plain, pair(":-", pair("p", variable(0), variable(1)), body)));
    CHECK(wamalu_compile_generator(unit, plain, "p", in_out, 2, &program) == WAMALU_ERROR);
    CHECK(wamalu_last_error(unit)->reason == WAMALU_REASON_CALLS);
    wamalu_database_free(plain);
}

/* checked(N, X) :- must_be(Type, N), X = N. */
static void each_type_has_its_error(const char *type, int64_t input, wamalu_error_kind kind) {
    wamalu_term check = pair("must_be", unknown(type, 0), variable(0));
    wamalu_program *program = define("checked", pair(",", check, pair("=", variable(1), variable(0))));
    call c;
    CHECK(strstr(first(&c, program, integer(input)), type));
    CHECK(wamalu_last_error(unit)->kind == kind && !wamalu_last_error(unit)->reason);
    OK(wamalu_remove_predicate(database, "checked", 2));
    wamalu_program_free(program);
}

static void misuse(const wamalu_program *upto) {
    wamalu_term terms[] = {integer(2), variable(0)};
    wamalu_program *program;
    wamalu_unit *hostless;
    wamalu_plan plan;
    call c;
    INVALID(wamalu_database_new_with_library(NULL));
    INVALID(wamalu_compile_generator(NULL, database, "upto", in_out, 2, &program));
    INVALID(wamalu_compile_generator(unit, NULL, "upto", in_out, 2, &program));
    INVALID(wamalu_compile_generator(unit, database, NULL, in_out, 2, &program));
    INVALID(wamalu_compile_generator(unit, database, "upto", NULL, 2, &program));
    INVALID(wamalu_compile_generator(unit, database, "upto", in_out, 2, NULL));
    INVALID(wamalu_call(unit, NULL, upto, terms, 2));
    CHECK(wamalu_plan_of(upto, WAMALU_INTEGER, &plan) == WAMALU_FALSE);

    c.pending = (wamalu_pending *)&c;
    INVALID(wamalu_first_answer(NULL, NULL, upto, terms, 2, &c.pending));
    CHECK(!c.pending);
    INVALID(wamalu_first_answer(unit, NULL, NULL, terms, 2, &c.pending));
    INVALID(wamalu_first_answer(unit, NULL, upto, NULL, 2, &c.pending));
    INVALID(wamalu_first_answer(unit, NULL, upto, terms, 2, NULL));
    CHECK(wamalu_first_answer(unit, NULL, upto, terms, 1, &c.pending) == WAMALU_UNFIT && !c.pending);
    OK(wamalu_compile_expression(unit, NULL, terms[0], &program));
    INVALID(wamalu_first_answer(unit, NULL, program, terms, 2, &c.pending));
    wamalu_program_free(program);

    SAME(first(&c, upto, integer(2)), "1");
    INVALID(wamalu_next_answer(NULL, NULL, c.arguments, 2, &c.pending));
    INVALID(wamalu_next_answer(unit, NULL, NULL, 2, &c.pending));
    INVALID(wamalu_next_answer(unit, NULL, c.arguments, 1, &c.pending));
    INVALID(wamalu_next_answer(unit, NULL, c.arguments, 2, NULL));
    OK(wamalu_unit_new(NULL, &hostless));
    INVALID(wamalu_next_answer(hostless, NULL, c.arguments, 2, &c.pending));
    OK(wamalu_unit_free(hostless));
    SAME(next(&c), "2"); /* none of those lost an answer */
    wamalu_pending_free(NULL);
}

int main(void) {
    wamalu_program *upto;
    make_unit();
    OK(wamalu_database_new_with_library(&database));
    upto = define("upto", between(integer(1), variable(0), variable(1)));
    answers_come_in_order(upto);
    the_unit_serves_others_meanwhile(upto);
    the_host_may_refuse_an_answer_or_stop(upto);
    an_error_comes_after_the_answers_before_it();
    an_endless_search_is_interrupted();
    a_pending_call_outlives_its_unit_and_program();
    only_a_database_that_asks_has_the_library();
    each_type_has_its_error("nonneg", -1, WAMALU_ERROR_NOT_A_NON_NEGATIVE_INTEGER);
    each_type_has_its_error("positive_integer", 0, WAMALU_ERROR_NOT_A_POSITIVE_INTEGER);
    each_type_has_its_error("negative_integer", 0, WAMALU_ERROR_NOT_A_NEGATIVE_INTEGER);
    misuse(upto);
    wamalu_program_free(upto);
    wamalu_database_free(database);
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
