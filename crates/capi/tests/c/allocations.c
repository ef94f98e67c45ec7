/* Small numbers cross the border without allocation. The linker's --wrap sends the static
 * library's requests for memory through here. */
#include "terms.h"

static long allocations;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size) { return allocations++, __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) { return allocations++, __real_calloc(count, size); }
void *__wrap_realloc(void *old, size_t size) { return allocations++, __real_realloc(old, size); }

static wamalu_status identity(void *context, wamalu_evaluable evaluable,
                              const wamalu_number *arguments, size_t count, wamalu_number *result,
                              wamalu_error *error) {
    (void)context, (void)evaluable, (void)count, (void)error;
    *result = arguments[0];
    return WAMALU_OK;
}

/* The allocations of a second round of every way in. The first may specialise the programs. */
static long allocations_for(wamalu_unit *unit, const char *text) {
    wamalu_term input = literal(text), output = variable(1), registers[] = {input, output};
    wamalu_term called = operation(WAMALU_FIRST_DECLARED, input, 0);
    wamalu_goal open = {WAMALU_IS, output, operation(WAMALU_OP_MUL, variable(0), integer(3))};
    wamalu_goal closed = {WAMALU_IS, output, operation(WAMALU_OP_MUL, input, integer(3))};
    wamalu_number operands[] = {NODE(input)->view.number, NODE(input)->view.number}, result;
    wamalu_program *goals, *expression;
    long counted = 0;
    OK(wamalu_compile(unit, NULL, &open, 1, &goals));
    OK(wamalu_compile_expression(unit, NULL, open.right, &expression));
    for (int round = 0; round < 2; round++) {
        allocations = 0;
        OK(wamalu_apply(unit, WAMALU_OP_ADD, operands, 2, &result));
        OK(wamalu_compare(unit, WAMALU_EQUAL, &operands[0], &operands[1]));
        OK(wamalu_evaluate(unit, NULL, called, &result));
        OK(wamalu_run_expression(unit, NULL, expression, registers, 2, &result));
        OK(wamalu_solve(unit, NULL, &closed, 1));
        NODE(output)->shape = WAMALU_VIEW_UNBOUND;
        OK(wamalu_run(unit, NULL, goals, registers, 2));
        NODE(output)->shape = WAMALU_VIEW_UNBOUND;
        counted = allocations;
    }
    wamalu_program_free(goals);
    wamalu_program_free(expression);
    return counted;
}

/* The allocations of a second call of between(1, High, X), and of all its answers. */
static long allocations_to_count_to(wamalu_unit *unit, int64_t high) {
    const wamalu_mode modes[] = {WAMALU_MODE_IN, WAMALU_MODE_IN, WAMALU_MODE_OUT};
    wamalu_term arguments[] = {integer(1), integer(high), variable(0)};
    wamalu_database *database;
    wamalu_program *between;
    wamalu_pending *pending;
    long counted = 0;
    OK(wamalu_database_new_with_library(&database));
    OK(wamalu_compile_generator(unit, database, "between", modes, 3, &between));
    for (int round = 0; round < 2; round++) {
        allocations = 0;
        OK(wamalu_first_answer(unit, NULL, between, arguments, 3, &pending));
        while (NODE(arguments[2])->shape = WAMALU_VIEW_UNBOUND, pending)
            OK(wamalu_next_answer(unit, NULL, arguments, 3, &pending));
        counted = allocations;
    }
    wamalu_program_free(between);
    wamalu_database_free(database);
    return counted;
}

int main(void) {
    const char *small[] = {"42", "1.5", "0f1.5", "0d1.50"};
    wamalu_host host = plain_host;
    wamalu_unit *unit;
    wamalu_evaluable code;
    host.call = identity;
    unit = new_unit(&host);
    CHECK(allocations > 0); /* the library's requests are seen */
    OK(wamalu_declare(unit, "identity", 1, &code));
    for (size_t i = 0; i < COUNT(small); i++) CHECK(allocations_for(unit, small[i]) == 0);
    CHECK(allocations_for(unit, "123456789012345678901234567890") > 0);
    CHECK(allocations_to_count_to(unit, 1) == 0);
    CHECK(allocations_to_count_to(unit, 1000) == allocations_to_count_to(unit, 10));
    free_terms();
    printf("%ld checks\n", checks);
    return wamalu_unit_free(unit);
}
