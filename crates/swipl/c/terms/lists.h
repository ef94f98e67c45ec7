#pragma once
#include "session/context.h"

wamalu_list_shape as_list(void *context, wamalu_term handle, wamalu_term *head, wamalu_term *tail);
wamalu_status unify_list(void *context, wamalu_term *handle, const wamalu_list_item *items,
                         size_t count);
