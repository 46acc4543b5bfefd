/* Works out what has become of each line of the files that are not yet settled. */
#ifndef INTERPRETER_LOADING_FATES_H
#define INTERPRETER_LOADING_FATES_H

#include "interpreter/loading/record.h"

/* It goes by the engine's present values, and can be repeated. */
void fates_judge(Arena *arena, const Engine *engine, const Record *record);

/* Judges, and lists the lines that still ask for something: nothing later has overruled them. */
Requests fates_open_lines(Arena *arena, const Engine *engine, const Record *record);

#endif
