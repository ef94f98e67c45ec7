/* Prolog's signal handlers, run while the unit is busy.
 *
 * Before SWI-Prolog 9.3.13, thread_exit/1 calls pthread_exit, which must not cross the unit's frames.
 * So in such a handler hooks.pl leaves a request, and the thread exits after the unit has returned. */
#include "session/signals.h"

static __thread unsigned callbacks_running;
static __thread record_t exit_request;

int is_stopping(void) { return exit_request || PL_exception(0); }

/* A handler runs under the program's own rounding, and may change it. */
int is_interrupted(void *context) {
    session *s = context;
    if (is_stopping()) return TRUE;
    restore_rounding(s);
    callbacks_running++;
    PL_handle_signals();
    callbacks_running--;
    round_to_nearest(s);
    return is_stopping();
}

int call_from_unit(predicate_t predicate, term_t arguments) {
    int succeeded;
    callbacks_running++;
    succeeded = PL_call_predicate(NULL, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, predicate, arguments);
    callbacks_running--;
    return succeeded && !exit_request;
}

void exit_thread_if_asked(void) {
    record_t request = exit_request;
    term_t status;
    if (!request) return;
    exit_request = 0;
    PL_clear_exception();
    if ((status = PL_new_term_ref()) && !PL_recorded(request, status)) status = 0;
    PL_erase(request);
    if (status)
        PL_call_predicate(NULL, PL_Q_PASS_EXCEPTION, PL_predicate("thread_exit", 1, "system"), status);
}

/* Fails unless the unit is on this thread's stack. */
static foreign_t defer_exit(term_t status) {
    if (callbacks_running && !exit_request) exit_request = PL_record(status);
    return callbacks_running > 0;
}

void install_signals(void) { REGISTER(defer_exit, 1); }
