/* The smallest engine that shows wamalu's C API: its own terms, the callbacks, the four ways in,
 * a function of its own, and errors. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wamalu.h>

/* ---- The engine's own terms ---- */

typedef struct cell {
    enum { VARIABLE, NUMBER, COMPOUND } tag;
    struct cell *binding; /* of a variable, or NULL */
    uint32_t home;        /* the register that a variable lives in */
    wamalu_number number;
    const char *name;
    size_t arity;
    wamalu_evaluable evaluable; /* 0 if the functor is none */
    struct cell *arguments[2];
} cell;

typedef struct engine {
    wamalu_unit *unit;
    cell cells[128];
    size_t cells_used;
    cell *clause; /* its whole program */
    uint64_t limbs[64];
    size_t limbs_used;
} engine;

static void require(int condition) {
    if (!condition) abort();
}

static cell *new_cell(engine *e) {
    require(e->cells_used < sizeof e->cells / sizeof *e->cells);
    return &e->cells[e->cells_used++];
}

static cell *variable(engine *e, uint32_t home) {
    cell *c = new_cell(e);
    c->tag = VARIABLE;
    c->home = home;
    return c;
}

static cell *dereference(wamalu_term term) {
    cell *c = (cell *)term;
    while (c->binding) c = c->binding;
    return c;
}

static cell *number(engine *e, const wamalu_number *value) {
    cell *c = new_cell(e);
    c->tag = NUMBER;
    c->number = *value;
    if (value->form == WAMALU_BIG_INTEGER || value->form == WAMALU_BIG_DECIMAL) {
        /* The limbs are only lent, so they move to the engine's heap. */
        size_t count = (size_t)labs(value->as.big.size);
        require(e->limbs_used + count <= sizeof e->limbs / sizeof *e->limbs);
        c->number.as.big.limbs =
            memcpy(&e->limbs[e->limbs_used], value->as.big.limbs, count * sizeof(uint64_t));
        e->limbs_used += count;
    }
    return c;
}

static cell *literal(engine *e, const char *text) {
    wamalu_number value;
    require(wamalu_parse_number(e->unit, text, strlen(text), &value) == WAMALU_OK);
    return number(e, &value);
}

static cell *compound(engine *e, const char *name, cell *first, cell *second) {
    cell *c = new_cell(e);
    c->tag = COMPOUND;
    c->name = name;
    c->arity = second ? 2 : first ? 1 : 0;
    c->arguments[0] = first;
    c->arguments[1] = second;
    /* A real engine does this once for each functor, and keeps the code in its functor table. */
    require(wamalu_find_evaluable(e->unit, name, c->arity, &c->evaluable) >= 0);
    return c;
}

static int identical(const wamalu_number *x, const wamalu_number *y) {
    if (x->form != y->form || x->scale != y->scale) return 0;
    switch (x->form) {
    case WAMALU_INTEGER:
    case WAMALU_DECIMAL: return x->as.integer == y->as.integer;
    case WAMALU_FLOAT: return x->as.float64 == y->as.float64;
    case WAMALU_FLOAT32: return x->as.float32 == y->as.float32;
    default:
        return x->as.big.size == y->as.big.size &&
               !memcmp(x->as.big.limbs, y->as.big.limbs, labs(x->as.big.size) * sizeof(uint64_t));
    }
}

/* ---- The callbacks ---- */

static wamalu_shape view(void *context, wamalu_term term, wamalu_view *out) {
    const cell *c = dereference(term);
    (void)context;
    if (c->tag == VARIABLE) return WAMALU_VIEW_UNBOUND;
    if (c->tag == NUMBER) {
        out->number = c->number;
        return WAMALU_VIEW_NUMBER;
    }
    if (c->evaluable) {
        out->evaluable = c->evaluable;
        return WAMALU_VIEW_EVALUABLE;
    }
    out->name = c->name;
    out->name_length = strlen(c->name);
    out->arity = c->arity;
    return WAMALU_VIEW_UNKNOWN;
}

static wamalu_term argument(void *context, wamalu_term term, size_t index) {
    (void)context;
    return (wamalu_term)dereference(term)->arguments[index];
}

static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    cell *c = dereference(*term);
    if (c->tag == VARIABLE) {
        c->binding = number(context, value);
        return WAMALU_OK;
    }
    return c->tag == NUMBER && identical(&c->number, value) ? WAMALU_OK : WAMALU_FALSE;
}

static uint32_t register_of(void *context, wamalu_term term) {
    (void)context;
    return dereference(term)->home;
}

