/* wamalu: the arithmetic unit of a Prolog engine. C99 or C++; link with libwamalu_capi.
 *
 * Pointers. What you pass in stays yours, is borrowed for that call only, and must not be NULL
 * unless its comment says so or it is an array of length 0. An output is written only on WAMALU_OK.
 * What the library hands out stays the library's, and its comment says for how long. Only units,
 * programs, databases, pending calls, hand-overs, procedures and answers are yours to free. Text is
 * UTF-8, and ends in a NUL unless a length goes with it.
 *
 * Threads. A unit serves one thread at a time, so keep one for each. Programs can be shared.
 *
 * Growth. No number in these headers ever changes, and only a status can be 0. Later versions add
 * functions, codes, flags and trailing struct members: give each switch a default.
 *
 * Memory. The limits bound what a goal can take. If the system refuses memory within them, the
 * process aborts, as it does with GMP.
 */
#ifndef WAMALU_H
#define WAMALU_H

#include "wamalu/error.h"
#include "wamalu/evaluable.h"
#include "wamalu/host.h"
#include "wamalu/inline.h"
#include "wamalu/number.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Goes up whenever something is added. A library serves every level up to its own. */
enum { WAMALU_API_LEVEL = 4 };
uint32_t wamalu_api_level(void);

/* ---- Units ---- */

/* Flags, limits, declared evaluables and scratch space. It works as before after any error. */
typedef struct wamalu_unit wamalu_unit;

/* Makes a unit with the default flags and limits. *host is copied. It may be NULL for a unit that
 * never sees a term. */
wamalu_status wamalu_unit_new(const wamalu_host *host, wamalu_unit **unit);

/* Frees a unit and all that it has handed out, except programs. NULL is allowed. */
wamalu_status wamalu_unit_free(wamalu_unit *unit);

/* Lets the unit hand out the two rational forms from now on. Until then, a rational that would be
 * a result, a culprit or a callback's argument is WAMALU_ERROR_UNWANTED_RATIONAL. */
wamalu_status wamalu_accept_rationals(wamalu_unit *unit);

/* The kinds of number besides small integers, as bits. */
enum {
    WAMALU_KIND_BIG_INTEGER = 1,
    WAMALU_KIND_FLOAT = 2,
    WAMALU_KIND_FLOAT32 = 4,
    WAMALU_KIND_DECIMAL = 8,
    WAMALU_KIND_RATIONAL = 16
};

/* Says which numbers the host can hold: these kinds and, unless big integers are among them, the
 * integers within these bounds. At first it is all but rationals. Any other that would be handed out
 * is WAMALU_ERROR_INT_OVERFLOW or an UNWANTED error, and a hand-over declines the call. Numbers on
 * the way to a result are not bound by it, nor are the inline entries. */
wamalu_status wamalu_accept_only(wamalu_unit *unit, int32_t kinds, int64_t min_integer,
                                 int64_t max_integer);

/* The details of the unit's latest WAMALU_ERROR or WAMALU_INVALID, which last until its next one.
 * NULL if there has been none, or if unit is NULL. */
const wamalu_error *wamalu_last_error(const wamalu_unit *unit);

/* ---- Flags and limits. A program keeps those that it was compiled under. ---- */

typedef int32_t wamalu_preset;
enum { WAMALU_PRESET_DEFAULT = 1, WAMALU_PRESET_ISO = 2 };

/* Sets every flag at once. */
wamalu_status wamalu_reset_flags(wamalu_unit *unit, wamalu_preset preset);

/* Sets every flag, and which built-in evaluables can be named, as in "default", "iso", "jekejeke",
 * "swi" or "scryer". Any other name is domain_error(flag_value, dialect+Name). */
wamalu_status wamalu_set_dialect(wamalu_unit *unit, const char *name);

/* set_prolog_flag/2 and current_prolog_flag/2, errors too. *value lasts as long as the unit. */
wamalu_status wamalu_set_flag(wamalu_unit *unit, const char *name, const char *value);
wamalu_status wamalu_get_flag(wamalu_unit *unit, const char *name, const char **value);

/* Lists the flags, from index 0 until WAMALU_FALSE. *name lasts as long as the unit. */
wamalu_status wamalu_flag_at(wamalu_unit *unit, size_t index, const char **name);

