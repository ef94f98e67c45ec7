#pragma once
#include "session/context.h"

void install_goals(void);
int get_goals(term_t list, wamalu_goal **goals, size_t *count);
