/* The hand-over: offer it your calls, and it runs those that pay. A part of wamalu.h. */
#ifndef WAMALU_HAND_OVER_H
#define WAMALU_HAND_OVER_H

#include "../wamalu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* All that the unit knows of one program's predicates. Threads may share it and its procedures, and
 * callbacks may use them. Their units may differ in flags and limits, but must name the same
 * evaluables, and have a `define` all or none. */
typedef struct wamalu_hand_over wamalu_hand_over;

/* Zero the struct and set `size`. A member that stays 0 has its default. The times are estimates in
 * nanoseconds, to which work is counted: no clock is ever read. */
typedef struct wamalu_settings {
    size_t size;
    size_t operation_time;     /* yours, for one operation, test or call on small numbers; 10 */
    size_t entry_time;         /* to get an answer from a predicate that does nothing; 150 */
    size_t allowance;          /* may be spent on a predicate before you have run it; 1,000,000 */
    size_t max_pending_calls;  /* that may wait between two answers; 10,000 */
    size_t max_pending_bytes;  /* in the choice points of them all; 2^28 */
    size_t is_eager;           /* nonzero to take calls whatever they cost */
    size_t has_pure_functions; /* nonzero if a rerun may compute your declared evaluables again;
                                  otherwise a predicate that uses one stays with you */
    size_t takes_lists;        /* nonzero to hand over lists of numbers too, and the list library;
                                  the host needs as_list and unify_list */
} wamalu_settings;

/* settings may be NULL. The hand-over is yours to free, even before its procedures and answers.
 * Freeing NULL is allowed, here and below. */
wamalu_status wamalu_hand_over_new(const wamalu_settings *settings, wamalu_hand_over **hand_over);
void wamalu_hand_over_free(wamalu_hand_over *hand_over);

/* One of your predicates, to offer calls to. Keep it beside the predicate's own code. It need not be
 * defined yet, and stays good however it changes. All that are made for one name are the same.
 *
 * A name is any text that stands for one predicate. With modules, qualify it: here, in `define`, and
 * in the heads and goals of the clauses. */
typedef struct wamalu_procedure wamalu_procedure;

wamalu_status wamalu_procedure_new(const wamalu_hand_over *hand_over, const char *name,
                                   size_t arity, wamalu_procedure **procedure);
void wamalu_procedure_free(wamalu_procedure *procedure);

/* Says that `define` would now answer otherwise. Call it after the change, and before the next
 * offer. Only the code that was made from this predicate is dropped. A NULL name stands for every
 * predicate, as after a change of dialect or a declaration. */
wamalu_status wamalu_changed(const wamalu_hand_over *hand_over, const char *name, size_t arity);

/* For `define`: copies the next clause as wamalu_add_clause does, by the same unit's callbacks with
 * this context. WAMALU_OK if further clauses are wanted, and WAMALU_FALSE if not. */
wamalu_status wamalu_show_clause(wamalu_clauses *clauses, void *context, wamalu_term clause);

/* ---- Calls ---- */

/* A call that the unit has taken. Keep it in a choice point, and free it when that goes: it is yours
 * whatever the status. It holds no unit and none of your terms, and serves one thread at a time. It
 * goes on with the clauses, flags and limits that it began with. */
typedef struct wamalu_answers wamalu_answers;

void wamalu_answers_free(wamalu_answers *answers);

/* Offers a call: WAMALU_OK with *answers, or WAMALU_DECLINED with NULL there, and you run your own
 * clauses. Nothing has run or been bound either way. The host needs `are_plain`. */
wamalu_status wamalu_offer(wamalu_unit *unit, void *context, const wamalu_procedure *procedure,
                           const wamalu_term *arguments, size_t count, wamalu_answers **answers);

/* The test with which an offer starts, and all that most declined calls cost: WAMALU_OK or
 * WAMALU_DECLINED. Ask it first if you have work to do before an offer. */
wamalu_status wamalu_wants_offer(const wamalu_procedure *procedure);

/* Runs to the next answer, and binds the outputs by `unify`. Pass the arguments that were offered.
 *
 *   WAMALU_MORE      They are bound. On backtracking, undo that and ask again.
 *   WAMALU_OK        They are bound, and there is no other answer.
 *   WAMALU_FALSE     There is no answer, or no further one.
 *   WAMALU_DECLINED  Nothing is bound. Run your own clauses, and see wamalu_is_new_answer.
 *
 * After any of the last three it only fails. An arithmetic error, a limit and `is_interrupted` all
 * end in WAMALU_DECLINED, so a negative status means misuse or a callback that said to stop. */
wamalu_status wamalu_take_answer(wamalu_unit *unit, void *context, wamalu_answers *answers,
                                 wamalu_term *arguments, size_t count);

/* After WAMALU_DECLINED, ask this at each answer of your own clauses. WAMALU_FALSE means that the
 * unit has given that answer already, so backtrack.
 *
 * Until it is first WAMALU_OK, or the answers are freed, the predicate's offers are declined. So a
 * recursion that ends in an error is not tried again at each level. */
wamalu_status wamalu_is_new_answer(wamalu_answers *answers);

