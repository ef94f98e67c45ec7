/* What the unit promises its host: functions, stopping, cycles, depth and registers. */
#include "terms.h"

static wamalu_unit *unit;
static wamalu_number result;

/* How the callbacks are to behave, and what they saw. */
static struct {
    wamalu_status call_status, unify_status;
    wamalu_error error;
    int calls, views, polls, interrupt, store_in_place;
} script;

/* Gives its last argument, limbs and all, or else the number of calls so far. */
static wamalu_status call(void *context, wamalu_evaluable evaluable, const wamalu_number *arguments,
                          size_t count, wamalu_number *value, wamalu_error *error) {
    (void)context;
    CHECK(evaluable == WAMALU_FIRST_DECLARED + (count ? 1 : 0));
    *value = (wamalu_number){.form = WAMALU_INTEGER, .as.integer = ++script.calls};
    for (size_t i = 0; i < count; i++) *value = arguments[i], CHECK(*text_of(value));
    *error = script.error;
    return script.call_status;
}

static wamalu_shape view(void *context, wamalu_term term, wamalu_view *out) {
    script.views++;
    return plain_host.view(context, term, out);
}

static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    if (script.store_in_place) {
        CHECK(term == context);
        *term = number(value);
        return WAMALU_OK;
    }
    return script.unify_status ? script.unify_status : plain_host.unify(context, term, value);
}

static int is_interrupted(void *context) {
    (void)context;
    script.polls++;
    return script.interrupt;
}

static void functions(void) {
    wamalu_evaluable next, last, again;
    wamalu_term counted, big;
    wamalu_program *program;
    wamalu_unit *stranger = new_unit(&plain_host);
    OK(wamalu_declare(unit, "next", 0, &next));
    OK(wamalu_declare(unit, "last", 3, &last));
    OK(wamalu_declare(unit, "next", 0, &again));
    CHECK(next == WAMALU_FIRST_DECLARED && last == next + 1 && again == next);

    counted = operation(WAMALU_OP_SUB, operation(next, 0, 0), operation(next, 0, 0));
    OK(wamalu_compile_expression(unit, NULL, counted, &program));
    CHECK(script.calls == 0);
    OK(wamalu_run_expression(unit, NULL, program, NULL, 0, &result));
    CHECK(script.calls == 2 && result.as.integer == -1);
    CHECK(wamalu_run_expression(stranger, NULL, program, NULL, 0, &result) == WAMALU_INVALID);
    wamalu_program_free(program);
    OK(wamalu_unit_free(stranger));

    big = operation(last, literal("123456789012345678901234567890"), literal("0f1.5"));
    NODE(big)->arguments[2] = literal("-0d1234567890123456789012345678.90");
    SAME(value_of(unit, big), "-0d1234567890123456789012345678.90");
    CHECK(wamalu_apply(unit, next, NULL, 0, &result) == WAMALU_ERROR);
    SAME(formal_term(unit), "type_error(evaluable,next/0)");
}

static const char *raised(wamalu_error error) {
    script.call_status = WAMALU_ERROR;
    script.error = error;
    return value_of(unit, operation(WAMALU_FIRST_DECLARED, 0, 0));
}

static void errors_of_functions(void) {
    const char *invalid = "system_error(invalid_argument)";
    wamalu_term ball = of_shape(WAMALU_VIEW_OTHER);
    for (wamalu_error_kind kind = 1; kind <= WAMALU_ERROR_THROWN; kind++) {
        raised((wamalu_error){.kind = kind, .culprit = WAMALU_CULPRIT_TERM, .term = ball});
        CHECK(wamalu_last_error(unit)->kind == kind && wamalu_last_error(unit)->term == ball);
        CHECK(wamalu_last_error(unit)->operation == WAMALU_FIRST_DECLARED);
    }
    SAME(raised((wamalu_error){.kind = WAMALU_ERROR_UNDEFINED, .culprit = WAMALU_CULPRIT_NONE}),
         "evaluation_error(undefined)");
    SAME(raised((wamalu_error){.kind = WAMALU_ERROR_NOT_EVALUABLE, .name = "fg", .name_length = 1,
                               .culprit = WAMALU_CULPRIT_FUNCTOR, .arity = 2}),
         "type_error(evaluable,f/2)");
    SAME(raised((wamalu_error){.kind = WAMALU_ERROR_NOT_A_DIRECTION, .name = "up", .name_length = 2,
                               .culprit = WAMALU_CULPRIT_ATOM}),
         "domain_error(round,up)");
    SAME(raised((wamalu_error){.kind = 0, .culprit = WAMALU_CULPRIT_NONE}), invalid);
    SAME(raised((wamalu_error){.kind = WAMALU_ERROR_UNDEFINED, .culprit = 99}), invalid);
    SAME(raised((wamalu_error){.kind = 1, .culprit = WAMALU_CULPRIT_NUMBER}), invalid);
    script.call_status = 99;
    SAME(value_of(unit, operation(WAMALU_FIRST_DECLARED, 0, 0)), invalid);
}

