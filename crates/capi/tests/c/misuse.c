/* Null pointers, bad codes and bad hosts: each is a status, and leaves the unit working. */
#include "terms.h"

#define INVALID(call) CHECK((call) == WAMALU_INVALID)

static const int32_t bad_codes[] = {0, -1, 999, WAMALU_FIRST_DECLARED, INT32_MAX, INT32_MIN};
static const wamalu_number one = {.form = WAMALU_INTEGER, .as.integer = 1};

static wamalu_unit *unit;
static wamalu_program *goals_program, *expression_program, *program;
static wamalu_term term;
static wamalu_goal goal;
static wamalu_number result;
static wamalu_evaluable code;
static const char *text;
static size_t size;
static uint64_t limit;
static wamalu_backend backend;

/* Every function that needs a unit, with sound arguments otherwise. */
static void expect_from_every_function(wamalu_unit *u, wamalu_status status) {
    CHECK(status == wamalu_reset_flags(u, WAMALU_PRESET_DEFAULT));
    CHECK(status == wamalu_set_flag(u, "round_ties", "away_from_zero"));
    CHECK(status == wamalu_get_flag(u, "round_ties", &text));
    CHECK(status == wamalu_flag_at(u, 0, &text));
    CHECK(status == wamalu_set_limit(u, WAMALU_MAX_BITS, 1000));
    CHECK(status == wamalu_get_limit(u, WAMALU_MAX_BITS, &limit));
    CHECK(status == wamalu_set_backend(u, WAMALU_BACKEND_INTERPRETER, 0));
    CHECK(status == wamalu_get_backend(u, &backend));
    CHECK(status == wamalu_find_evaluable(u, "+", 2, &code));
    CHECK(status == wamalu_declare(u, "f", 1, &code));
    CHECK(status == wamalu_evaluable_at(u, 0, &code));
    CHECK(status == wamalu_functor_of(u, WAMALU_OP_ADD, &text, &size));
    CHECK(status == wamalu_apply(u, WAMALU_OP_NEG, &one, 1, &result));
    CHECK(status == wamalu_compare(u, WAMALU_EQUAL, &one, &one));
    CHECK(status == wamalu_evaluate(u, NULL, term, &result));
    CHECK(status == wamalu_solve(u, NULL, &goal, 1));
    CHECK(status == wamalu_compile(u, NULL, &goal, 1, &program));
    if (status == WAMALU_OK) wamalu_program_free(program);
    CHECK(status == wamalu_compile_expression(u, NULL, term, &program));
    if (status == WAMALU_OK) wamalu_program_free(program);
    CHECK(status == wamalu_run(u, NULL, goals_program, &term, 1));
    CHECK(status == wamalu_run_expression(u, NULL, expression_program, &term, 1, &result));
    CHECK(status == wamalu_parse_number(u, "1", 1, &result));
    CHECK(status == wamalu_format_number(u, &one, &text));
    CHECK(status == wamalu_format_program(u, goals_program, &text));
}

static void null_pointers(void) {
    expect_from_every_function(NULL, WAMALU_INVALID);
    CHECK(wamalu_last_error(NULL) == NULL);
    OK(wamalu_unit_free(NULL));
    wamalu_program_free(NULL);
    INVALID(wamalu_unit_new(&plain_host, NULL));
    INVALID(wamalu_set_flag(unit, NULL, "exact"));
    INVALID(wamalu_set_flag(unit, "float_remainder", NULL));
    INVALID(wamalu_get_flag(unit, NULL, &text));
    INVALID(wamalu_get_flag(unit, "round_ties", NULL));
    INVALID(wamalu_flag_at(unit, 0, NULL));
    INVALID(wamalu_get_limit(unit, WAMALU_MAX_BITS, NULL));
    INVALID(wamalu_find_evaluable(unit, NULL, 2, &code));
    INVALID(wamalu_find_evaluable(unit, "+", 2, NULL));
    INVALID(wamalu_declare(unit, NULL, 1, &code));
    INVALID(wamalu_declare(unit, "f", 1, NULL));
    INVALID(wamalu_evaluable_at(unit, 0, NULL));
    INVALID(wamalu_functor_of(unit, WAMALU_OP_ADD, NULL, &size));
    INVALID(wamalu_functor_of(unit, WAMALU_OP_ADD, &text, NULL));
    INVALID(wamalu_apply(unit, WAMALU_OP_NEG, NULL, 1, &result));
    INVALID(wamalu_apply(unit, WAMALU_OP_NEG, &one, 1, NULL));
    INVALID(wamalu_compare(unit, WAMALU_LESS, NULL, &one));
    INVALID(wamalu_compare(unit, WAMALU_LESS, &one, NULL));
    INVALID(wamalu_evaluate(unit, NULL, term, NULL));
    INVALID(wamalu_solve(unit, NULL, NULL, 1));
    INVALID(wamalu_compile(unit, NULL, NULL, 1, &program));
    INVALID(wamalu_compile(unit, NULL, &goal, 1, NULL));
    INVALID(wamalu_compile_expression(unit, NULL, term, NULL));
    INVALID(wamalu_run(unit, NULL, NULL, &term, 1));
    INVALID(wamalu_run(unit, NULL, goals_program, NULL, 1));
    INVALID(wamalu_run_expression(unit, NULL, NULL, &term, 1, &result));
    INVALID(wamalu_run_expression(unit, NULL, expression_program, NULL, 1, &result));
    INVALID(wamalu_run_expression(unit, NULL, expression_program, &term, 1, NULL));
    INVALID(wamalu_get_backend(unit, NULL));
    INVALID(wamalu_has_native_code(NULL));
    INVALID(wamalu_register_count(NULL, &size));
    INVALID(wamalu_register_count(goals_program, NULL));
    INVALID(wamalu_parse_number(unit, NULL, 1, &result));
    INVALID(wamalu_parse_number(unit, "1", 1, NULL));
    INVALID(wamalu_format_number(unit, NULL, &text));
    INVALID(wamalu_format_number(unit, &one, NULL));
    INVALID(wamalu_format_program(unit, NULL, &text));
    INVALID(wamalu_format_program(unit, goals_program, NULL));
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_INVALID);
    SAME(wamalu_last_error(unit)->message, "a pointer is null");
    SAME(formal_term(unit), "system_error(invalid_argument)");

    OK(wamalu_apply(unit, WAMALU_OP_PI, NULL, 0, &result));
    OK(wamalu_solve(unit, NULL, NULL, 0));
    OK(wamalu_run(unit, NULL, goals_program, NULL, 0));
}

