#pragma once
#include "session/context.h"

extern const wamalu_host prolog_host;
int install_evaluables(wamalu_unit *unit);
