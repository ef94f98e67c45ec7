/* Lists of numbers, into a unit and out of it. */
#include "terms/lists.h"
#include "session/signals.h"
#include "terms/numbers.h"

/* A call is left to Prolog past so many. Parts that are shared count each time, and so may be endless. */
enum { MAX_CELLS = 1 << 22 };

wamalu_list_shape as_list(void *context, wamalu_term handle, wamalu_term *head, wamalu_term *tail) {
    session *s = context;
    term_t list = term_of(s, handle), parts;
    if (!list || PL_exception(0)) return WAMALU_LIST_NONE;
    if (!PL_is_pair(list)) return PL_get_nil(list) ? WAMALU_LIST_EMPTY : WAMALU_LIST_NONE;
    if (++s->cells > MAX_CELLS) return WAMALU_LIST_NONE;
    if (!(parts = PL_new_term_refs(2))) {
        /* Prolog needs no such room to run the call itself. */
        PL_clear_exception();
        return WAMALU_LIST_NONE;
    }
    *head = handle_of(parts);
    *tail = handle_of(parts + 1);
    return PL_get_list(list, parts, parts + 1) ? WAMALU_LIST_CELL : WAMALU_LIST_NONE;
}

/* The references after `element` hold the rest of each open list. They are made one after another,
 * as the nesting first needs each. */
static int unify_items(session *s, term_t list, const wamalu_list_item *items, size_t count) {
    term_t element = scratch(s) ? PL_copy_term_ref(list) : 0, rest = element, last = element;
    if (!element) return FALSE;
    for (size_t i = 0; i < count; i++) {
        if (items[i].kind == WAMALU_ITEM_CLOSE) {
            if (!PL_unify_nil(rest--)) return FALSE;
        } else if (i > 0 && !PL_unify_list(rest, element, rest)) {
            return FALSE;
        } else if (items[i].kind == WAMALU_ITEM_OPEN) {
            if (rest++ == last && !(last = PL_new_term_ref())) return FALSE;
            if (!PL_put_term(rest, element)) return FALSE;
        } else {
            /* A large number makes references of its own. */
            term_t mark = PL_new_term_ref();
            if (!mark || !unify_number(s, element, &items[i].number)) return FALSE;
            PL_reset_term_refs(mark);
        }
    }
    return TRUE;
}

wamalu_status unify_list(void *context, wamalu_term *handle, const wamalu_list_item *items,
                         size_t count) {
    if (unify_items(context, term_of(context, *handle), items, count)) return WAMALU_OK;
    return is_stopping() ? WAMALU_ERROR : WAMALU_FALSE;
}
