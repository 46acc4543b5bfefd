/* The formats of define_format: text with one conversion, as in Tcl's `format` command. */
#ifndef COMMON_ECOS_CONVERSION_H
#define COMMON_ECOS_CONVERSION_H

#include "common/model/value.h"

/* Whether there is at most one conversion, of a kind and size that we write. */
bool conversion_is_valid(const char *format);

/* Appends the formatted data. Data that does not suit the format is appended as it is. */
void conversion_apply(Buffer *out, const char *format, const Values *values, Value data);

#endif
