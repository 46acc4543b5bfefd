/* What each key of a request asks of the session. */
#ifndef INTERPRETER_SERVER_REQUESTS_H
#define INTERPRETER_SERVER_REQUESTS_H

#include "interpreter/server/exchange.h"

#include <jansson.h>

/* Serves the keys of an object in the protocol's order, whatever theirs. */
void requests_serve(Exchange *exchange, json_t *request);

#endif
