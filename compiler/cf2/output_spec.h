/*
 * What one -o asks for: a part of the configuration, in a format, in a file.
 */
#ifndef COMPILER_CF2_OUTPUT_SPEC_H
#define COMPILER_CF2_OUTPUT_SPEC_H

#include "compiler/cf2/write.h"

typedef struct {
    const char *file; /* "-" is standard output */
    const Format *format;
    const char *path; /* names and indices with dots between; empty for the top level */
} OutputSpec;

/* Reads FILE[:PATH]. Reports a mistake and returns false. */
bool cf2_spec_parse(const char *text, OutputSpec *spec, Diagnostics *diagnostics);

/* Evaluates as much of `top` as is asked for and writes it. Sets `secret` if it holds one. */
bool cf2_spec_write(Compilation *cf2, const Value *top, const OutputSpec *spec, Buffer *out,
                    bool *secret);

#endif
