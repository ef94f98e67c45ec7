/* Prolog's signal handlers, run while the unit is busy.
 *
 * Up to SWI-Prolog 9.2, thread_exit/1 calls pthread_exit, which must not cross the unit's frames. So
 * in such a handler hooks.pl makes it throw, and the thread exits after the unit has returned. */
#include "session/signals.h"

static __thread unsigned callbacks_running;
static functor_t exit_request;

int is_interrupted(void *context) {
    int result;
    (void)context;
    if (PL_exception(0)) return TRUE;
    callbacks_running++;
    result = PL_handle_signals();
    callbacks_running--;
    return result < 0;
}

int call_from_unit(predicate_t predicate, term_t arguments) {
    int succeeded;
    callbacks_running++;
    succeeded = PL_call_predicate(NULL, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, predicate, arguments);
    callbacks_running--;
    return succeeded;
}

void exit_thread_if_asked(void) {
    term_t ball = PL_exception(0), status;
    if (!ball || !PL_is_functor(ball, exit_request)) return;
    if (!(status = PL_new_term_ref()) || !PL_get_arg(1, ball, status)) return;
    PL_clear_exception();
    PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("thread_exit", 1, "system"), status);
}

static foreign_t is_inside_unit(void) { return callbacks_running > 0; }

void install_signals(void) {
    exit_request = PL_new_functor_sz(PL_new_atom("wamalu_thread_exit"), 1);
    PL_register_foreign_in_module(PRIVATE_MODULE, "is_inside_unit", 0, is_inside_unit, 0);
}
