#pragma once
#include "session/context.h"

void install_programs(void);