/* cents/1, the engine's only function: cents(250) is 0d2.50. */
static wamalu_status call(void *context, wamalu_evaluable evaluable, const wamalu_number *arguments,
                          size_t count, wamalu_number *result, wamalu_error *error) {
    (void)context, (void)evaluable, (void)count;
    if (arguments[0].form != WAMALU_INTEGER && arguments[0].form != WAMALU_BIG_INTEGER) {
        error->kind = WAMALU_ERROR_NOT_AN_INTEGER;
        error->culprit = WAMALU_CULPRIT_NUMBER;
        error->number = arguments[0];
        return WAMALU_ERROR;
    }
    *result = arguments[0];
    result->form = result->form == WAMALU_INTEGER ? WAMALU_DECIMAL : WAMALU_BIG_DECIMAL;
    result->scale = 2;
    return WAMALU_OK;
}

/* ---- Answers ---- */

static const char *text_of(engine *e, const wamalu_number *value) {
    const char *text;
    require(wamalu_format_number(e->unit, value, &text) == WAMALU_OK);
    return text;
}

static void print_error(engine *e) {
    const wamalu_error *error = wamalu_last_error(e->unit);
    const char *separator = "(", *name;
    size_t i, arity;
    printf("error(%s", error->functor);
    for (i = 0; i < error->detail_count; i++, separator = ",")
        printf("%s%s", separator, error->details[i]);
    if (error->culprit == WAMALU_CULPRIT_NUMBER)
        printf("%s%s", separator, text_of(e, &error->number));
    if (error->culprit == WAMALU_CULPRIT_FUNCTOR)
        printf("%s%s/%zu", separator, error->name, error->arity);
    if (error->detail_count || error->culprit != WAMALU_CULPRIT_NONE) printf(")");
    if (error->operation && !wamalu_functor_of(e->unit, error->operation, &name, &arity))
        printf(",%s/%zu)\n", name, arity);
    else
        printf(",_)\n");
}

/* ---- The four ways in ---- */

static void apply_one_operation(engine *e) {
    wamalu_number operands[2] = {{.form = WAMALU_INTEGER, .as.integer = 7},
                                 {.form = WAMALU_FLOAT, .as.float64 = -2.0}};
    wamalu_number result;
    if (wamalu_apply(e->unit, WAMALU_OP_MOD, operands, 2, &result) == WAMALU_OK)
        puts(text_of(e, &result)); /* -1.0 */
}

static void evaluate(engine *e, cell *term) {
    wamalu_number result;
    if (wamalu_evaluate(e->unit, e, (wamalu_term)term, &result) == WAMALU_OK)
        puts(text_of(e, &result));
    else
        print_error(e);
}

static void compile_and_run(engine *e) {
    /* Paid > 0, Change is Paid rem 2 */
    cell *paid = variable(e, 0), *change = variable(e, 1);
    wamalu_goal goals[2] = {
        {WAMALU_GREATER, (wamalu_term)paid, (wamalu_term)literal(e, "0")},
        {WAMALU_IS, (wamalu_term)change, (wamalu_term)compound(e, "rem", paid, literal(e, "2"))}};
    wamalu_term registers[2];
    wamalu_program *program;
    require(wamalu_compile(e->unit, e, goals, 2, &program) == WAMALU_OK);

    registers[0] = (wamalu_term)literal(e, "0d5.00");
    registers[1] = (wamalu_term)variable(e, 1);
    if (wamalu_run(e->unit, e, program, registers, 2) == WAMALU_OK)
        puts(text_of(e, &dereference(registers[1])->number)); /* 0d1.00 */
    wamalu_program_free(program);
}

static void run_inline(engine *e) {
    /* Digit is N rem 10 */
    cell *digit = variable(e, 1), *last = compound(e, "rem", variable(e, 0), literal(e, "10"));
    wamalu_goal goal = {WAMALU_IS, (wamalu_term)digit, (wamalu_term)last};
    int64_t registers[2] = {1987, 0}, x[2];
    wamalu_program *program;
    wamalu_plan plan;
    require(wamalu_compile(e->unit, e, &goal, 1, &program) == WAMALU_OK);
    require(wamalu_plan_of(program, WAMALU_INTEGER, &plan) == WAMALU_OK);

    for (int side = 0; side < 2; side++) {
        uint32_t home = plan.registers[side];
        x[side] = home == WAMALU_NO_REGISTER ? plan.constants[side].integer : registers[home];
    }
    if (wamalu_inline_integers(&plan, x[0], x[1], &registers[plan.output]) == WAMALU_OK)
        printf("%d\n", (int)registers[1]); /* 7 */
    wamalu_program_free(program);
}

