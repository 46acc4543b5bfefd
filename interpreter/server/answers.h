/* Reads the answers of a request, whose values are typed as files/typed.h writes them. */
#ifndef INTERPRETER_SERVER_ANSWERS_H
#define INTERPRETER_SERVER_ANSWERS_H

#include "interpreter/files/names.h"
#include "interpreter/server/exchange.h"
#include "interpreter/session/several.h"

#include <jansson.h>

/* Some languages write every number with a fraction. That is whole as far as a double is exact. */
bool answers_read_integer(const json_t *value, json_int_t *integer);

/* Each of these notes an old name. What it cannot take is an error, and is NONE or left out. */
NamedSymbol answers_find_symbol(Exchange *exchange, const char *name);
TypedAnswers answers_read(Exchange *exchange, json_t *object);

#endif
