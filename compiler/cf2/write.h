/*
 * The output formats. A writer takes a value that cf2_complete() has passed, and keeps its text
 * as text for whoever reads the format.
 */
#ifndef COMPILER_CF2_WRITE_H
#define COMPILER_CF2_WRITE_H

#include "compiler/cf2/complete.h"

typedef struct {
    const char *extension;
    bool (*write)(Compilation *cf2, const Value *value, const Completion *completion, Buffer *out);
} Format;

/* The format with this extension, or NULL. */
const Format *cf2_format_named(const char *extension);

/* JSON on one line, without private members. */
void cf2_write_json_line(Compilation *cf2, const Value *value, Buffer *out);

/* In write_config.c. */
bool cf2_write_config(Compilation *cf2, const Value *value, const Completion *completion,
                      Buffer *out);

#endif