static void bad_number(wamalu_number bad) {
    wamalu_term holder = of_shape(WAMALU_VIEW_NUMBER);
    NODE(holder)->view.number = bad;
    INVALID(wamalu_apply(unit, WAMALU_OP_NEG, &bad, 1, &result));
    INVALID(wamalu_compare(unit, WAMALU_LESS, &one, &bad));
    INVALID(wamalu_format_number(unit, &bad, &text));
    INVALID(wamalu_evaluate(unit, NULL, holder, &result));
}

static void bad_term(wamalu_term bad) {
    wamalu_goal on_the_left = {WAMALU_IS, bad, term}, on_the_right = {WAMALU_IS, term, bad};
    INVALID(wamalu_evaluate(unit, NULL, operation(WAMALU_OP_ADD, term, bad), &result));
    INVALID(wamalu_solve(unit, NULL, &on_the_right, 1));
    INVALID(wamalu_compile(unit, NULL, &on_the_left, 1, &program));
    INVALID(wamalu_compile_expression(unit, NULL, bad, &program));
    INVALID(wamalu_run_expression(unit, NULL, expression_program, &bad, 1, &result));
}

static void bad_code(int32_t bad) {
    wamalu_goal bad_goal = {bad, term, term};
    INVALID(wamalu_reset_flags(unit, bad));
    INVALID(wamalu_set_backend(unit, bad, 0));
    INVALID(wamalu_set_limit(unit, bad, 100));
    INVALID(wamalu_get_limit(unit, bad, &limit));
    INVALID(wamalu_functor_of(unit, bad, &text, &size));
    INVALID(wamalu_apply(unit, bad, &one, 1, &result));
    INVALID(wamalu_compare(unit, bad, &one, &one));
    INVALID(wamalu_solve(unit, NULL, &bad_goal, 1));
    INVALID(wamalu_compile(unit, NULL, &bad_goal, 1, &program));
    bad_number((wamalu_number){.form = bad});
    bad_term(of_shape(bad));
    bad_term(operation(bad, term, term));
}

