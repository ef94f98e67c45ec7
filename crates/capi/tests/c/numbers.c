/* Rationals, special floats, dialects, and a quotient with its remainder. */
#include <math.h>

#include "terms.h"

#define FAILS(call, expected) \
    (CHECK((call) == WAMALU_ERROR), SAME(formal_term(unit), expected))

static wamalu_unit *unit;
static int calls;

static wamalu_number ratio(int64_t numerator, int64_t denominator) {
    return (wamalu_number){.form = WAMALU_RATIONAL, .as.rational = {numerator, denominator}};
}

static const wamalu_number *read_number(const char *text) {
    return &NODE(literal(text))->view.number;
}

static wamalu_status identity(void *context, wamalu_evaluable evaluable,
                              const wamalu_number *arguments, size_t count, wamalu_number *result,
                              wamalu_error *error) {
    (void)context, (void)evaluable, (void)count, (void)error;
    calls++;
    *result = arguments[0];
    return WAMALU_OK;
}

static void rationals_wait_to_be_asked_for(void) {
    const char *unwanted = "representation_error(rational)";
    wamalu_term third = operation(WAMALU_OP_RDIV, integer(1), integer(3));
    wamalu_goal goal = {WAMALU_IS, variable(0), third};
    wamalu_number result, rest;
    wamalu_evaluable own;
    OK(wamalu_declare(unit, "identity", 1, &own));

    SAME(value_of(unit, third), unwanted);
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_UNWANTED_RATIONAL);
    SAME(value_of(unit, operation(WAMALU_OP_MSB, third, 0)), unwanted);
    SAME(value_of(unit, operation(own, third, 0)), unwanted);
    FAILS(wamalu_solve(unit, NULL, &goal, 1), unwanted);
    FAILS(wamalu_divide(unit, WAMALU_OP_IDIV, read_number("7r2"), read_number("2"), &result, &rest),
          unwanted);
    FAILS(wamalu_parse_number(unit, "1r3", 3, &result), "syntax_error(illegal_number)");
    CHECK(calls == 0 && NODE(goal.left)->shape == WAMALU_VIEW_UNBOUND);
    SAME(value_of(unit, operation(WAMALU_OP_MUL, third, integer(6))), "2");

    OK(wamalu_accept_rationals(unit));
    SAME(value_of(unit, operation(WAMALU_OP_MSB, third, 0)), "type_error(integer,1r3)");
    SAME(value_of(unit, operation(own, third, 0)), "1r3");
    OK(wamalu_solve(unit, NULL, &goal, 1));
    SAME(value_of(unit, goal.left), "1r3");
}

