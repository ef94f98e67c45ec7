/* What a C host pays to enter the unit: goals of one operator by hand, by the header's inline entries
 * and by wamalu_run, and a short predicate by wamalu_call. From the root of a clone:
 *
 *   cargo build --release -p wamalu-capi
 *   cc -O2 -I crates/capi/include benches/c/entries.c target/release/libwamalu_capi.a \
 *       -lpthread -ldl -lm -o target/entries && target/entries
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <wamalu.h>

enum { STEPS = 1000000, TURNS = 5 };

typedef struct cell {
    enum { VARIABLE, INTEGER, COMPOUND } tag;
    int64_t integer; /* or a variable's register */
    const char *name;
    wamalu_evaluable evaluable;
    struct cell *arguments[2];
} cell;

static wamalu_unit *unit;

static void require(int condition) {
    if (!condition) abort();
}

static wamalu_shape view(void *context, wamalu_term term, wamalu_view *out) {
    const cell *c = (cell *)term;
    (void)context;
    if (c->tag == VARIABLE) return WAMALU_VIEW_UNBOUND;
    if (c->tag == INTEGER) {
        out->number.form = WAMALU_INTEGER;
        out->number.as.integer = c->integer;
        return WAMALU_VIEW_NUMBER;
    }
    *out = (wamalu_view){
        .evaluable = c->evaluable, .name = c->name, .name_length = strlen(c->name), .arity = 2};
    return c->evaluable ? WAMALU_VIEW_EVALUABLE : WAMALU_VIEW_UNKNOWN;
}

static wamalu_term argument(void *context, wamalu_term term, size_t index) {
    (void)context;
    return (wamalu_term)((cell *)term)->arguments[index];
}

/* Every output here is a fresh variable, and every value a small integer. */
static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    (void)context;
    ((cell *)*term)->tag = INTEGER;
    ((cell *)*term)->integer = value->as.integer;
    return WAMALU_OK;
}

static uint32_t register_of(void *context, wamalu_term term) {
    (void)context;
    return (uint32_t)((cell *)term)->integer;
}

static cell *keep(cell value) {
    static cell heap[64], *top = heap;
    require(top < heap + sizeof heap / sizeof *heap);
    *top = value;
    return top++;
}

static cell *variable(int home) { return keep((cell){.tag = VARIABLE, .integer = home}); }
static cell *integer(int64_t value) { return keep((cell){.tag = INTEGER, .integer = value}); }

static cell *pair(const char *name, cell *left, cell *right) {
    cell *c = keep((cell){.tag = COMPOUND, .name = name, .arguments = {left, right}});
    wamalu_find_evaluable(unit, name, 2, &c->evaluable);
    return c;
}

/* ---- One step, on the registers S and I and an output, as an engine's instruction takes it ---- */

typedef struct instruction {
    wamalu_program *program;
    wamalu_plan plan;
    const cell *operands[2]; /* a register or a constant */
} instruction;

typedef wamalu_status step(const instruction *);

static cell s, i, output;
static wamalu_term registers[] = {(wamalu_term)&s, (wamalu_term)&i, (wamalu_term)&output};

static wamalu_status by_run(const instruction *it) {
    return wamalu_run(unit, NULL, it->program, registers, 3);
}

static wamalu_status by_call(const instruction *it) {
    return wamalu_call(unit, NULL, it->program, registers + 1, 2);
}

/* Each checks its operands' tags, and leaves what it cannot answer to the library. */
#define STEP(name, status_of_x_and_y)                                                         \
    static wamalu_status name(const instruction *it) {                                        \
        int64_t x = it->operands[0]->integer, y = it->operands[1]->integer;                   \
        if (it->operands[0]->tag != INTEGER || it->operands[1]->tag != INTEGER)               \
            return by_run(it);                                                                \
        wamalu_status status = status_of_x_and_y;                                             \
        return status == WAMALU_UNFIT ? by_run(it) : status;                                  \
    }

STEP(by_plan, wamalu_inline_integers(&it->plan, x, y, &output.integer))
STEP(add, __builtin_add_overflow(x, y, &output.integer) ? WAMALU_UNFIT : WAMALU_OK)
STEP(subtract, __builtin_sub_overflow(x, y, &output.integer) ? WAMALU_UNFIT : WAMALU_OK)
STEP(rem, y <= 0 ? WAMALU_UNFIT : (output.integer = x % y, WAMALU_OK))
STEP(max, (output.integer = x > y ? x : y, WAMALU_OK))
STEP(greater, x > y ? WAMALU_OK : WAMALU_FALSE)

