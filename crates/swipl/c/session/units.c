/* Each thread's units, and the start and end of a call.
 *
 * A signal handler can do arithmetic or set a flag while a walk is under way, when the walk's unit
 * is busy. So a thread's flags and limits live in a unit that never walks, and the units that do
 * walk are copies of it. */
#include <pthread.h>
#include <stdlib.h>

#include "session/signals.h"
#include "session/units.h"
#include "terms/errors.h"
#include "terms/host.h"
#include "terms/numbers.h"

/* About as much work as compiling to native code takes. */
enum { RUNS_BEFORE_NATIVE_CODE = 20000 };

typedef struct thread_units {
    wamalu_unit *settings;
    unsigned long settings_version;
    wamalu_unit *idle[FOR_CLAUSES + 1]; /* for each purpose, or NULL */
} thread_units;

static pthread_key_t key;

static void free_units(void *pointer) {
    thread_units *units = pointer;
    wamalu_unit_free(units->settings);
    wamalu_unit_free(units->idle[FOR_TERMS]);
    wamalu_unit_free(units->idle[FOR_CALLS]);
    free(units);
}

int install_sessions(void) { return pthread_key_create(&key, free_units) == 0; }

static thread_units *own_units(void) {
    thread_units *units = pthread_getspecific(key);
    if (units) return units;
    if ((units = calloc(1, sizeof *units))) {
        if (wamalu_unit_new(NULL, &units->settings) == WAMALU_OK &&
            !pthread_setspecific(key, units))
            return units;
        free_units(units);
    }
    PL_resource_error("memory");
    return NULL;
}

wamalu_unit *settings_to_read(void) {
    thread_units *units = own_units();
    return units ? units->settings : NULL;
}

wamalu_unit *settings_to_change(void) {
    thread_units *units = own_units();
    if (!units) return NULL;
    wamalu_unit_free(units->idle[FOR_TERMS]);
    units->idle[FOR_TERMS] = NULL;
    units->settings_version++;
    return units->settings;
}

static wamalu_unit *copy_of(wamalu_unit *settings) {
    const char *name, *value;
    wamalu_unit *unit;
    uint64_t bound;
    if (wamalu_unit_new(&prolog_host, &unit) != WAMALU_OK) return NULL;
    /* A read-only flag refuses, and has the right value already. */
    for (size_t i = 0; wamalu_flag_at(settings, i, &name) == WAMALU_OK; i++)
        if (wamalu_get_flag(settings, name, &value) == WAMALU_OK)
            wamalu_set_flag(unit, name, value);
    for (wamalu_limit limit = WAMALU_MAX_BITS; limit <= WAMALU_MAX_NODES; limit++)
        if (wamalu_get_limit(settings, limit, &bound) == WAMALU_OK)
            wamalu_set_limit(unit, limit, bound);
    return unit;
}

static wamalu_unit *new_swi_unit(void) {
    wamalu_unit *unit;
    if (wamalu_unit_new(&prolog_host, &unit) != WAMALU_OK) return NULL;
    wamalu_set_dialect(unit, "swi");
    wamalu_accept_rationals(unit);
    wamalu_set_backend(unit, WAMALU_BACKEND_NATIVE, RUNS_BEFORE_NATIVE_CODE);
    return unit;
}

int begin(session *s, purpose purpose) {
    thread_units *units = own_units();
    if (!units) return FALSE;
    if (!(s->unit = units->idle[purpose]) && purpose != FOR_CLAUSES &&
        !(s->unit = purpose == FOR_TERMS ? copy_of(units->settings) : new_swi_unit()))
        return PL_resource_error("memory");
    units->idle[purpose] = NULL;
    s->purpose = purpose;
    s->is_spent = FALSE;
    s->settings_version = units->settings_version;
    s->path = s->short_path;
    s->path_length = 0;
    s->path_room = sizeof s->short_path / sizeof *s->short_path;
    s->scratch = 0;
    s->cells = 0;
    s->big = (big_buffer){NULL, NULL};
    s->name = NULL;
    round_to_nearest(s);
    return TRUE;
}

/* Gives what the predicate should return. */
int finish(session *s, wamalu_status status) {
    thread_units *units = pthread_getspecific(key);
    if (status < 0 && !is_stopping()) {
        if (status == WAMALU_BROKEN || !s->unit)
            PL_representation_error("wamalu_internal_state");
        else
            raise_error(s);
    }
    if (!s->is_spent && !units->idle[s->purpose] && s->settings_version == units->settings_version &&
        status != WAMALU_BROKEN)
        units->idle[s->purpose] = s->unit;
    else
        wamalu_unit_free(s->unit);
    if (s->path != s->short_path) free(s->path);
    clear_big_buffer(&s->big);
    if (s->name) PL_free(s->name);
    restore_rounding(s);
    if (status != WAMALU_OK) exit_thread_if_asked();
    return status == WAMALU_OK;
}
