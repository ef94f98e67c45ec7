/* What the files of the SWI-Prolog module share. */
#ifndef GLUE_H
#define GLUE_H

/* SWI-Prolog declares its bigint functions only if GMP's header came first. */
#include <gmp.h>

#include <SWI-Prolog.h>
#include <wamalu.h>

/* One call into a unit: the context of its callbacks. */
typedef struct session {
    wamalu_unit *unit;
    unsigned long settings_version;
    term_t *path; /* one reference for each level of the term being walked */
    size_t path_length, path_room;
    term_t short_path[16];
    term_t scratch; /* three references, or 0 until they are needed */
    mpz_t big;      /* the latest bigint that was viewed */
} session;

/* session.c. Each function that gives FALSE or NULL has raised an exception. */
int install_sessions(void);
int begin(session *s);
int finish(session *s, wamalu_status status);
wamalu_unit *settings_to_read(void);
wamalu_unit *settings_to_change(void);
term_t scratch(session *s);

/* host.c */
extern const wamalu_host prolog_host;
int install_evaluables(void);
wamalu_term handle_of(term_t term);
term_t term_of(const session *s, wamalu_term handle);

/* goals.c */
void install_goals(void);
int get_goals(term_t list, wamalu_goal **goals, size_t *count);

/* numbers.c */
void install_numbers(void);
wamalu_shape view_number(session *s, term_t term, int type, wamalu_number *number);
int is_number_functor(atom_t name, size_t arity);
int unify_number(session *s, term_t term, const wamalu_number *number);

/* errors.c */
int raise_error(session *s);

/* programs.c and settings.c */
void install_programs(void);
void install_settings(void);

#endif
