#pragma once
#include "session/context.h"

int raise_error(session *s);
