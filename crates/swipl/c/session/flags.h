#pragma once
#include "session/context.h"

void install_settings(void);
