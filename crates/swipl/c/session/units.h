#pragma once
#include "session/context.h"

int install_sessions(void);
int begin(session *s, purpose purpose);
int finish(session *s, wamalu_status status);
wamalu_unit *settings_to_read(void);
wamalu_unit *settings_to_change(void);