typedef int32_t wamalu_limit;
enum {
    WAMALU_MAX_BITS = 1,  /* in an integer or a coefficient; 2^26 at first */
    WAMALU_MAX_NODES = 2, /* in one call's terms; 10,000,000 at first */
    WAMALU_MAX_STACK = 3  /* bytes in one predicate's frames, with their digits; 2^30 at first */
};

/* A limit goes from 1 to 2^31, and that on the stack from 1 up. */
wamalu_status wamalu_set_limit(wamalu_unit *unit, wamalu_limit limit, uint64_t value);
wamalu_status wamalu_get_limit(wamalu_unit *unit, wamalu_limit limit, uint64_t *value);

/* ---- Evaluables ---- */

/* The declared or the dialect's evaluable name/arity, or WAMALU_FALSE if there is none. */
wamalu_status wamalu_find_evaluable(wamalu_unit *unit, const char *name, size_t arity,
                                    wamalu_evaluable *evaluable);

/* Declares an evaluable that the host's `call` computes. Declaring it again gives the same code,
 * and units that declare the same functors in the same order agree. WAMALU_INVALID if the functor
 * is the dialect's own with a code up to WAMALU_OP_EPSILON, has over 255 arguments, or would be the
 * 65,537th. */
wamalu_status wamalu_declare(wamalu_unit *unit, const char *name, size_t arity,
                             wamalu_evaluable *evaluable);

/* Lists the dialect's evaluables and then the declared ones, from index 0 until WAMALU_FALSE. A
 * second name for one, such as swi's ceil/1, is not listed. Any name works if it views as UNKNOWN,
 * so a table of these is only for speed. */
wamalu_status wamalu_evaluable_at(wamalu_unit *unit, size_t index, wamalu_evaluable *evaluable);

/* An evaluable's functor. *name lasts as long as the unit. */
wamalu_status wamalu_functor_of(wamalu_unit *unit, wamalu_evaluable evaluable, const char **name,
                                size_t *arity);

/* ---- Goals ---- */

typedef int32_t wamalu_relation;
enum {
    WAMALU_IS = 1,              /* is  */
    WAMALU_EQUAL = 2,           /* =:= */
    WAMALU_NOT_EQUAL = 3,       /* =\= */
    WAMALU_LESS = 4,            /* <   */
    WAMALU_GREATER = 5,         /* >   */
    WAMALU_LESS_OR_EQUAL = 6,   /* =<  */
    WAMALU_GREATER_OR_EQUAL = 7 /* >=  */
};

/* `left is right`, or a comparison. Its size is fixed. */
typedef struct wamalu_goal {
    wamalu_relation relation;
    wamalu_term left;
    wamalu_term right;
} wamalu_goal;

/* There are four ways in, and all give the same value, kind and error.
 *
 * The limbs of a *result are the unit's. They last until it gives its next *result, and may be an
 * input of that very call. `context` goes unread to the host's callbacks, and may be NULL. */

/* ---- 1. One operation ---- */

/* Applies a built-in evaluable; a declared one, or a count other than the arity, is
 * type_error(evaluable, Name/Count). result may point at an operand. */
wamalu_status wamalu_apply(wamalu_unit *unit, wamalu_evaluable evaluable,
                           const wamalu_number *operands, size_t count, wamalu_number *result);

/* Divides once for two results: // and rem for WAMALU_OP_IDIV, div and mod for WAMALU_OP_FDIV.
 * Either may point at an operand. */
wamalu_status wamalu_divide(wamalu_unit *unit, wamalu_evaluable division,
                            const wamalu_number *dividend, const wamalu_number *divisor,
                            wamalu_number *quotient, wamalu_number *remainder);

/* WAMALU_OK if the comparison holds, WAMALU_FALSE if not. WAMALU_IS is no comparison. */
wamalu_status wamalu_compare(wamalu_unit *unit, wamalu_relation comparison,
                             const wamalu_number *left, const wamalu_number *right);

/* ---- 2. Terms built at run time ---- */

/* The value of a term. */
wamalu_status wamalu_evaluate(wamalu_unit *unit, void *context, wamalu_term term,
                              wamalu_number *result);

/* Takes the goals in order: WAMALU_OK if all succeed, WAMALU_FALSE if one fails. Undoing the
 * bindings made before a failure or an error is the host's work. */
wamalu_status wamalu_solve(wamalu_unit *unit, void *context, const wamalu_goal *goals,
                           size_t count);

/* ---- 3. Compile once, run often ---- */

