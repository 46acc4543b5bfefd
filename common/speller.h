/*
 * Suggests names for many misspelt ones. It gives what suggestion_offer() of every name in turn
 * would, but looks only at those that begin nearly as the misspelt one does.
 */
#ifndef COMMON_SPELLER_H
#define COMMON_SPELLER_H

#include "common/array.h"

typedef struct Speller Speller;

/* The texts must last as long as it does. */
Speller *speller_create(Arena *arena, const Strings *names);

/* The name that is likely meant, or NULL. */
const char *speller_suggest(const Speller *speller, const char *wanted);

#endif
