/* Small random Kconfig files, with selects, implies, choices, modules and numbers from 0 to 3. */
#ifndef TESTS_PROPERTY_RANDOM_KCONFIG_H
#define TESTS_PROPERTY_RANDOM_KCONFIG_H

#include "common/buffer.h"

/* `padding` is NULL, or a bool that is joined to each condition by `||`. */
const char *random_kconfig(Arena *arena, uint64_t *dice, const char *padding);

#endif