static void rationals_have_one_form_coming_out(void) {
    const uint64_t six[] = {6, 0}, power[] = {0, 4};
    wamalu_number x = ratio(6, -4);
    OK(wamalu_apply(unit, WAMALU_OP_PLUS, &x, 1, &x));
    CHECK(x.form == WAMALU_RATIONAL && x.as.rational.numerator == -3);
    CHECK(x.as.rational.denominator == 2);
    x = ratio(6, 3);
    OK(wamalu_apply(unit, WAMALU_OP_PLUS, &x, 1, &x));
    CHECK(x.form == WAMALU_INTEGER && x.as.integer == 2);
    x = ratio(1, INT64_MIN);
    SAME(value_of(unit, number(&x)), "-1r9223372036854775808");
    x = ratio(1, 0);
    SAME(value_of(unit, number(&x)), "evaluation_error(zero_divisor)");

    x = (wamalu_number){.form = WAMALU_BIG_RATIONAL, .as.big_rational = {{six, 2}, {power, -2}}};
    OK(wamalu_apply(unit, WAMALU_OP_PLUS, &x, 1, &x));
    CHECK(x.form == WAMALU_BIG_RATIONAL && x.as.big_rational.numerator.size == -1);
    CHECK(x.as.big_rational.numerator.limbs[0] == 3 && x.as.big_rational.denominator.size == 2);
    CHECK(x.as.big_rational.denominator.limbs[1] == 2);
    OK(wamalu_apply(unit, WAMALU_OP_NEG, &x, 1, &x));
    SAME(text_of(&x), "3r36893488147419103232");
    x.as.big_rational.denominator.limbs = NULL;
    CHECK(wamalu_apply(unit, WAMALU_OP_PLUS, &x, 1, &x) == WAMALU_INVALID);

    SAME(value_of(unit, operation(WAMALU_OP_NUMERATOR, literal("0.5"), 0)),
         "type_error(rational,0.5)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_NOT_A_RATIONAL);
}

static void one_division_gives_two_results(void) {
    wamalu_number x = *read_number("-7"), y = *read_number("2"), whole, rest;
    OK(wamalu_divide(unit, WAMALU_OP_IDIV, &x, &y, &whole, &rest));
    CHECK(whole.as.integer == -3 && rest.as.integer == -1);
    OK(wamalu_divide(unit, WAMALU_OP_FDIV, &x, &y, &whole, &rest));
    CHECK(whole.as.integer == -4 && rest.as.integer == 1);

    x = *read_number("700000000000000000000000300000000000000000000");
    y = *read_number("1000000000000000000000");
    OK(wamalu_divide(unit, WAMALU_OP_FDIV, &x, &y, &x, &y));
    SAME(text_of(&x), "700000000000000000000000");
    SAME(text_of(&y), "300000000000000000000");
    OK(wamalu_divide(unit, WAMALU_OP_FDIV, &x, &y, &x, &y));
    SAME(text_of(&x), "2333");
    SAME(text_of(&y), "100000000000000000000");

    FAILS(wamalu_divide(unit, WAMALU_OP_IDIV, &x, read_number("0"), &whole, &rest),
          "evaluation_error(zero_divisor)");
    CHECK(wamalu_divide(unit, WAMALU_OP_MOD, &x, &x, &whole, &rest) == WAMALU_INVALID);
    CHECK(wamalu_divide(unit, WAMALU_OP_IDIV, NULL, &x, &whole, &rest) == WAMALU_INVALID);
    CHECK(wamalu_divide(unit, WAMALU_OP_IDIV, &x, &x, &whole, NULL) == WAMALU_INVALID);
}

static void special_floats_follow_the_flags(void) {
    wamalu_number infinity = {.form = WAMALU_FLOAT, .as.float64 = INFINITY}, x;
    const char *text;
    FAILS(wamalu_parse_number(unit, "1.0Inf", 6, &x), "syntax_error(illegal_number)");
    FAILS(wamalu_format_number(unit, &infinity, &text), "evaluation_error(float_overflow)");
    OK(wamalu_parse_number(unit, "-0.0", 4, &x));
    CHECK(!signbit(x.as.float64));

    OK(wamalu_set_dialect(unit, "swi"));
    OK(wamalu_parse_number(unit, "-0.0", 4, &x));
    CHECK(signbit(x.as.float64));
    OK(wamalu_parse_number(unit, "1.5NaN", 6, &x));
    CHECK(isnan(x.as.float64));
    OK(wamalu_apply(unit, WAMALU_OP_NEG, &infinity, 1, &x));
    OK(wamalu_format_number(unit, &x, &text));
    SAME(text, "-1.0Inf");
    FAILS(wamalu_apply(unit, WAMALU_OP_RATIONAL, &x, 1, &x), "evaluation_error(rational_overflow)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_RATIONAL_OVERFLOW);
}

static int is_listed(wamalu_evaluable wanted) {
    wamalu_evaluable code;
    for (size_t i = 0; wamalu_evaluable_at(unit, i, &code) == WAMALU_OK; i++)
        if (code == wanted) return 1;
    return 0;
}

static void a_dialect_has_its_own_names_and_spelling(void) {
    wamalu_term ceil = unknown("ceil", 1);
    wamalu_evaluable code;
    const char *text;
    OK(wamalu_set_dialect(unit, "swi"));
    CHECK(wamalu_find_evaluable(unit, "decimal", 1, &code) == WAMALU_FALSE);
    CHECK(!is_listed(WAMALU_OP_DECIMAL) && is_listed(WAMALU_OP_RDIV));
    NODE(ceil)->arguments[0] = literal("2.5");
    SAME(value_of(unit, ceil), "3");
    OK(wamalu_format_number(unit, read_number("1.0e22"), &text));
    SAME(text, "1.0e+22");

    OK(wamalu_set_dialect(unit, "scryer"));
    FAILS(wamalu_set_dialect(unit, "latin"), "domain_error(flag_value,dialect+latin)");
    OK(wamalu_format_number(unit, read_number("1r3"), &text));
    SAME(text, "1 rdiv 3");

    OK(wamalu_set_dialect(unit, "default"));
    OK(wamalu_declare(unit, "rdiv", 2, &code));
    CHECK(is_listed(WAMALU_OP_DECIMAL) && is_listed(code) && !is_listed(WAMALU_OP_RDIV));
    CHECK(wamalu_set_dialect(unit, NULL) == WAMALU_INVALID);
    CHECK(wamalu_set_dialect(NULL, "swi") == WAMALU_INVALID);
    CHECK(wamalu_accept_rationals(NULL) == WAMALU_INVALID);
}

static void floats_round_in_a_direction(void) {
    wamalu_term third = operation(WAMALU_OP_DIVIDE, literal("1.0"), literal("3.0"));
    wamalu_program *program;
    wamalu_plan plan;
    OK(wamalu_set_dialect(unit, "default"));
    SAME(value_of(unit, operation(WAMALU_OP_ROUNDTOWARD, third, unknown("to_positive", 0))),
         "0.33333333333333337");
    SAME(value_of(unit, operation(WAMALU_OP_ROUNDTOWARD, third, unknown("up", 0))),
         "domain_error(round,up)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_NOT_A_DIRECTION);

    OK(wamalu_set_flag(unit, "float_rounding", "to_positive"));
    SAME(value_of(unit, third), "0.33333333333333337");
    SAME(value_of(unit, operation(WAMALU_OP_ERF, third, 0)), "representation_error(rounding)");
    CHECK(wamalu_last_error(unit)->kind == WAMALU_ERROR_CANNOT_ROUND);
    OK(wamalu_compile_expression(unit, NULL, operation(WAMALU_OP_ADD, variable(0), variable(1)), &program));
    CHECK(wamalu_plan_of(program, WAMALU_FLOAT, &plan) == WAMALU_FALSE);
    OK(wamalu_plan_of(program, WAMALU_INTEGER, &plan));
    wamalu_program_free(program);
}

static void decimals_take_a_precision(void) {
    const char *precision;
    OK(wamalu_set_dialect(unit, "default"));
    OK(wamalu_set_flag(unit, "decimal_functions", "decimal"));
    OK(wamalu_set_flag(unit, "decimal_precision", "5"));
    CHECK(wamalu_get_flag(unit, "decimal_precision", &precision) == WAMALU_OK && !strcmp(precision, "5"));
    SAME(value_of(unit, operation(WAMALU_OP_SQRT, literal("0d2"), 0)), "0d1.4142");
    FAILS(wamalu_set_flag(unit, "decimal_precision", "0"), "domain_error(flag_value,decimal_precision+0)");
}

int main(void) {
    wamalu_host host = plain_host;
    host.call = identity;
    unit = new_unit(&host);
    rationals_wait_to_be_asked_for();
    rationals_have_one_form_coming_out();
    one_division_gives_two_results();
    special_floats_follow_the_flags();
    a_dialect_has_its_own_names_and_spelling();
    floats_round_in_a_direction();
    decimals_take_a_precision();
    free_terms();
    OK(wamalu_unit_free(unit));
    printf("%ld checks\n", checks);
    return 0;
}
