/* What crosses the border, and how long it lasts: numbers, errors, names and programs. */
#include <math.h>
#include <pthread.h>

#include "terms.h"

static wamalu_unit *unit;
static wamalu_number result;

static const char *plus(wamalu_number x) {
    const char *as_a_term = value_of(unit, number(&x));
    SAME(wamalu_apply(unit, WAMALU_OP_PLUS, &x, 1, &result) ? formal_term(unit) : text_of(&result),
         as_a_term);
    return as_a_term;
}

/* A change to any of these breaks programs that are already built. */
static void layout(void) {
    const size_t word = sizeof(void *);
    CHECK(wamalu_api_level() == WAMALU_API_LEVEL);
    CHECK(sizeof(wamalu_number) == 40 && offsetof(wamalu_number, as) == 8);
    CHECK(sizeof(wamalu_goal) == 3 * word);
    CHECK(offsetof(wamalu_host, is_interrupted) == 7 * word);
    CHECK(offsetof(wamalu_view, arity) == 40 + 3 * word);
    CHECK(offsetof(wamalu_error, subterm) == 56 + 9 * word);
}

static void numbers(void) {
    const uint64_t padded[] = {(uint64_t)1 << 63, 0, 0}, wide[] = {0, 0, 1};
    wamalu_number x[2] = {{.form = WAMALU_BIG_INTEGER, .as.big = {padded, -3}}};
    plus(x[0]);
    CHECK(result.form == WAMALU_INTEGER && result.as.integer == INT64_MIN);
    x[0].as.big.size = 3;
    SAME(plus(x[0]), "9223372036854775808");
    CHECK(result.form == WAMALU_BIG_INTEGER && result.as.big.size == 1);
    SAME(plus((wamalu_number){WAMALU_BIG_DECIMAL, 2, {.big = {wide, 1}}}), "0d0.00");
    CHECK(result.form == WAMALU_DECIMAL && result.scale == 2);
    SAME(plus((wamalu_number){.form = WAMALU_FLOAT, .as.float64 = -0.0}), "0.0");
    SAME(plus((wamalu_number){.form = WAMALU_FLOAT, .as.float64 = NAN}),
         "evaluation_error(undefined)");
    SAME(plus((wamalu_number){.form = WAMALU_FLOAT32, .as.float32 = -INFINITY}),
         "evaluation_error(float_overflow)");

    /* A result can be the next operand, and can replace it. */
    for (int i = 0; i < 2; i++) {
        x[1] = x[0];
        OK(wamalu_apply(unit, WAMALU_OP_MUL, x, 2, &x[0]));
    }
    CHECK(x[0].as.big.size == 4 && x[0].as.big.limbs[3] == (uint64_t)1 << 60);

    OK(wamalu_set_limit(unit, WAMALU_MAX_BITS, 128));
    SAME(plus((wamalu_number){WAMALU_BIG_INTEGER, 0, {.big = {wide, 3}}}),
         "resource_error(memory)");
    SAME(plus((wamalu_number){WAMALU_BIG_DECIMAL, 1, {.big = {wide, 3}}}),
         "resource_error(memory)");
}

static const char *parsed(const char *text) {
    return wamalu_parse_number(unit, text, strlen(text), &result) ? formal_term(unit)
                                                                  : text_of(&result);
}

static void text(void) {
    OK(wamalu_parse_number(unit, "0xFFF", 4, &result));
    CHECK(result.form == WAMALU_INTEGER && result.as.integer == 255);
    SAME(parsed("-0d1.50"), "-0d1.50");
    SAME(parsed(""), "syntax_error(illegal_number)");
    SAME(parsed("1 "), "syntax_error(illegal_number)");
    SAME(parsed("1.0e999"), "syntax_error(illegal_number)");
    SAME(parsed("0d1E+9999999999"), "representation_error(decimal_scale)");
    SAME(parsed("1000000000000000000000000000000000000000000"), "resource_error(memory)");
}

