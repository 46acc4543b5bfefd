/* Checks what is promised of saved files, in any language. */
#ifndef TESTS_PROPERTY_SAVED_H
#define TESTS_PROPERTY_SAVED_H

#include "interpreter/engine/engine.h"

/*
 * The saved file and the minimal one must each load to the same values and the same header, and
 * save again as the same bytes. Returns what is wrong, or NULL; the files that differ go to `log`.
 */
const char *saved_check(Arena *arena, const Engine *engine, Buffer *log);

#endif