/* Why a call was declined. */
typedef int32_t wamalu_cause;
enum {
    WAMALU_CAUSE_REFUSED = 1,           /* by the compiler, in this mode */
    WAMALU_CAUSE_KEPT = 2,              /* you keep the predicate, or one that it calls */
    WAMALU_CAUSE_HOST_FUNCTION = 3,     /* see has_pure_functions */
    WAMALU_CAUSE_ARGUMENTS = 4,         /* one is neither a number nor a plain variable */
    WAMALU_CAUSE_COLD = 5,              /* it has not run for long enough to repay compiling */
    WAMALU_CAUSE_SLOW = 6,              /* it has cost more than it has saved */
    WAMALU_CAUSE_CHANGING = 7,          /* clauses kept changing while they were copied */
    WAMALU_CAUSE_ERROR = 8,             /* the run met an error or a limit */
    WAMALU_CAUSE_DIFFERS = 9,           /* the run reached a predicate that is DECLINING */
    WAMALU_CAUSE_CANNOT_HOLD = 10,      /* see wamalu_accept_only and wamalu_accept_rationals */
    WAMALU_CAUSE_TOO_MANY_PENDING = 11, /* see max_pending_calls and max_pending_bytes */
    WAMALU_CAUSE_INTERRUPTED = 12,      /* a callback said to stop */
    WAMALU_CAUSE_OTHER = 13             /* one with no code of its own */
};

/* Why these answers ended in WAMALU_DECLINED, and how many had been given. WAMALU_FALSE if they have
 * not. For WAMALU_CAUSE_ERROR, that step also set wamalu_last_error. */
wamalu_status wamalu_why_declined(const wamalu_answers *answers, wamalu_cause *cause,
                                  uint64_t *skip);

/* ---- Without callbacks. These serve a unit that has no `define`. ---- */

/* Reads `length` bytes of Prolog text by the unit's flags, and adds each clause to the end of its
 * predicate. What is no clause, such as a directive or a grammar rule, is read and has no effect.
 * After WAMALU_ERROR_SYNTAX none has been added.
 *
 * `define` is not asked about a predicate that has text. Without `define`, one that has no text is
 * the library's if there is such a one, and otherwise stays with you. */
wamalu_status wamalu_add_text(wamalu_unit *unit, const wamalu_hand_over *hand_over,
                              const char *text, size_t length);

/* Forgets a predicate's text. Neither this nor the one above needs wamalu_changed. */
wamalu_status wamalu_remove_text(const wamalu_hand_over *hand_over, const char *name, size_t arity);

/* As wamalu_offer, for clauses that were added as text to a hand-over that takes no lists. The
 * arguments are copied. One whose form is WAMALU_UNBOUND is an output: a variable of its own, with no
 * constraint. */
wamalu_status wamalu_offer_numbers(wamalu_unit *unit, const wamalu_procedure *procedure,
                                   const wamalu_number *arguments, size_t count,
                                   wamalu_answers **answers);

/* As wamalu_take_answer, but it writes each output to its place in the array, and reads nothing
 * there. Their limbs last until the answers are next used or freed. stop may be NULL. Once a signal
 * handler has made *stop nonzero, the call is declined. */
wamalu_status wamalu_take_numbers(wamalu_unit *unit, wamalu_answers *answers,
                                  wamalu_number *arguments, size_t count, const volatile int *stop);

/* ---- Reports and tuning ---- */

/* What has become of a predicate's calls. Only the library allocates one, so it can grow. */
typedef struct wamalu_report {
    uint64_t calls;         /* that the unit has taken, without those that it makes itself */
    uint64_t declined;      /* that it has looked at or begun, and then declined */
    wamalu_backend backend; /* 0 if it has no code in the unit, or has been given back for now */

    wamalu_cause cause; /* of the latest decline, or else 0 and these are NULL */
    const char *why;    /* the cause in plain words */
    const char *advice; /* what the program's author could change */

    const char *culprit; /* the predicate that is refused or kept, or NULL */
    size_t culprit_arity;

    size_t caller_count; /* of other predicates that run in the unit, and this one within them */
    const char *const *callers;
    const size_t *caller_arities;
} wamalu_report;

/* *report is the unit's, and lasts until it gives its next one. */
wamalu_status wamalu_report_on(wamalu_unit *unit, const wamalu_procedure *procedure,
                               const wamalu_report **report);

/* The same for every procedure, for a person to read. *text lasts until the unit's next. */
wamalu_status wamalu_format_report(wamalu_unit *unit, const wamalu_hand_over *hand_over,
                                   const char **text);

/* Compiles a procedure for these modes now, whatever that costs: to warn of a refusal while a file
 * loads. WAMALU_OK, or WAMALU_DECLINED with the cause in its report. */
wamalu_status wamalu_compile_procedure(wamalu_unit *unit, void *context,
                                       const wamalu_procedure *procedure, const wamalu_mode *modes,
                                       size_t count);

/* Says that your own clauses have run for this long, which brings the next trial nearer. Otherwise
 * that time is judged from the number of offers, so this is for a host that does not offer its
 * recursive calls. */
wamalu_status wamalu_note_engine_time(const wamalu_procedure *procedure, uint64_t nanoseconds);

/* Counts a loss that only you know of, such as time spent looking for changes. */
wamalu_status wamalu_note_loss(const wamalu_procedure *procedure, uint64_t nanoseconds);

#ifdef __cplusplus
}
#endif

#endif
