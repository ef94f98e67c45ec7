#pragma once

void install_calls(void);
