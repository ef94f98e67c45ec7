/* The call from Prolog into a whole predicate, and backtracking into it. */
#include <fenv.h>
#include <math.h>
#include <stdlib.h>

#include "predicates/call.h"
#include "predicates/time_saved.h"
#include "session/signals.h"
#include "terms/numbers.h"

/* About as much work as compiling to native code takes. */
enum { RUNS_BEFORE_NATIVE_CODE = 20000 };

/* Nanoseconds. A longer crossing is taken to pay, since Prolog would need too long to repeat it. */
enum { LONG_CROSSING = 1000000 };

/* The stack limit bounds each call, and not the sum of those that are pending. So a thread keeps only
 * a few that have done enough work, counted in checks for interrupts, to hold many choice points. */
enum { CHECKS_OF_A_HEAVY_CALL = 4, MOST_HEAVY_CALLS = 8 };
static __thread int heavy_calls;

/* The arguments of enter/N, before those of the predicate. */
enum { BLOB, STAMP, MAX_STACK, MAX_BITS, DECLINED, OWN_ARGUMENTS };

/* A call, from its first answer to its last. */
typedef struct call {
    whole_predicate *whole;
    const wamalu_program *program;
    output_set outputs;
    wamalu_pending *pending;
    int64_t answers;
    int has_been_long, is_heavy, is_given_back;
} call;

/* ---- The host, which sees only numbers and variables. A handle is a term reference. ---- */

typedef struct crossing {
    big_buffer big;
    stopwatch watch;
} crossing;

static wamalu_shape view(void *context, wamalu_term term, wamalu_view *out) {
    int type = PL_term_type(term);
    if (type == PL_VARIABLE) return WAMALU_VIEW_UNBOUND;
    return view_prolog_number(&((crossing *)context)->big, term, type, &out->number);
}

/* A host must have this, though nothing here views as a term with arguments. */
static wamalu_term argument(void *context, wamalu_term term, size_t index) {
    (void)context, (void)index;
    return term;
}

static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    (void)context;
    return unify_prolog_number(*term, value) ? WAMALU_OK : WAMALU_ERROR;
}

static int check_interrupts(void *context) {
    tick(&((crossing *)context)->watch);
    return is_interrupted(context);
}

static const wamalu_host host = {.size = sizeof host, .view = view, .argument = argument,
                                 .unify = unify, .is_interrupted = check_interrupts};

/* ---- Each thread's unit. A signal handler that calls in finds it taken, and makes another. ---- */

static pthread_key_t idle_unit;

static void free_unit(void *unit) { wamalu_unit_free(unit); }

static wamalu_unit *take_unit(void) {
    wamalu_unit *unit = pthread_getspecific(idle_unit);
    if (unit)
        pthread_setspecific(idle_unit, NULL);
    else if ((unit = new_swi_unit(&host)))
        wamalu_set_backend(unit, WAMALU_BACKEND_NATIVE, RUNS_BEFORE_NATIVE_CODE);
    return unit;
}

/* After an error Prolog runs the call, and may need the memory that the unit's stack took. */
static void put_back(wamalu_unit *unit, wamalu_status status) {
    if (status < 0 || pthread_getspecific(idle_unit) || pthread_setspecific(idle_unit, unit))
        wamalu_unit_free(unit);
}

/* ---- Crossing ---- */

static predicate_t recheck, sample;
static __thread int is_sampling;

static int call_back(predicate_t predicate, term_t arguments) {
    return PL_call_predicate(NULL, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, predicate, arguments);
}

/* Has calls.pl time this call, as far as it has come. FALSE if that gave the predicate back. */
static int take_sample(const call *c, term_t own, int64_t weight) {
    term_t blob = PL_new_term_refs(4), list = blob + 1, steps = blob + 2, share = blob + 3;
    term_t fresh = PL_new_term_ref();
    int is_kept;
    if (!blob || !fresh || !PL_put_term(blob, own + BLOB) || !PL_put_nil(list) ||
        !PL_put_int64(steps, c->answers + 1) || !PL_put_int64(share, weight))
        return FALSE;
    for (size_t i = c->whole->arity; i-- > 0;)
        if (!PL_put_variable(fresh) ||
            !PL_cons_list(list, c->outputs >> i & 1 ? fresh : own + OWN_ARGUMENTS + i, list))
            return FALSE;
    is_sampling = TRUE;
    is_kept = call_back(sample, blob);
    is_sampling = FALSE;
    return is_kept;
}

static void keep_account(call *c, term_t own, const crossing *x) {
    int64_t length = elapsed(&x->watch), weight;
    if (c->answers == 0) ADD(c->whole->calls, 1);
    if (length > LONG_CROSSING) {
        ADD(c->whole->balance, length);
        c->has_been_long = TRUE;
    }
    if (!c->has_been_long && (weight = count_crossing(c->whole)))
        c->is_given_back = !take_sample(c, own, weight);
}

/* Gets the call's first answer, or its next. */
static wamalu_status cross(call *c, term_t own) {
    wamalu_term handles[MAX_ARITY];
    size_t arity = c->whole->arity;
    wamalu_unit *unit = take_unit();
    crossing x = {0};
    wamalu_status status;
    if (!unit) return WAMALU_ERROR;
    for (size_t i = 0; i < arity; i++) handles[i] = own + OWN_ARGUMENTS + i;
    status = c->pending ? wamalu_next_answer(unit, &x, handles, arity, &c->pending)
                        : wamalu_first_answer(unit, &x, c->program, handles, arity, &c->pending);
    put_back(unit, status);
    clear_big_buffer(&x.big);
    c->is_heavy |= x.watch.ticks >= CHECKS_OF_A_HEAVY_CALL;
    if ((status == WAMALU_OK || status == WAMALU_FALSE) && !is_sampling) keep_account(c, own, &x);
    return PL_exception(0) ? WAMALU_ERROR : status;
}

