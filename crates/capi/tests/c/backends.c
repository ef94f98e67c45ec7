/* Native code where the library has it, and the same answers where it has not. */
#include <stdio.h>

#include "terms.h"

int main(void) {
    wamalu_unit *unit = new_unit(&plain_host);
    wamalu_term x[] = {integer(-5)};
    wamalu_program *program;
    wamalu_backend backend;
    wamalu_number result;
    OK(wamalu_compile_expression(unit, NULL, operation(WAMALU_OP_FDIV, variable(0), integer(2)),
                                 &program));

    CHECK(wamalu_set_backend(unit, WAMALU_BACKEND_NATIVE, 2) == (HAS_JIT ? WAMALU_OK : WAMALU_FALSE));
    OK(wamalu_get_backend(unit, &backend));
    CHECK(backend == (HAS_JIT ? WAMALU_BACKEND_NATIVE : WAMALU_BACKEND_INTERPRETER));
    for (int run = 0; run < 4; run++) {
        OK(wamalu_run_expression(unit, NULL, program, x, 1, &result));
        SAME(text_of(&result), "-3");
        CHECK(wamalu_has_native_code(program) == (HAS_JIT && run >= 2 ? WAMALU_OK : WAMALU_FALSE));
    }

    OK(wamalu_set_backend(unit, WAMALU_BACKEND_INTERPRETER, 0));
    OK(wamalu_get_backend(unit, &backend));
    CHECK(backend == WAMALU_BACKEND_INTERPRETER);
    OK(wamalu_unit_free(unit));
    wamalu_program_free(program);
    free_terms();
    printf("%ld checks\n", checks);
    return 0;
}