static void errors(void) {
    wamalu_term shift = operation(WAMALU_OP_SHL, literal("0d12345678901234567890.1"), integer(1));
    const wamalu_number three[] = {result, result, result};
    const wamalu_error *error;
    const char *culprit;
    CHECK(wamalu_evaluate(unit, NULL, operation(WAMALU_OP_NEG, shift, 0), &result) == WAMALU_ERROR);
    error = wamalu_last_error(unit);
    SAME(parsed("99999999999999999999999"), "99999999999999999999999");
    CHECK(error->kind == WAMALU_ERROR_NOT_AN_INTEGER && error->operation == WAMALU_OP_SHL);
    CHECK(error->has_subterm && error->subterm == shift);
    SAME(error->message, "an operand must be an integer");
    OK(wamalu_format_number(unit, &error->number, &culprit));
    SAME(culprit, "0d12345678901234567890.1");

    CHECK(wamalu_apply(unit, WAMALU_OP_ADD, three, 3, &result) == WAMALU_ERROR);
    SAME(formal_term(unit), "type_error(evaluable,+/3)");
    CHECK(!wamalu_last_error(unit)->has_subterm);
    CHECK(wamalu_get_flag(unit, wamalu_last_error(unit)->name, &culprit) == WAMALU_ERROR);
    SAME(formal_term(unit), "domain_error(prolog_flag,+)");
}

static void lists(void) {
    const char *first, *name, *value;
    wamalu_evaluable code, found, declared;
    size_t index, arity;
    uint64_t limit;
    OK(wamalu_flag_at(unit, 0, &first));
    for (index = 0; wamalu_flag_at(unit, index, &name) == WAMALU_OK; index++)
        OK(wamalu_get_flag(unit, name, &value));
    CHECK(index >= 6);

    OK(wamalu_declare(unit, "größe", 1, &declared));
    for (index = 0; wamalu_evaluable_at(unit, index, &code) == WAMALU_OK; index++) {
        OK(wamalu_functor_of(unit, code, &name, &arity));
        OK(wamalu_find_evaluable(unit, name, arity, &found));
        CHECK(found == code);
    }
    CHECK(index > WAMALU_OP_EPSILON && code == declared);
    SAME(name, "größe");
    SAME(first, "integer_rounding_function");
    OK(wamalu_get_limit(unit, WAMALU_MAX_NODES, &limit));
    CHECK(limit == 10000000);
}

/* Gives the program back if every answer was right. */
static void *run_often(void *program) {
    wamalu_unit *own = new_unit(&plain_host);
    node x = {.shape = WAMALU_VIEW_NUMBER, .view.number.form = WAMALU_FLOAT};
    wamalu_term registers[] = {(wamalu_term)&x};
    wamalu_number value;
    for (int i = 0; program && i < 1000; i++) {
        x.view.number.as.float64 = i + 0.5;
        if (wamalu_run_expression(own, NULL, program, registers, 1, &value) != WAMALU_OK ||
            value.form != WAMALU_INTEGER || value.as.integer != i)
            program = NULL;
    }
    wamalu_unit_free(own);
    return program;
}

static void a_program_keeps_its_flags_and_outlives_its_unit(void) {
    wamalu_unit *iso = new_unit(&plain_host);
    wamalu_program *program;
    pthread_t threads[3];
    const char *listing;
    void *outcome;
    OK(wamalu_reset_flags(iso, WAMALU_PRESET_ISO));
    OK(wamalu_compile_expression(iso, NULL, operation(WAMALU_OP_FLOOR, variable(0), 0), &program));
    OK(wamalu_unit_free(iso));
    for (size_t i = 0; i < COUNT(threads); i++)
        CHECK(pthread_create(&threads[i], NULL, run_often, program) == 0);
    for (size_t i = 0; i < COUNT(threads); i++)
        CHECK(pthread_join(threads[i], &outcome) == 0 && outcome == program);
    OK(wamalu_format_program(unit, program, &listing));
    CHECK(strstr(listing, "FLOOR"));
    wamalu_program_free(program);
}

int main(void) {
    unit = new_unit(&plain_host);
    CHECK(wamalu_last_error(unit) == NULL);
    layout();
    numbers();
    text();
    errors();
    lists();
    a_program_keeps_its_flags_and_outlives_its_unit();
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