/* ---- Starting a call ---- */

/* A constraint could stop Prolog half way, and the unit would not see that two outputs are one. */
static int is_plain_output(term_t first, size_t index, output_set earlier) {
    for (size_t i = 0; i < index; i++)
        if (earlier >> i & 1 && PL_compare(first + i, first + index) == 0) return FALSE;
    return !PL_is_attvar(first + index);
}

/* Versions of SWI-Prolog disagree on infinities and NaNs. */
static int is_finite(term_t term) {
    double value;
    return PL_get_float(term, &value) && isfinite(value);
}

static int get_mode(term_t first, size_t arity, output_set *outputs) {
    for (size_t i = 0; i < arity; i++) {
        switch (PL_term_type(first + i)) {
        case PL_INTEGER:
        case PL_RATIONAL: break;
        case PL_FLOAT:
            if (!is_finite(first + i)) return FALSE;
            break;
        case PL_VARIABLE:
            if (!is_plain_output(first, i, *outputs)) return FALSE;
            *outputs |= (output_set)1 << i;
            break;
        default: return FALSE;
        }
    }
    return TRUE;
}

/* Finds the call's code, or else gives the reason to decline it. */
static const char *start(call *c, term_t own) {
    const variant *v;
    int64_t stamp;
    if (!PL_get_int64_ex(own + STAMP, &stamp)) return "error";
    if (stamp != READ(c->whole->stamp)) {
        if (!call_back(recheck, own + BLOB)) return "changed";
        WRITE(c->whole->stamp, stamp);
    }
    if (!get_mode(own + OWN_ARGUMENTS, c->whole->arity, &c->outputs)) return "arguments";
    if (!is_asked_for(c->whole, c->outputs)) return "unnamed_mode";
    if (!(v = variant_for(c->whole, c->outputs, own + MAX_STACK, own + MAX_BITS))) return "error";
    c->program = v->program;
    return c->program ? NULL : "refused_mode";
}

static foreign_t decline(const call *c, term_t own, const char *reason) {
    wamalu_pending_free(c->pending);
    exit_thread_if_asked();
    return !PL_exception(0) &&
           PL_unify_term(own + DECLINED, PL_FUNCTOR_CHARS, "declined", 3, PL_CHARS, reason, PL_INT64,
                         (int64_t)c->outputs, PL_INT64, c->answers);
}

static foreign_t answer(call *c, term_t own) {
    wamalu_status status;
    call *kept;
    if (c->is_given_back) return decline(c, own, "further_answers");
    /* The flag float_rounding sets the processor's mode. */
    if (fegetround() != FE_TONEAREST) return decline(c, own, "flags");
    status = cross(c, own);
    if (status != WAMALU_OK && status != WAMALU_FALSE) return decline(c, own, "error");
    if (!c->pending) return status == WAMALU_OK;
    if (!(kept = malloc(sizeof *kept))) {
        PL_resource_error("memory");
        return decline(c, own, "error");
    }
    if (c->is_heavy && heavy_calls >= MOST_HEAVY_CALLS) {
        wamalu_pending_free(c->pending);
        *c = (call){.outputs = c->outputs, .answers = c->answers, .is_given_back = TRUE};
    }
    heavy_calls += c->is_heavy;
    c->answers++;
    *kept = *c;
    PL_retry_address(kept);
}

/* enter(+Blob, +Stamp, +MaxStack, +MaxBits, -Declined, ?Argument...) gives the predicate's answers.
 * If it cannot give the next, it ends by binding Declined to declined(Reason, Outputs, AnswersSoFar)
 * and nothing more. That goes for an error too: the clauses are pure, so Prolog can run them again
 * and raise its own. */
static foreign_t enter(term_t own, int count, control_t control) {
    int phase = PL_foreign_control(control);
    const char *obstacle;
    call c = {0};
    if (phase == PL_FIRST_CALL) {
        if (!(c.whole = get_whole_predicate(own + BLOB))) return FALSE;
        if ((size_t)count != OWN_ARGUMENTS + c.whole->arity) return FALSE;
        if ((obstacle = start(&c, own))) return decline(&c, own, obstacle);
    } else {
        call *kept = PL_foreign_context_address(control);
        c = *kept;
        free(kept);
        heavy_calls -= c.is_heavy;
    }
    if (phase != PL_PRUNED) return answer(&c, own);
    wamalu_pending_free(c.pending);
    return TRUE;
}

int install_entry(void) {
    recheck = PL_predicate("recheck", 1, "wamalu_calls");
    sample = PL_predicate("sample", 4, "wamalu_calls");
    for (int arity = 0; arity <= MAX_ARITY; arity++)
        PL_register_foreign_in_module(PRIVATE_MODULE, "enter", OWN_ARGUMENTS + arity, enter,
                                      PL_FA_VARARGS | PL_FA_NONDETERMINISTIC);
    return pthread_key_create(&idle_unit, free_unit) == 0;
}
