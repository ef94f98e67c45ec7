#pragma once

void install_signals(void);

/* The callback of wamalu_host. */
int is_interrupted(void *context);

/* Ends the thread if a signal handler asked for that. Call it once the unit has returned. */
void exit_thread_if_asked(void);