/* Compiled goals, an expression, a predicate or a generator. It holds none of the host's terms and
 * may outlive its unit. Any units with the same declarations can run it, in any number of threads
 * at once. */
typedef struct wamalu_program wamalu_program;

/* Each makes a program, which is yours to free. An error in a goal is not raised here, but by the
 * run that reaches it. */
wamalu_status wamalu_compile(wamalu_unit *unit, void *context, const wamalu_goal *goals,
                             size_t count, wamalu_program **program);
wamalu_status wamalu_compile_expression(wamalu_unit *unit, void *context, wamalu_term term,
                                        wamalu_program **program);

/* Frees a program that is not being run. NULL is allowed. */
void wamalu_program_free(wamalu_program *program);

/* Runs what wamalu_compile made, and answers as wamalu_solve does. A register may hold a number,
 * an unbound variable or a term still to be evaluated. The array is read in place and written only
 * by the host's own callbacks, which are free to use it meanwhile. */
wamalu_status wamalu_run(wamalu_unit *unit, void *context, const wamalu_program *program,
                         wamalu_term *registers, size_t count);

/* Runs what wamalu_compile_expression made, and answers as wamalu_evaluate does. */
wamalu_status wamalu_run_expression(wamalu_unit *unit, void *context,
                                    const wamalu_program *program, const wamalu_term *registers,
                                    size_t count, wamalu_number *result);

/* How many registers a program needs. */
wamalu_status wamalu_register_count(const wamalu_program *program, size_t *count);

/* The plan by which wamalu/inline.h runs a goal or an expression of one operator, when all the
 * registers that it reads hold this form: WAMALU_INTEGER or WAMALU_FLOAT. It follows the program's
 * flags and limits. WAMALU_FALSE if there is none. */
wamalu_status wamalu_plan_of(const wamalu_program *program, wamalu_form form, wamalu_plan *plan);

/* ---- 4. Whole predicates, by hand. An engine should use wamalu/hand_over.h, which does this. ---- */

/* Clauses to compile predicates from. It holds none of the host's terms, and serves any units with
 * the same declarations. Threads may compile from it at once, but nothing else may use it during a
 * call that changes it, not even that call's callbacks. */
typedef struct wamalu_database wamalu_database;

/* Makes a database without clauses, which is yours to free. Freeing NULL is allowed. */
wamalu_status wamalu_database_new(wamalu_database **database);
void wamalu_database_free(wamalu_database *database);

/* The same, but it knows the library: between/3, forall/2, aggregate_all/3 and the rest. A
 * predicate of the host's own takes the place of the library's. */
wamalu_status wamalu_database_new_with_library(wamalu_database **database);

/* Lists the library from index 0 until WAMALU_FALSE, each predicate as text that lasts as long as
 * the unit, such as "aggregate_all(fold,goal,number)". An argument is a `number` (or a variable),
 * a `name` (the same, or an atom), a `goal` or a `fold`. Those with a `value` (a number or a list) or
 * a `closure` (a goal that lacks its last arguments) serve only a hand-over that takes lists. */
wamalu_status wamalu_library_predicate_at(wamalu_unit *unit, size_t index, const char **declaration);

/* Copies `Head :- Body` or a fact to the end of its predicate. Any clause will do: one that is not
 * arithmetic is refused when its predicate is compiled, and a directive or a grammar rule is passed
 * over. Heads, goals and control constructs must view as UNKNOWN or EVALUABLE, and `register_of`
 * must give each of the clause's variables a number of its own.
 *
 * After an error the predicate is incomplete, so remove it before compiling anything. */
wamalu_status wamalu_add_clause(wamalu_unit *unit, void *context, wamalu_database *database,
                                wamalu_term clause);

/* Forgets a predicate's clauses, if it has any. What was compiled from them is not changed. */
wamalu_status wamalu_remove_predicate(wamalu_database *database, const char *name, size_t arity);

/* What an argument is on entry. */
typedef int32_t wamalu_mode;
enum {
    WAMALU_MODE_IN = 1, /* a number */
    WAMALU_MODE_OUT = 2 /* an unbound variable, which leaves as a number */
};

/* Compiles name/arity, with all that it calls, for one mode of each argument. The program is yours
 * to free, and may outlive the database. Unless they are all arithmetic and can be shown to have at
 * most one answer, the error is WAMALU_ERROR_REFUSED or WAMALU_ERROR_UNKNOWN_PROCEDURE. */
