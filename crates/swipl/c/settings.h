#pragma once
#include "call.h"

void install_settings(void);
