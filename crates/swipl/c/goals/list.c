/* Lists of goals, as the unit takes them. */
#include <stdlib.h>

#include "goals/list.h"

static struct {
    const char *name;
    wamalu_relation relation;
    functor_t functor;
} relations[] = {{"is", WAMALU_IS, 0},     {"=:=", WAMALU_EQUAL, 0},
                 {"<", WAMALU_LESS, 0},    {"=\\=", WAMALU_NOT_EQUAL, 0},
                 {">", WAMALU_GREATER, 0}, {"=<", WAMALU_LESS_OR_EQUAL, 0},
                 {">=", WAMALU_GREATER_OR_EQUAL, 0}};

enum { RELATION_COUNT = sizeof relations / sizeof *relations };

void install_goals(void) {
    for (size_t i = 0; i < RELATION_COUNT; i++)
        relations[i].functor = PL_new_functor_sz(PL_new_atom(relations[i].name), 2);
}

static int get_goal(term_t term, wamalu_goal *goal) {
    term_t sides = PL_new_term_refs(2);
    if (!sides) return FALSE;
    for (size_t i = 0; i < RELATION_COUNT; i++) {
        if (PL_is_functor(term, relations[i].functor)) {
            *goal = (wamalu_goal){relations[i].relation, handle_of(sides), handle_of(sides + 1)};
            return PL_get_arg(1, term, sides) && PL_get_arg(2, term, sides + 1);
        }
    }
    return PL_type_error("arithmetic_goal", term);
}

/* On success the caller frees *goals. */
int get_goals(term_t list, wamalu_goal **goals, size_t *count) {
    term_t head = PL_new_term_ref(), tail = PL_copy_term_ref(list);
    if (!head || !tail) return FALSE;
    if (PL_skip_list(list, 0, count) != PL_LIST) return PL_type_error("list", list);
    if (!(*goals = calloc(*count + 1, sizeof **goals))) return PL_resource_error("memory");
    for (size_t i = 0; PL_get_list(tail, head, tail); i++) {
        if (!get_goal(head, &(*goals)[i])) {
            free(*goals);
            return FALSE;
        }
    }
    return TRUE;
}
