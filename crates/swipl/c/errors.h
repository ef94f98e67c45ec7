#pragma once
#include "call.h"

int raise_error(session *s);