/* The best nanoseconds for a step. The pointer is volatile, as an engine's dispatch is opaque. */
static double time_of(step *volatile take, const instruction *it, int64_t *checksum) {
    double best = 1e9;
    for (int turn = 0; turn < TURNS; turn++) {
        clock_t start = clock();
        int64_t sum = 0;
        s = i = (cell){.tag = INTEGER};
        for (int64_t n = STEPS; n > 0; n--) {
            i.integer = n, output.tag = VARIABLE, output.integer = 0;
            require(take(it) == WAMALU_OK);
            sum += s.integer = output.integer;
        }
        double elapsed = (double)(clock() - start) * 1e9 / CLOCKS_PER_SEC / STEPS;
        best = elapsed < best ? elapsed : best;
        *checksum = sum;
    }
    return best;
}

static void time_goal(const char *text, cell *term, step *by_hand) {
    wamalu_goal goal = {WAMALU_IS, (wamalu_term)variable(2), (wamalu_term)term};
    instruction planned, plain;
    int64_t sums[3];
    if (!term->evaluable)
        goal = (wamalu_goal){WAMALU_GREATER, argument(NULL, goal.right, 0),
                             argument(NULL, goal.right, 1)};
    require(wamalu_compile(unit, NULL, &goal, 1, &planned.program) == WAMALU_OK);
    require(wamalu_plan_of(planned.program, WAMALU_INTEGER, &planned.plan) == WAMALU_OK);
    plain = planned;
    for (int side = 0; side < 2; side++) {
        uint32_t home = planned.plan.registers[side];
        const cell *operand = term->arguments[side];
        planned.operands[side] = home == WAMALU_NO_REGISTER
                                     ? integer(planned.plan.constants[side].integer)
                                     : (cell *)registers[home];
        plain.operands[side] = operand->tag == INTEGER ? operand : (cell *)registers[operand->integer];
    }
    printf("| `%s` | %.1f", text, time_of(by_hand, &plain, &sums[0]));
    printf(" | %.1f", time_of(by_plan, &planned, &sums[1]));
    printf(" | %.1f |\n", time_of(by_run, &planned, &sums[2]));
    require(sums[0] == sums[1] && sums[1] == sums[2]);
    wamalu_program_free(planned.program);
}

static void time_predicate(void) {
    /* next(X, Z) :- X > 0, Y is X * 3, Z is Y + 1. */
    cell *x = variable(0), *y = variable(1), *z = variable(2);
    cell *sums = pair(",", pair("is", y, pair("*", x, integer(3))),
                      pair("is", z, pair("+", y, integer(1))));
    cell *clause = pair(":-", pair("next", x, z), pair(",", pair(">", x, integer(0)), sums));
    wamalu_mode modes[] = {WAMALU_MODE_IN, WAMALU_MODE_OUT};
    wamalu_database *database;
    instruction call;
    int64_t sum;
    require(wamalu_database_new(&database) == WAMALU_OK);
    require(wamalu_add_clause(unit, NULL, database, (wamalu_term)clause) == WAMALU_OK);
    require(wamalu_compile_predicate(unit, database, "next", modes, 2, &call.program) == WAMALU_OK);
    printf("\nA predicate of three goals, by `wamalu_call`: %.1f\n", time_of(by_call, &call, &sum));
    require(sum == INT64_C(3) * STEPS * (STEPS + 1) / 2 + STEPS);
    wamalu_program_free(call.program);
    wamalu_database_free(database);
}

int main(void) {
    wamalu_host host = {.size = sizeof host, .view = view, .argument = argument, .unify = unify,
                        .register_of = register_of};
    require(wamalu_unit_new(&host, &unit) == WAMALU_OK);
    puts("Nanoseconds for one step:\n\n| goal | by hand | inline entry | `wamalu_run` |");
    puts("| --- | ---: | ---: | ---: |");
    time_goal("S + 1", pair("+", variable(0), integer(1)), add);
    time_goal("S - I", pair("-", variable(0), variable(1)), subtract);
    time_goal("I > 0", pair(">", variable(1), integer(0)), greater);
    time_goal("I rem 10", pair("rem", variable(1), integer(10)), rem);
    time_goal("max(S, I)", pair("max", variable(0), variable(1)), max);
    time_predicate();
    return wamalu_unit_free(unit);
}
