/* Small random CDL, whose defaults may break its goals. Numbers are legal from 0 to 3. */
#ifndef TESTS_PROPERTY_RANDOM_CDL_H
#define TESTS_PROPERTY_RANDOM_CDL_H

#include "common/buffer.h"

/* `padding` is NULL, or a bool that is joined to each condition by `||`. */
const char *random_cdl(Arena *arena, uint64_t *dice, const char *padding);

#endif
