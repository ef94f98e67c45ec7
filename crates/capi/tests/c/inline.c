/* The inline entries against the library: every operation and shape of goal, at the edges.
 *
 * Each argument is a dialect, or FLAG=VALUE to change one flag of the latest dialect. */
#include <math.h>

#include "terms.h"

static const int64_t integers[] = {
    0, 1, -1, 2, -2, 10, -7, 62, 63, 64, -64, 3037000500, (INT64_C(1) << 53) + 1, INT64_C(1) << 62,
    INT64_MAX - 1, INT64_MAX, INT64_MIN + 1, INT64_MIN};
static const double floats[] = {0.0,     -0.0,    0.1,      0.5,      -3.0,      5e-324, -5e-324,
                                0x1p53,  0x1p63,  DBL_MAX,  -DBL_MAX, INFINITY, -INFINITY, NAN};

static wamalu_unit *unit;
static long answers[128]; /* by operation */

/* The variables of every goal. Each is in the register of its index. */
enum { X, Y, Z, VARIABLES };
static wamalu_term variables[VARIABLES];

/* A goal or, with no relation, the expression on its right. */
typedef struct subject {
    wamalu_goal goal;
    wamalu_program *program;
    wamalu_form form;
    wamalu_plan plan;
} subject;

static size_t edge_count(wamalu_form form) {
    return form == WAMALU_INTEGER ? COUNT(integers) : COUNT(floats);
}

static wamalu_number edge(wamalu_form form, size_t index) {
    if (form == WAMALU_INTEGER) return (wamalu_number){.form = form, .as.integer = integers[index]};
    return (wamalu_number){.form = form, .as.float64 = floats[index]};
}

/* Gives X and Y the values that the plan reads, and leaves all else unbound. */
static void bind(const wamalu_plan *plan, const wamalu_number *values) {
    for (uint32_t i = 0; i < VARIABLES; i++) {
        int is_read = i != Z && (plan->registers[0] == i || plan->registers[1] == i);
        NODE(variables[i])->shape = is_read ? WAMALU_VIEW_NUMBER : WAMALU_VIEW_UNBOUND;
        if (is_read) NODE(variables[i])->view.number = values[i];
    }
}

static int is_identical(const wamalu_number *x, const wamalu_number *y) {
    return x->form == y->form && x->as.integer == y->as.integer;
}

static wamalu_status run_inline(const subject *s, const wamalu_number *values, wamalu_number *value) {
    const wamalu_plan *plan = &s->plan;
    wamalu_number x[2];
    for (int side = 0; side < 2; side++) {
        if (plan->registers[side] == WAMALU_NO_REGISTER)
            x[side].as.integer = plan->constants[side].integer;
        else
            x[side] = values[plan->registers[side]];
    }
    value->form = s->form;
    if (s->form == WAMALU_INTEGER)
        return wamalu_inline_integers(plan, x[0].as.integer, x[1].as.integer, &value->as.integer);
    return wamalu_inline_floats(plan, x[0].as.float64, x[1].as.float64, &value->as.float64);
}

/* The library answers by walking the term, since a compiled program would follow the same plan. */
static int agrees(const subject *s, wamalu_status status, const wamalu_number *value) {
    wamalu_number expected;
    if (!s->goal.relation)
        return status == wamalu_evaluate(unit, NULL, s->goal.right, &expected) &&
               is_identical(value, &expected);
    if (s->plan.output == WAMALU_NO_REGISTER) return status == wamalu_solve(unit, NULL, &s->goal, 1);
    /* The output may be an operand too, so the value goes to a variable that is not. */
    return s->plan.output == NODE(s->goal.left)->home &&
           status == wamalu_solve(unit, NULL, &(wamalu_goal){WAMALU_IS, variables[Z], s->goal.right}, 1) &&
           is_identical(value, &NODE(variables[Z])->view.number);
}

static void check_operands(const subject *s, wamalu_number x, wamalu_number y) {
    wamalu_number values[] = {x, y}, value = {0};
    wamalu_status status = run_inline(s, values, &value);
    const char *listing;
    if (status == WAMALU_UNFIT) return;
    answers[s->plan.operation]++;
    bind(&s->plan, values);
    if (!agrees(s, status, &value)) {
        OK(wamalu_format_program(unit, s->program, &listing));
        fprintf(stderr, "%s\nthe operands' bits are %llx and %llx\n", listing,
                (unsigned long long)x.as.integer, (unsigned long long)y.as.integer);
        fail(__FILE__, __LINE__, "the inline entry agrees with the library");
    }
    checks++;
}