static void bad_values(void) {
    uint64_t limb = 1;
    wamalu_term nameless = unknown("f", 0);
    NODE(nameless)->view.name = NULL;
    bad_term(nameless);
    bad_term(unknown("\xff", 0));
    bad_number((wamalu_number){.form = WAMALU_BIG_INTEGER, .as.big = {NULL, 1}});
    bad_number((wamalu_number){.form = WAMALU_BIG_DECIMAL, .as.big = {NULL, -1}});
    bad_number((wamalu_number){.form = WAMALU_BIG_INTEGER, .as.big = {&limb, PTRDIFF_MIN}});
    INVALID(wamalu_compare(unit, WAMALU_IS, &one, &one));
    INVALID(wamalu_apply(unit, WAMALU_OP_NEG, &one, SIZE_MAX, &result));
    INVALID(wamalu_solve(unit, NULL, &goal, SIZE_MAX));
    INVALID(wamalu_run(unit, NULL, goals_program, &term, SIZE_MAX));
    INVALID(wamalu_run(unit, NULL, expression_program, &term, 1));
    INVALID(wamalu_run_expression(unit, NULL, goals_program, &term, 1, &result));
    INVALID(wamalu_set_limit(unit, WAMALU_MAX_BITS, 0));
    INVALID(wamalu_set_limit(unit, WAMALU_MAX_NODES, ((uint64_t)1 << 31) + 1));
    INVALID(wamalu_declare(unit, "+", 2, &code));
    INVALID(wamalu_declare(unit, "f", 256, &code));
    INVALID(wamalu_declare(unit, "\xff", 1, &code));
    INVALID(wamalu_set_flag(unit, "\xff", "exact"));
    INVALID(wamalu_parse_number(unit, "\xff", 1, &result));
    CHECK(wamalu_flag_at(unit, SIZE_MAX, &text) == WAMALU_FALSE);
    CHECK(wamalu_evaluable_at(unit, SIZE_MAX, &code) == WAMALU_FALSE);
    CHECK(wamalu_find_evaluable(unit, "+", SIZE_MAX, &code) == WAMALU_FALSE);
}

static wamalu_status try_host(const wamalu_host *host) {
    wamalu_unit *u = NULL;
    wamalu_status status = wamalu_unit_new(host, &u);
    if (u) SAME(value_of(u, term), "1");
    OK(wamalu_unit_free(u));
    return status;
}

static void hosts_of_other_versions(void) {
    struct { wamalu_host host; void *later; } newer = {plain_host, NULL};
    size_t oldest_size = offsetof(wamalu_host, register_of);
    wamalu_host host = plain_host;
    void *older;
    wamalu_unit *u;

    newer.host.size = sizeof newer;
    OK(try_host(&newer.host));
    newer.later = &newer;
    INVALID(try_host(&newer.host));

    host.size = oldest_size;
    older = memcpy(malloc(oldest_size), &host, oldest_size);
    OK(try_host(older));
    u = new_unit(older);
    free(older);
    INVALID(wamalu_compile_expression(u, NULL, term, &program));
    OK(wamalu_declare(u, "f", 0, &code));
    INVALID(wamalu_evaluate(u, NULL, operation(code, 0, 0), &result));
    OK(wamalu_unit_free(u));
}

static void bad_hosts(void) {
    const size_t bad_sizes[] = {0, sizeof(size_t), sizeof(wamalu_host) - 1, SIZE_MAX - 7};
    wamalu_host hosts[] = {plain_host, plain_host, plain_host}, host = plain_host;
    wamalu_unit *hostless = new_unit(NULL);
    hosts[0].view = NULL, hosts[1].argument = NULL, hosts[2].unify = NULL;
    for (size_t i = 0; i < COUNT(hosts); i++) INVALID(try_host(&hosts[i]));
    for (size_t i = 0; i < COUNT(bad_sizes); i++) {
        host.size = bad_sizes[i];
        INVALID(try_host(&host));
    }
    INVALID(wamalu_evaluate(hostless, NULL, term, &result));
    INVALID(wamalu_solve(hostless, NULL, &goal, 1));
    INVALID(wamalu_compile(hostless, NULL, &goal, 1, &program));
    INVALID(wamalu_run(hostless, NULL, goals_program, &term, 1));
    OK(wamalu_unit_free(hostless));
}

static wamalu_shape view_and_call_again(void *itself, wamalu_term t, wamalu_view *view) {
    expect_from_every_function(itself, WAMALU_BUSY);
    CHECK(wamalu_unit_free(itself) == WAMALU_BUSY);
    CHECK(wamalu_last_error(itself) == NULL);
    expect_from_every_function(unit, WAMALU_OK);
    return plain_host.view(NULL, t, view);
}

static void calling_again(void) {
    wamalu_host host = plain_host;
    wamalu_unit *u;
    host.view = view_and_call_again;
    u = new_unit(&host);
    OK(wamalu_evaluate(u, u, operation(WAMALU_OP_ADD, term, term), &result));
    SAME(text_of(&result), "2");
    OK(wamalu_run_expression(u, u, expression_program, &term, 1, &result));
    OK(wamalu_unit_free(u));
}

int main(void) {
    unit = new_unit(&plain_host);
    term = integer(1);
    goal = (wamalu_goal){WAMALU_EQUAL, term, term};
    OK(wamalu_compile(unit, NULL, &goal, 1, &goals_program));
    OK(wamalu_compile_expression(unit, NULL, variable(0), &expression_program));

    null_pointers();
    for (size_t i = 0; i < COUNT(bad_codes); i++) bad_code(bad_codes[i]);
    bad_values();
    hosts_of_other_versions();
    bad_hosts();
    calling_again();
    expect_from_every_function(unit, WAMALU_OK);

    wamalu_program_free(goals_program);
    wamalu_program_free(expression_program);
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
