/*
 * What one -o asks for: a part of the configuration, in a format, in a file.
 */
#ifndef COMPILER_CF2_TARGET_H
#define COMPILER_CF2_TARGET_H

#include "compiler/cf2/write.h"

typedef struct {
    const char *file; /* "-" is standard output */
    const Format *format;
    const char *path; /* names and indices with dots between; empty for the top level */
} Target;

/* Reads FILE[:PATH]. Reports a mistake and returns false. */
bool cf2_target_parse(const char *text, Target *target, Diagnostics *diagnostics);

/* Evaluates as much of `top` as the target needs and writes it. Sets `secret` if it holds one. */
bool cf2_target_write(Compilation *cf2, const Value *top, const Target *target, Buffer *out,
                      bool *secret);

#endif