wamalu_status wamalu_compile_predicate(wamalu_unit *unit, const wamalu_database *database,
                                       const char *name, const wamalu_mode *modes, size_t arity,
                                       wamalu_program **program);

/* Runs a predicate to its end: WAMALU_OK with its outputs unified, WAMALU_FALSE, or the first error
 * that Prolog would raise. WAMALU_UNFIT if the arguments do not fit its modes: run your own
 * clauses. Do so too if two outputs are one variable, which the unit cannot tell. The array is used
 * as wamalu_run uses its registers. */
wamalu_status wamalu_call(wamalu_unit *unit, void *context, const wamalu_program *program,
                          wamalu_term *arguments, size_t count);

/* As wamalu_compile_predicate, but for any number of answers. The program is a generator, which
 * only wamalu_first_answer runs. */
wamalu_status wamalu_compile_generator(wamalu_unit *unit, const wamalu_database *database,
                                       const char *name, const wamalu_mode *modes, size_t arity,
                                       wamalu_program **program);

/* A call that may have more answers. It holds none of the host's terms, and may outlive its unit
 * and its generator. Any unit with the same declarations can resume it, in one thread at a time. */
typedef struct wamalu_pending wamalu_pending;

/* Runs a generator to its first answer, and returns as wamalu_call does.
 *
 * *pending is written whatever the status. It is NULL unless a choice point is left, and then it is
 * yours to resume or free. WAMALU_FALSE with a pending call means that your `unify` refused this
 * answer, and there may be others. */
wamalu_status wamalu_first_answer(wamalu_unit *unit, void *context, const wamalu_program *program,
                                  wamalu_term *arguments, size_t count, wamalu_pending **pending);

/* Runs *pending to its next answer, and returns likewise. Undo the last answer's bindings first,
 * and pass the same arguments.
 *
 * Once no choice point is left, as after any error in the run, it frees the call and sets *pending
 * to NULL. It is NULL during the callbacks too. A call that is already NULL gives WAMALU_FALSE.
 *
 * Whatever the status, a *pending that is not NULL is still yours to resume or free. If the run
 * could not start (WAMALU_INVALID, WAMALU_BUSY or WAMALU_BROKEN) the call is as it was, so a loop
 * must stop on a negative status. */
wamalu_status wamalu_next_answer(wamalu_unit *unit, void *context, wamalu_term *arguments,
                                 size_t count, wamalu_pending **pending);

/* Cuts a pending call that is not being run. NULL is allowed. */
void wamalu_pending_free(wamalu_pending *pending);

/* ---- Native code, in a library built with the `jit` feature. Answers are the same. ---- */

typedef int32_t wamalu_backend;
enum { WAMALU_BACKEND_INTERPRETER = 1, WAMALU_BACKEND_NATIVE = 2 };

/* With WAMALU_BACKEND_NATIVE, a program is compiled once it has been interpreted after_runs times.
 * WAMALU_FALSE if this library or this system has no native code: the interpreter then runs. */
wamalu_status wamalu_set_backend(wamalu_unit *unit, wamalu_backend backend, uint32_t after_runs);
wamalu_status wamalu_get_backend(wamalu_unit *unit, wamalu_backend *backend);

/* WAMALU_OK if a program has been compiled to native code, and WAMALU_FALSE if not. */
wamalu_status wamalu_has_native_code(const wamalu_program *program);

/* ---- Text. A *text is the unit's, and lasts until it gives its next one. ---- */

/* Reads `length` bytes that are exactly one literal: -42, 0xFF, 1.5e10, 0f1.5, 0d1.50. So are
 * 1r3 after wamalu_accept_rationals, and 1.0Inf and 1.5NaN where the flags admit them. */
wamalu_status wamalu_parse_number(wamalu_unit *unit, const char *text, size_t length,
                                  wamalu_number *result);

/* Writes a number as the flags say, so that it reads back identical (but 1 rdiv 3 is a term). One
 * with more limbs than WAMALU_MAX_BITS could fill is resource_error(memory). */
wamalu_status wamalu_format_number(wamalu_unit *unit, const wamalu_number *number,
                                   const char **text);

/* A program's bytecode, for a person to read. Its form may change. */
wamalu_status wamalu_format_program(wamalu_unit *unit, const wamalu_program *program,
                                    const char **text);

#ifdef __cplusplus
}
#endif

#include "wamalu/hand_over.h"

#endif
