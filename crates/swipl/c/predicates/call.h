#pragma once

int install_entry(void);
