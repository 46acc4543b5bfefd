/*
 * Tells a whole saved file from a fragment; and in a whole one, the lines that somebody has written
 * into it from those that only say how things stood.
 */
#ifndef INTERPRETER_LOADING_ROLES_H
#define INTERPRETER_LOADING_ROLES_H

#include "interpreter/loading/record.h"

/* The engine has just loaded the file, whose settings all start as wishes. */
void roles_assign(Arena *scratch, const Engine *engine, LoadedFile *file, bool has_heading);

#endif
