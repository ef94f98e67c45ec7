/* The inline entries against wamalu_run: every operation and shape of goal, at the edges. */
#include <math.h>

#include "terms.h"

static const int64_t integers[] = {
    0, 1, -1, 2, -2, 10, -7, 62, 63, 64, 3037000500, INT64_C(1) << 62, INT64_MAX - 1, INT64_MAX,
    INT64_MIN + 1, INT64_MIN};
static const double floats[] = {0.0, -0.0, 0.5, -3.0, 5e-324, DBL_MAX, -DBL_MAX, INFINITY, NAN};

static wamalu_unit *unit;
static long answers[128]; /* by operation */

static size_t edge_count(wamalu_form form) {
    return form == WAMALU_INTEGER ? COUNT(integers) : COUNT(floats);
}

static wamalu_term edge(wamalu_form form, size_t index) {
    if (form == WAMALU_INTEGER) return integer(integers[index]);
    return number(&(wamalu_number){.form = WAMALU_FLOAT, .as.float64 = floats[index]});
}

static wamalu_status run_inline(const wamalu_plan *plan, const wamalu_term *registers,
                                wamalu_number *value) {
    wamalu_number x[2];
    for (int side = 0; side < 2; side++) {
        if (plan->registers[side] == WAMALU_NO_REGISTER)
            x[side].as.integer = plan->constants[side].integer;
        else
            x[side] = NODE(registers[plan->registers[side]])->view.number;
    }
    if (value->form == WAMALU_INTEGER)
        return wamalu_inline_integers(plan, x[0].as.integer, x[1].as.integer, &value->as.integer);
    return wamalu_inline_floats(plan, x[0].as.float64, x[1].as.float64, &value->as.float64);
}

static void check_operands(const wamalu_program *program, const wamalu_plan *plan,
                           wamalu_term first, wamalu_term second) {
    wamalu_term registers[] = {first, second, variable(2)};
    wamalu_number value = {.form = NODE(first)->view.number.form};
    wamalu_status status = run_inline(plan, registers, &value);
    if (status == WAMALU_UNFIT) return;
    answers[plan->operation]++;
    CHECK(status == wamalu_run(unit, NULL, program, registers, 3));
    CHECK((plan->output == 2) == (NODE(registers[2])->shape == WAMALU_VIEW_NUMBER));
    if (plan->output != 2) return;
    CHECK(value.form == NODE(registers[2])->view.number.form);
    CHECK(value.as.integer == NODE(registers[2])->view.number.as.integer);
}

/* Returns how many plans it has. */
static int check_goal(wamalu_relation relation, wamalu_evaluable evaluable, wamalu_term left,
                      wamalu_term right) {
    static const wamalu_form forms[] = {WAMALU_INTEGER, WAMALU_FLOAT};
    wamalu_goal goal = {relation, left, right};
    wamalu_program *program;
    wamalu_plan plan;
    int plans = 0;
    if (evaluable) goal = (wamalu_goal){WAMALU_IS, variable(2), operation(evaluable, left, right)};
    OK(wamalu_compile(unit, NULL, &goal, 1, &program));
    for (size_t f = 0; f < COUNT(forms); f++) {
        if (wamalu_plan_of(program, forms[f], &plan) != WAMALU_OK) continue;
        int reads_second = plan.registers[0] == 1 || plan.registers[1] == 1;
        plans++;
        for (size_t i = 0; i < edge_count(forms[f]); i++)
            for (size_t j = 0; j < (reads_second ? edge_count(forms[f]) : 1); j++)
                check_operands(program, &plan, edge(forms[f], i), edge(forms[f], j));
    }
    wamalu_program_free(program);
    return plans;
}

static void check_shapes(wamalu_relation relation, wamalu_evaluable evaluable) {
    check_goal(relation, evaluable, variable(1), variable(0));
    check_goal(relation, evaluable, variable(0), variable(0));
    for (size_t i = 0; i < COUNT(integers) + COUNT(floats); i++) {
        wamalu_term constant = i < COUNT(integers) ? edge(WAMALU_INTEGER, i)
                                                   : edge(WAMALU_FLOAT, i - COUNT(integers));
        check_goal(relation, evaluable, variable(0), constant);
        check_goal(relation, evaluable, constant, variable(0));
    }
    free_terms();
}

static void check_every_goal(void) {
    wamalu_evaluable evaluable;
    const char *name;
    size_t arity;
    for (size_t i = 0; wamalu_evaluable_at(unit, i, &evaluable) == WAMALU_OK; i++) {
        OK(wamalu_functor_of(unit, evaluable, &name, &arity));
        if (arity <= 2) check_shapes(WAMALU_IS, evaluable);
    }
    for (wamalu_relation it = WAMALU_EQUAL; it <= WAMALU_GREATER_OR_EQUAL; it++) check_shapes(it, 0);
}

static void common_goals_have_plans(void) {
    wamalu_term x = variable(0), y = variable(1);
    wamalu_program *program;
    wamalu_plan plan;
    int64_t word;
    double real = 0;
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_ADD, x, integer(1)) == 2);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_SUB, x, y) == 2);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_MAX, x, y) == 2);
    CHECK(check_goal(WAMALU_GREATER, 0, x, integer(0)) == 2);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_REM, x, integer(10)) == 1);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_MOD, x, integer(2)) == 1);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_IDIV, x, integer(2)) == 1);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_MUL, x, literal("0.5")) == 1);
    CHECK(check_goal(WAMALU_IS, WAMALU_OP_ADD, x, operation(WAMALU_OP_MUL, x, y)) == 0);

    OK(wamalu_compile_expression(unit, NULL, operation(WAMALU_OP_MUL, x, y), &program));
    OK(wamalu_plan_of(program, WAMALU_FLOAT, &plan));
    wamalu_program_free(program);
    CHECK(wamalu_inline_floats(&plan, 3.0, 0.5, &real) == WAMALU_OK && real == 1.5);
    CHECK(wamalu_inline_floats(&plan, -3.0, 0.0, &real) == WAMALU_UNFIT);
    CHECK(wamalu_inline_integers(&plan, 3, 2, &word) == WAMALU_UNFIT);
    plan.operation = 1000; /* from a later library */
    CHECK(wamalu_inline_integers(&plan, 3, 2, &word) == WAMALU_UNFIT);
    CHECK(wamalu_inline_floats(&plan, 3.0, 0.5, &real) == WAMALU_UNFIT);
}

int main(void) {
    unit = new_unit(&plain_host);
    common_goals_have_plans();
    check_every_goal();
    for (int it = WAMALU_INLINE_ADD; it <= WAMALU_INLINE_GREATER_OR_EQUAL; it++) CHECK(answers[it]);
    for (int it = WAMALU_INLINE_FLOAT_ADD; it <= WAMALU_INLINE_FLOAT_GREATER_OR_EQUAL; it++)
        CHECK(answers[it]);
    OK(wamalu_reset_flags(unit, WAMALU_PRESET_ISO));
    check_every_goal();
    OK(wamalu_set_limit(unit, WAMALU_MAX_BITS, 63));
    check_every_goal();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
