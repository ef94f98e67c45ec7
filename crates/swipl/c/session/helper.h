#pragma once

void install_helper(void);
