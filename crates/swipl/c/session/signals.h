#pragma once

#include "session/context.h"

void install_signals(void);

/* Whether an exception is pending, or the thread is to exit. */
int is_stopping(void);

/* The callback of wamalu_host. */
int is_interrupted(void *context);

/* Calls Prolog from a callback. Any call may run a signal handler. */
int call_from_unit(predicate_t predicate, term_t arguments);

/* Ends the thread if a signal handler asked for that. Call it once the unit has returned. */
void exit_thread_if_asked(void);
