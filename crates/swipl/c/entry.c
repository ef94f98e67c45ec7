/* The call from Prolog into a whole predicate. It is short work often, so it has a host of its own
 * that sees only numbers and variables. */
#include <fenv.h>
#include <pthread.h>

#include "entry.h"
#include "numbers.h"
#include "whole.h"

/* About as much work as compiling to native code takes. */
enum { RUNS_BEFORE_NATIVE_CODE = 20000 };

/* A handle is an argument's index. */
typedef struct call {
    term_t first;
    int types[MAX_ARITY];
    int64_t integers[MAX_ARITY];
    big_buffer big;
} call;

/* No PL_term_type: an integer that is in `integers`. */
enum { SMALL_INTEGER = -1 };

static wamalu_shape view(void *context, wamalu_term index, wamalu_view *out) {
    call *c = context;
    if (c->types[index] == PL_VARIABLE) return WAMALU_VIEW_UNBOUND;
    if (c->types[index] != SMALL_INTEGER)
        return view_prolog_number(&c->big, c->first + index, c->types[index], &out->number);
    out->number.form = WAMALU_INTEGER;
    out->number.as.integer = c->integers[index];
    return WAMALU_VIEW_NUMBER;
}

/* A host must have this, though nothing here views as a term with arguments. */
static wamalu_term argument(void *context, wamalu_term term, size_t index) {
    (void)context, (void)index;
    return term;
}

static wamalu_status unify(void *context, wamalu_term *index, const wamalu_number *value) {
    return unify_prolog_number(((call *)context)->first + *index, value) ? WAMALU_OK : WAMALU_ERROR;
}

static int is_interrupted(void *context) {
    (void)context;
    return PL_exception(0) || PL_handle_signals() < 0;
}

static const wamalu_host host = {.size = sizeof host, .view = view, .argument = argument,
                                 .unify = unify, .is_interrupted = is_interrupted};

/* Holds each thread's unit, from its first call until it exits. */
static pthread_key_t key;

static void free_unit(void *unit) { wamalu_unit_free(unit); }

static wamalu_unit *new_unit(void) {
    wamalu_unit *unit = new_swi_unit(&host);
    if (unit) wamalu_set_backend(unit, WAMALU_BACKEND_NATIVE, RUNS_BEFORE_NATIVE_CODE);
    return unit;
}

static wamalu_status run(call *c, const wamalu_program *program, size_t arity) {
    wamalu_unit *unit = pthread_getspecific(key);
    wamalu_term handles[MAX_ARITY];
    wamalu_status status;
    if (!unit && (!(unit = new_unit()) || pthread_setspecific(key, unit))) {
        wamalu_unit_free(unit);
        return WAMALU_ERROR;
    }
    for (size_t i = 0; i < arity; i++) handles[i] = i;
    c->big.is_ready = FALSE;
    status = wamalu_call(unit, c, program, handles, arity);
    /* A signal handler has called in, while this thread's unit is in the middle of a run. */
    if (status == WAMALU_BUSY && (unit = new_unit())) {
        status = wamalu_call(unit, c, program, handles, arity);
        wamalu_unit_free(unit);
    } else if (status == WAMALU_BROKEN ||
               (status == WAMALU_ERROR && wamalu_last_error(unit)->kind == WAMALU_ERROR_STACK)) {
        pthread_setspecific(key, NULL);
        wamalu_unit_free(unit);
    }
    clear_big_buffer(&c->big);
    return status;
}

/* A constraint could stop Prolog half way, and the unit would not see that two outputs are one. */
static int is_plain_output(const call *c, size_t index) {
    if (PL_is_attvar(c->first + index)) return FALSE;
    for (size_t i = 0; i < index; i++)
        if (c->types[i] == PL_VARIABLE && PL_compare(c->first + i, c->first + index) == 0)
            return FALSE;
    return TRUE;
}

/* The code for the mode that the arguments are in, or NULL. */
static const wamalu_program *program_for(call *c, const whole_predicate *whole, size_t arity) {
    output_set outputs = 0;
    for (size_t i = 0; i < arity; i++) {
        switch (c->types[i] = PL_term_type(c->first + i)) {
        case PL_INTEGER:
            if (PL_get_int64(c->first + i, &c->integers[i])) c->types[i] = SMALL_INTEGER;
            break;
        case PL_FLOAT:
        case PL_RATIONAL: break;
        case PL_VARIABLE:
            if (!is_plain_output(c, i)) return NULL;
            outputs |= (output_set)1 << i;
            break;
        default: return NULL;
        }
    }
    for (size_t i = 0; i < whole->mode_count; i++)
        if (whole->modes[i].outputs == outputs) return whole->modes[i].program;
    return NULL;
}

/* enter(+Blob, -Declined, ?Argument...) answers as the predicate does, or else binds Declined and
 * nothing more. It declines after an error too: the clauses are pure, so Prolog can run them again
 * and raise its own. */
static foreign_t enter(term_t blob, int count, control_t control) {
    const whole_predicate *whole = get_whole_predicate(blob);
    const wamalu_program *program;
    size_t arity = (size_t)count - 2;
    wamalu_status status = WAMALU_UNFIT;
    call c;
    (void)control;
    if (!whole) return FALSE;
    c.first = blob + 2;
    /* The flag float_rounding sets the processor's mode. */
    if ((program = program_for(&c, whole, arity)) && fegetround() == FE_TONEAREST)
        status = run(&c, program, arity);
    if (status == WAMALU_OK || status == WAMALU_FALSE) return status == WAMALU_OK;
    return !PL_exception(0) && PL_unify_bool(blob + 1, TRUE);
}

int install_entry(void) {
    for (int arity = 0; arity <= MAX_ARITY; arity++)
        PL_register_foreign_in_module(PRIVATE_MODULE, "enter", arity + 2, enter, PL_FA_VARARGS);
    return pthread_key_create(&key, free_unit) == 0;
}