static void call_on_numbers(void) {
    const char *text = "divisor(N, D) :- between(1, N, D), N mod D =:= 0.";
    wamalu_number arguments[2] = {{.form = WAMALU_INTEGER, .as.integer = 6}, {.form = WAMALU_UNBOUND}};
    wamalu_hand_over *hand_over;
    wamalu_procedure *divisor;
    wamalu_answers *answers = NULL;
    wamalu_status status;
    wamalu_unit *unit;
    require(wamalu_unit_new(NULL, &unit) == WAMALU_OK);
    require(wamalu_hand_over_new(NULL, &hand_over) == WAMALU_OK);
    require(wamalu_add_text(unit, hand_over, text, strlen(text)) == WAMALU_OK);
    require(wamalu_procedure_new(hand_over, "divisor", 2, &divisor) == WAMALU_OK);

    status = wamalu_offer_numbers(unit, divisor, arguments, 2, &answers);
    while (status == WAMALU_OK || status == WAMALU_MORE) {
        status = wamalu_take_numbers(unit, answers, arguments, 2, NULL);
        if (status == WAMALU_OK || status == WAMALU_MORE)
            printf("%d\n", (int)arguments[1].as.integer); /* 1, 2, 3, 6 */
    }
    if (status == WAMALU_DECLINED) puts("An engine would run its own clauses.");
    wamalu_answers_free(answers);
    wamalu_procedure_free(divisor);
    wamalu_hand_over_free(hand_over);
    wamalu_unit_free(unit);
}

static wamalu_definition define(void *context, const char *name, size_t arity,
                                wamalu_clauses *clauses) {
    engine *e = context;
    if (strcmp(name, "double") || arity != 2) return WAMALU_DEFINITION_KEPT;
    wamalu_show_clause(clauses, e, (wamalu_term)e->clause); /* and the next, while this is OK */
    return WAMALU_DEFINITION_CLAUSES;
}

static int are_plain(void *context, const wamalu_term *outputs, size_t count) {
    (void)context;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (dereference(outputs[i]) == dereference(outputs[j])) return 0;
    return 1;
}

static void call_on_terms(engine *e, const wamalu_procedure *procedure) {
    wamalu_term arguments[2] = {(wamalu_term)literal(e, "21"), (wamalu_term)variable(e, 0)};
    wamalu_answers *answers;
    if (wamalu_offer(e->unit, e, procedure, arguments, 2, &answers) != WAMALU_OK) return;
    if (wamalu_take_answer(e->unit, e, answers, arguments, 2) == WAMALU_OK)
        puts(text_of(e, &dereference(arguments[1])->number)); /* 42 */
    wamalu_answers_free(answers);
}

static void hand_over_a_predicate(engine *e) {
    /* double(X, Y) :- Y is X * 2. */
    cell *x = variable(e, 0), *y = variable(e, 1);
    cell *body = compound(e, "is", y, compound(e, "*", x, literal(e, "2")));
    wamalu_hand_over *hand_over;
    wamalu_procedure *procedure;
    e->clause = compound(e, ":-", compound(e, "double", x, y), body);
    require(wamalu_hand_over_new(NULL, &hand_over) == WAMALU_OK);
    require(wamalu_procedure_new(hand_over, "double", 2, &procedure) == WAMALU_OK);
    call_on_terms(e, procedure);
    wamalu_procedure_free(procedure);
    wamalu_hand_over_free(hand_over);
}

int main(void) {
    static engine the_engine;
    engine *e = &the_engine;
    wamalu_evaluable cents;
    wamalu_host host = {.size = sizeof host, .view = view, .argument = argument, .unify = unify,
                        .register_of = register_of, .call = call, .define = define,
                        .are_plain = are_plain};
    require(wamalu_unit_new(&host, &e->unit) == WAMALU_OK);
    require(wamalu_declare(e->unit, "cents", 1, &cents) == WAMALU_OK);

    apply_one_operation(e);
    evaluate(e, compound(e, "^", literal(e, "2"), literal(e, "100")));
    compile_and_run(e);
    run_inline(e);
    call_on_numbers();
    hand_over_a_predicate(e);
    evaluate(e, compound(e, "cents", literal(e, "250"), NULL));
    evaluate(e, compound(e, "cents", literal(e, "2.5"), NULL));
    evaluate(e, compound(e, "mod", literal(e, "1"), literal(e, "0")));
    evaluate(e, compound(e, "foo", NULL, NULL));

    return wamalu_unit_free(e->unit);
}
