/* The way of a call from a wrapper into the unit, and backtracking into it. See calls.pl. */
#include <string.h>

#include "predicates/call.h"
#include "predicates/choices.h"
#include "predicates/handle.h"
#include "session/signals.h"
#include "session/units.h"

/* Nanoseconds that it takes to have Prolog run a call that was offered. */
enum { DECLINING_TIME = 1200 };

static atom_t copy, unit, dividing, unsure, wary, flags, unnamed_mode, unsurveyed;

/* Goes up after anything that may change a static predicate. */
static int64_t epoch = 1;

static foreign_t next_epoch(void) { return __atomic_add_fetch(&epoch, 1, __ATOMIC_ACQ_REL) != 0; }

static foreign_t current_epoch(term_t term) { return PL_unify_int64(term, READ(epoch)); }

static int is_wanted(const handle *h) {
    return READ(h->mode_count) && wamalu_wants_offer(h->procedure) == WAMALU_OK;
}

static foreign_t wants_offer(term_t blob) {
    handle *h = get_handle(blob);
    return h && is_wanted(h);
}

static foreign_t route(term_t blob, term_t result) {
    handle *h = get_handle(blob);
    if (!h) return FALSE;
    if (READ(wariness)) return PL_unify_atom(result, wary);
    if (!is_wanted(h)) return PL_unify_atom(result, READ(h->copy_epoch) == READ(epoch) ? copy : unsure);
    if (!READ(h->unit_stamp) || READ(h->spans_modules)) return PL_unify_atom(result, unsure);
    return PL_unify_atom(result, READ(h->divides) ? dividing : unit);
}

/* Code is kept for each pair of limits, so they are rounded down to powers of two. */
static int set_limit(wamalu_unit *unit, wamalu_limit limit, term_t term, uint64_t most) {
    int64_t value;
    uint64_t rounded;
    if (!PL_get_int64_ex(term, &value)) return FALSE;
    rounded = UINT64_C(1) << (63 - __builtin_clzll((uint64_t)value | 1));
    wamalu_set_limit(unit, limit, rounded < most ? rounded : most);
    return TRUE;
}

static int set_limits(wamalu_unit *unit, term_t max_stack, term_t max_bits) {
    return set_limit(unit, WAMALU_MAX_STACK, max_stack, UINT64_MAX) &&
           set_limit(unit, WAMALU_MAX_BITS, max_bits, UINT64_C(1) << 31);
}

/* compile(+Handle, +Outputs, +MaxStack, +MaxBits) fails if the unit does not take that mode. */
static foreign_t compile(term_t blob, term_t mode, term_t max_stack, term_t max_bits) {
    handle *h = get_handle(blob);
    wamalu_mode modes[MAX_ARITY];
    int64_t outputs;
    session s;
    if (!h || !PL_get_int64_ex(mode, &outputs) || !begin(&s, FOR_CALLS)) return FALSE;
    for (size_t i = 0; i < h->arity; i++)
        modes[i] = outputs >> i & 1 ? WAMALU_MODE_OUT : WAMALU_MODE_IN;
    if (!set_limits(s.unit, max_stack, max_bits)) return finish(&s, WAMALU_FALSE);
    return finish(&s, wamalu_compile_procedure(s.unit, &s, h->procedure, modes, h->arity));
}

/* ---- enter(+Handle, +Head, +Stamp, +Flags, +MaxStack, +MaxBits, -Declined) ---- */

enum { HANDLE, HEAD, STAMP, FLAGS, MAX_STACK, MAX_BITS, DECLINED };

/* Which predicates the thread's flags are known to suit. */
enum { SUIT_NONE, SUIT_UNLESS_DIVIDING, SUIT_ALL };

typedef struct call {
    handle *h;
    wamalu_term arguments[MAX_ARITY];
    wamalu_answers *answers;
    atom_t obstacle; /* why it is declined, if the pack decides that */
    session s;
} call;

static int get_arguments(call *c, term_t head) {
    term_t first = c->h->arity ? PL_new_term_refs((int)c->h->arity) : 0;
    for (size_t i = 0; i < c->h->arity; i++) {
        if (!first || !PL_get_arg_sz(i + 1, head, first + i)) return FALSE;
        c->arguments[i] = handle_of(first + i);
    }
    return TRUE;
}

static int is_asked_for(const call *c) {
    int64_t count = READ(c->h->mode_count), outputs = 0;
    if (count == ANY_MODE) return TRUE;
    for (size_t i = 0; i < c->h->arity; i++)
        if (PL_is_variable(term_of(&c->s, c->arguments[i]))) outputs |= INT64_C(1) << i;
    while (count-- > 0)
        if (READ(c->h->modes[count]) == outputs) return TRUE;
    return FALSE;
}

static wamalu_status turn_down(call *c, atom_t obstacle) {
    c->obstacle = obstacle;
    return WAMALU_DECLINED;
}

static void set_cold(handle *h, int is_cold) {
    if (is_cold == READ(h->is_cold)) return;
    WRITE(h->is_cold, is_cold);
    WRITE(h->copy_epoch, 0);
}

