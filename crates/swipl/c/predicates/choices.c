/* Before SWI-Prolog 9.3.13, thread_exit/1 does not prune choice points. So all are kept in a ring,
 * and hooks.pl has those of such a thread released. */
#include <pthread.h>
#include <stdlib.h>

#include "predicates/choices.h"

int64_t wariness;

static choice ring = {.previous = &ring, .next = &ring};
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

choice *new_choice(wamalu_answers *answers) {
    choice *c = malloc(sizeof *c);
    if (!c) {
        PL_resource_error("memory");
        return NULL;
    }
    if (!answers) __atomic_add_fetch(&wariness, 1, __ATOMIC_RELAXED);
    pthread_mutex_lock(&lock);
    *c = (choice){answers, PL_thread_self(), &ring, ring.next};
    ring.next->previous = c;
    ring.next = c;
    pthread_mutex_unlock(&lock);
    return c;
}

static void release(choice *c) {
    c->previous->next = c->next;
    c->next->previous = c->previous;
    if (!c->answers) __atomic_sub_fetch(&wariness, 1, __ATOMIC_RELAXED);
    wamalu_answers_free(c->answers);
    free(c);
}

void free_choice(choice *c) {
    pthread_mutex_lock(&lock);
    release(c);
    pthread_mutex_unlock(&lock);
}

static void abandon(void *unused) {
    (void)unused;
    pthread_mutex_lock(&lock);
    for (choice *c = ring.next, *next; c != &ring; c = next) {
        next = c->next;
        if (c->thread == PL_thread_self()) release(c);
    }
    pthread_mutex_unlock(&lock);
}

static foreign_t abandon_at_exit(void) { return PL_thread_at_exit(abandon, NULL, FALSE); }

static foreign_t be_wary(control_t control) {
    choice *c;
    if (PL_foreign_control(control) == PL_FIRST_CALL) {
        if (!(c = new_choice(NULL))) return FALSE;
        PL_retry_address(c);
    }
    free_choice(PL_foreign_context_address(control));
    return PL_foreign_control(control) == PL_PRUNED;
}

static foreign_t add_wariness(term_t amount) {
    int64_t change;
    if (!PL_get_int64_ex(amount, &change)) return FALSE;
    __atomic_add_fetch(&wariness, change, __ATOMIC_RELAXED);
    return TRUE;
}

void install_choices(void) {
    REGISTER(abandon_at_exit, 0);
    REGISTER(add_wariness, 1);
    PL_register_foreign_in_module(PRIVATE_MODULE, "be_wary", 0, be_wary, PL_FA_NONDETERMINISTIC);
}
