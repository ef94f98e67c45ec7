/* A goal in a thread of its own. Unlike thread_join/2, the wait for it heeds no signal. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <signal.h>

#include "session/context.h"
#include "session/helper.h"

/* Takes a record of the goal, and gives one of its answer, or 0. */
static void *help(void *goal) {
    record_t answer = 0;
    term_t term;
    if (PL_thread_attach_engine(NULL) < 0) return NULL;
    if ((term = PL_new_term_ref()) && PL_recorded(goal, term) &&
        PL_call_predicate(NULL, PL_Q_NODEBUG | PL_Q_CATCH_EXCEPTION, PL_predicate("call", 1, "system"), term))
        answer = PL_record(term);
    PL_thread_destroy_engine();
    return answer;
}

static foreign_t call_in_helper(term_t goal) {
    term_t instance = PL_new_term_ref();
    record_t record = instance ? PL_record(goal) : 0;
    void *answer = NULL;
    sigset_t all, old;
    pthread_t thread;
    int succeeded;
    if (!record) return FALSE;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &old);
    if (!pthread_create(&thread, NULL, help, record)) pthread_join(thread, &answer);
    pthread_sigmask(SIG_SETMASK, &old, NULL);
    succeeded = answer && PL_recorded(answer, instance) && PL_unify(goal, instance);
    PL_erase(record);
    if (answer) PL_erase(answer);
    return succeeded;
}

void install_helper(void) { REGISTER(call_in_helper, 1); }