static void stopping(void) {
    wamalu_term stop = of_shape(WAMALU_VIEW_STOP);
    wamalu_goal goal = {WAMALU_IS, variable(0), integer(1)};
    wamalu_program *program;
    OK(wamalu_compile_expression(unit, NULL, variable(0), &program));
    script.views = 0;
    CHECK(wamalu_run_expression(unit, NULL, program, &stop, 1, &result) == WAMALU_ERROR);
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_INTERRUPTED && script.views == 1);
    wamalu_program_free(program);
    CHECK(wamalu_compile_expression(unit, NULL, stop, &program) == WAMALU_ERROR);

    script.unify_status = WAMALU_ERROR;
    CHECK(wamalu_solve(unit, NULL, &goal, 1) == WAMALU_ERROR);
    SAME(formal_term(unit), "system_error(interrupted)");
    script.unify_status = 99;
    CHECK(wamalu_solve(unit, NULL, &goal, 1) == WAMALU_INVALID);
    script.unify_status = WAMALU_OK;
    OK(wamalu_solve(unit, NULL, &goal, 1));
}

static void depth_and_cycles(void) {
    wamalu_term one = integer(1), deep = one, cycle = operation(WAMALU_OP_ADD, one, 0);
    wamalu_program *program;
    for (int i = 1; i < 100000; i++) deep = operation(WAMALU_OP_ADD, deep, one);
    script.polls = 0;
    SAME(value_of(unit, deep), "100000");
    CHECK(script.polls == 199999 / 1024);
    script.interrupt = 1;
    SAME(value_of(unit, deep), "system_error(interrupted)");
    CHECK(wamalu_compile_expression(unit, NULL, deep, &program) == WAMALU_ERROR);
    script.interrupt = 0;

    NODE(cycle)->arguments[1] = cycle;
    SAME(value_of(unit, cycle), "representation_error(acyclic_term)");
    OK(wamalu_set_limit(unit, WAMALU_MAX_NODES, 1000));
    SAME(value_of(unit, deep), "resource_error(term_size)");
}

static void registers(void) {
    wamalu_goal goal = {WAMALU_IS, variable(0), operation(WAMALU_OP_MUL, variable(2), integer(3))};
    wamalu_term string = of_shape(WAMALU_VIEW_OTHER);
    wamalu_term x[] = {0, 0, operation(WAMALU_OP_ADD, integer(1), integer(2))};
    wamalu_program *program;
    size_t count;
    OK(wamalu_compile(unit, NULL, &goal, 1, &program));
    OK(wamalu_register_count(program, &count));
    CHECK(count == 3);

    script.store_in_place = 1;
    OK(wamalu_run(unit, &x[0], program, x, 3));
    SAME(value_of(unit, x[0]), "9");
    CHECK(wamalu_run(unit, &x[0], program, x, 2) == WAMALU_ERROR);
    SAME(formal_term(unit), "existence_error(register,2)");
    x[2] = string;
    CHECK(wamalu_run(unit, &x[0], program, x, 3) == WAMALU_ERROR);
    CHECK(wamalu_last_error(unit)->culprit == WAMALU_CULPRIT_TERM);
    CHECK(wamalu_last_error(unit)->term == string);
    wamalu_program_free(program);
}

int main(void) {
    wamalu_host host = plain_host;
    host.view = view, host.unify = unify, host.call = call, host.is_interrupted = is_interrupted;
    unit = new_unit(&host);
    functions();
    errors_of_functions();
    stopping();
    depth_and_cycles();
    registers();
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