static wamalu_status offer(call *c, term_t own) {
    const wamalu_report *report;
    wamalu_status status;
    handle *h = c->h;
    int64_t stamp;
    int suits;
    if (!PL_get_int64_ex(own + STAMP, &stamp) || !PL_get_integer_ex(own + FLAGS, &suits) ||
        !set_limits(c->s.unit, own + MAX_STACK, own + MAX_BITS))
        return WAMALU_FALSE;
    if (stamp && stamp != READ(h->unit_stamp)) return turn_down(c, unsure);
    /* The flag float_rounding sets the processor's mode. */
    if (suits == SUIT_NONE || c->s.rounding != FE_TONEAREST) return turn_down(c, flags);
    if (!is_asked_for(c)) return turn_down(c, unnamed_mode);

    status = wamalu_offer(c->s.unit, &c->s, h->procedure, c->arguments, h->arity, &c->answers);
    if (status == WAMALU_DECLINED && !is_wanted(h) &&
        wamalu_report_on(c->s.unit, h->procedure, &report) == WAMALU_OK)
        set_cold(h, report->cause == WAMALU_CAUSE_COLD);
    if (status != WAMALU_OK) return status;
    set_cold(h, FALSE);

    /* Only now is it worth learning what the predicate reaches. */
    if (!READ(h->is_surveyed)) return turn_down(c, unsurveyed);
    return suits != SUIT_ALL && READ(h->divides) ? turn_down(c, flags) : WAMALU_OK;
}

/* Two threads may lose a count between them, which is cheaper than to add atomically. */
static void count(int64_t *counter) { WRITE(*counter, READ(*counter) + 1); }

static int decline(const call *c, wamalu_cause cause, uint64_t given, term_t result) {
    if (c->obstacle == unsure || c->obstacle == unsurveyed) return PL_unify_atom(result, c->obstacle);
    count(&c->h->declined);
    WRITE(c->h->reason, (int64_t)c->obstacle);
    wamalu_note_loss(c->h->procedure, DECLINING_TIME);
    /* A rerun would leave more frames on a stack that is full of choice points already. */
    if (cause == WAMALU_CAUSE_TOO_MANY_PENDING && !given) return PL_unify_atom(result, copy);
    return PL_unify_uint64(result, given);
}

/* Gives the predicate's answers. If it cannot give the next, it ends by binding Declined to the
 * number that it has given, or to `unsure`, `unsurveyed` or `copy`, and nothing more. Stamp is that
 * of the predicate's module, or 0 if the caller has just caught up. */
static foreign_t enter(term_t own, int arity, control_t control) {
    int phase = PL_foreign_control(control), has_answer;
    choice *kept = phase == PL_FIRST_CALL ? NULL : PL_foreign_context_address(control);
    wamalu_status status = WAMALU_OK;
    wamalu_cause cause = 0;
    uint64_t given = 0;
    call c;
    (void)arity;
    c.obstacle = 0;
    c.answers = kept ? kept->answers : NULL;
    if (phase == PL_PRUNED || !(c.h = get_handle(own + HANDLE)) || !get_arguments(&c, own + HEAD) ||
        !begin(&c.s, FOR_CALLS)) {
        if (kept) free_choice(kept);
        return phase == PL_PRUNED;
    }
    if (phase == PL_FIRST_CALL) status = offer(&c, own);
    if (status == WAMALU_OK) {
        status = wamalu_take_answer(c.s.unit, &c.s, c.answers, c.arguments, c.h->arity);
        if (status == WAMALU_DECLINED) wamalu_why_declined(c.answers, &cause, &given);
        else if (phase == PL_FIRST_CALL) count(&c.h->calls);
    }
    /* After an error Prolog runs the call, and may need the memory that the unit's stack took. */
    c.s.is_spent = cause == WAMALU_CAUSE_ERROR &&
                   !strcmp(wamalu_last_error(c.s.unit)->functor, "resource_error");
    if (status == WAMALU_MORE && !kept) kept = new_choice(c.answers);
    if (is_stopping()) status = WAMALU_FALSE;
    if (status != WAMALU_MORE && kept) free_choice(kept);
    else if (status != WAMALU_MORE) wamalu_answers_free(c.answers);
    has_answer = finish(&c.s, status);
    if (status == WAMALU_MORE) PL_retry_address(kept);
    return status == WAMALU_DECLINED ? decline(&c, cause, given, own + DECLINED) : has_answer;
}

void install_calls(void) {
    copy = PL_new_atom("copy");
    unit = PL_new_atom("unit");
    dividing = PL_new_atom("dividing");
    unsure = PL_new_atom("unsure");
    wary = PL_new_atom("wary");
    flags = PL_new_atom("flags");
    unnamed_mode = PL_new_atom("unnamed_mode");
    unsurveyed = PL_new_atom("unsurveyed");
    install_choices();
    REGISTER(wants_offer, 1);
    REGISTER(next_epoch, 0);
    REGISTER(current_epoch, 1);
    REGISTER(route, 2);
    REGISTER(compile, 4);
    PL_register_foreign_in_module(PRIVATE_MODULE, "enter", DECLINED + 1, enter,
                                  PL_FA_VARARGS | PL_FA_NONDETERMINISTIC);
}
