/* The requests `load` and `save`, and the last path that they share. Each takes NULL for that. */
#ifndef INTERPRETER_SERVER_STORAGE_H
#define INTERPRETER_SERVER_STORAGE_H

#include "interpreter/server/exchange.h"

/* Replaces all the answers, or changes nothing and returns false. */
bool storage_load(Exchange *exchange, const char *path);

void storage_save(Exchange *exchange, const char *path);

#endif
