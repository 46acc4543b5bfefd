/*
 * The output formats. A writer takes a value that cf2_complete() has passed, and keeps its text
 * as text for whoever reads the format.
 */
#ifndef COMPILER_CF2_WRITE_H
#define COMPILER_CF2_WRITE_H

#include "common/json_writer.h"
#include "compiler/cf2/complete.h"

typedef struct {
    const char *extension;
    bool (*write)(Compilation *cf2, const Value *value, const Completion *completion, Buffer *out);
} Format;

/* The format with this extension, or NULL. */
const Format *cf2_format_named(const char *extension);

/* Whether a list is written on one line. */
bool cf2_list_is_short(const List *list);

/* In write_json.c. The second writes on one line, without private members. */
bool cf2_write_json(Compilation *cf2, const Value *value, const Completion *completion,
                    Buffer *out);
void cf2_write_json_line(Compilation *cf2, const Value *value, JsonWriter *json);

/* In write_config.c. */
bool cf2_write_config(Compilation *cf2, const Value *value, const Completion *completion,
                      Buffer *out);

#endif
