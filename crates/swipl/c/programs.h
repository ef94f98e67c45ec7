#pragma once
#include "call.h"

void install_programs(void);