/* Returns how many plans it has. */
static int check_goal(wamalu_relation relation, wamalu_term left, wamalu_term right) {
    static const wamalu_form forms[] = {WAMALU_INTEGER, WAMALU_FLOAT};
    subject s = {.goal = {relation, left, right}};
    int plans = 0;
    for (int i = 0; i < VARIABLES; i++) NODE(variables[i])->shape = WAMALU_VIEW_UNBOUND;
    OK(relation ? wamalu_compile(unit, NULL, &s.goal, 1, &s.program)
                : wamalu_compile_expression(unit, NULL, right, &s.program));
    for (size_t f = 0; f < COUNT(forms); f++) {
        if (wamalu_plan_of(s.program, s.form = forms[f], &s.plan) != WAMALU_OK) continue;
        int reads_y = s.plan.registers[0] == Y || s.plan.registers[1] == Y;
        plans++;
        for (size_t i = 0; i < edge_count(s.form); i++)
            for (size_t j = 0; j < (reads_y ? edge_count(s.form) : 1); j++)
                check_operands(&s, edge(s.form, i), edge(s.form, j));
    }
    wamalu_program_free(s.program);
    return plans;
}

/* `Z is left op right`, or with no evaluable `left relation right`. */
static int check_operator(wamalu_relation relation, wamalu_evaluable evaluable, wamalu_term left,
                          wamalu_term right) {
    if (!evaluable) return check_goal(relation, left, right);
    return check_goal(relation, variables[Z], operation(evaluable, left, right));
}

static void check_shapes(wamalu_relation relation, wamalu_evaluable evaluable, int with_constants) {
    wamalu_term x = variables[X], y = variables[Y];
    check_operator(relation, evaluable, y, x);
    check_operator(relation, evaluable, x, x);
    if (!with_constants) return;
    if (evaluable) {
        check_goal(0, 0, operation(evaluable, x, y));
        check_goal(0, 0, operation(evaluable, x, x));
        check_goal(WAMALU_IS, x, operation(evaluable, x, x));
    }
    for (size_t i = 0; i < COUNT(integers) + COUNT(floats); i++) {
        wamalu_number constant = i < COUNT(integers) ? edge(WAMALU_INTEGER, i)
                                                     : edge(WAMALU_FLOAT, i - COUNT(integers));
        check_operator(relation, evaluable, x, number(&constant));
        check_operator(relation, evaluable, number(&constant), x);
    }
}

static void check_every_goal(int with_constants) {
    wamalu_evaluable evaluable;
    const char *name;
    size_t arity;
    for (size_t i = 0; wamalu_evaluable_at(unit, i, &evaluable) == WAMALU_OK; i++) {
        OK(wamalu_functor_of(unit, evaluable, &name, &arity));
        if (arity == 1 || arity == 2) check_shapes(WAMALU_IS, evaluable, with_constants);
    }
    for (wamalu_relation it = WAMALU_IS; it <= WAMALU_GREATER_OR_EQUAL; it++)
        check_shapes(it, 0, with_constants);
}

/* One flag at a time, since a flag that takes plans away would hide another's fault. */
static void check_flag(char *name) {
    const char *before;
    char *value = strchr(name, '=');
    *value++ = 0;
    OK(wamalu_get_flag(unit, name, &before));
    OK(wamalu_set_flag(unit, name, value));
    check_every_goal(0);
    OK(wamalu_set_flag(unit, name, before));
}

static void common_goals_have_plans(void) {
    wamalu_term x = variables[X], y = variables[Y];
    wamalu_program *program;
    wamalu_plan plan;
    int64_t word;
    double real = 0;
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_ADD, x, integer(1)) == 2);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_SUB, x, y) == 2);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_MAX, x, y) == 2);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_MUL, x, x) == 2);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_SHL, x, integer(3)) == 1);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_SHR, x, y) == 1);
    CHECK(check_operator(WAMALU_GREATER, 0, x, integer(0)) == 2);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_REM, x, integer(10)) == 1);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_MOD, x, integer(2)) == 1);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_IDIV, x, integer(2)) == 1);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_MUL, x, literal("0.5")) == 1);
    CHECK(check_operator(WAMALU_IS, WAMALU_OP_ADD, x, operation(WAMALU_OP_MUL, x, y)) == 0);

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

int main(int count, char **arguments) {
    unit = new_unit(&plain_host);
    for (uint32_t i = 0; i < VARIABLES; i++) variables[i] = variable(i);
    common_goals_have_plans();
    for (int i = 1; i < count; i++) {
        fprintf(stderr, "%s\n", arguments[i]);
        if (strchr(arguments[i], '=')) {
            check_flag(arguments[i]);
        } else {
            OK(wamalu_set_dialect(unit, arguments[i]));
            check_every_goal(1);
        }
    }
    for (int it = WAMALU_INLINE_ADD; it <= WAMALU_INLINE_GREATER_OR_EQUAL; it++) CHECK(answers[it]);
    for (int it = WAMALU_INLINE_FLOAT_ADD; it <= WAMALU_INLINE_FLOAT_GREATER_OR_EQUAL; it++)
        CHECK(answers[it]);
    OK(wamalu_set_limit(unit, WAMALU_MAX_BITS, 63));
    check_every_goal(1);
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
