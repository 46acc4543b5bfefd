/*
 * Evaluates all of a lazy value, so that it can be written out or compared.
 */
#ifndef COMPILER_CF2_COMPLETE_H
#define COMPILER_CF2_COMPLETE_H

#include "compiler/cf2/compilation.h"

typedef struct {
    bool with_private;
    const char *path; /* what messages call the value; may be empty */
    Position at;
    bool holds_secret; /* set if any part of it is secret */
} Completion;

/*
 * Evaluates every part of the value. After success each part is defined, none contains itself,
 * and the whole is within the limits of an output. A part that is shared is visited once.
 */
bool cf2_complete(Compilation *cf2, const Value *value, Completion *completion);

/* Sets `equal` to whether two values are the same all the way down. */
bool cf2_equal(Compilation *cf2, const Value *a, const Value *b, Position at, bool *equal);

#endif
