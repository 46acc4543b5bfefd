/* Numbers with a fraction, as Kconfig's type `float` reads and spells them. */
#ifndef COMMON_MODEL_REAL_H
#define COMMON_MODEL_REAL_H

#include "common/base.h"

enum { REAL_SIZE = 32 };

/* Reads all of `text` as a finite decimal number. Otherwise returns false, and sets nothing. */
bool real_parse(const char *text, double *real);

/* The fewest digits that read back the same, with a point or an exponent: 2.0, 0.25, 1e-05. */
const char *real_format(double real, char spelling[REAL_SIZE]);

#endif
