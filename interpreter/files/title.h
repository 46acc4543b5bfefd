/*
 * The title in the heading of a whole saved file, which names the rules that it was saved under. A
 * file of another architecture or project loses lines by the thousand, and this names the cause.
 */
#ifndef INTERPRETER_FILES_TITLE_H
#define INTERPRETER_FILES_TITLE_H

#include "interpreter/files/format.h"

/* Appends one ITEM_WARNING if the file has a title that differs by more than a version. */
void title_check(Arena *arena, const Rulebase *rulebase, const Source *source, Items *items);

#endif
