/* Small random Kconfig files, with selects, implies, choices, modules and numbers from 0 to 3. */
#ifndef TESTS_PROPERTY_RANDOM_KCONFIG_H
#define TESTS_PROPERTY_RANDOM_KCONFIG_H

#include "common/buffer.h"

const char *random_kconfig(Arena *arena, uint64_t *dice);

#endif
