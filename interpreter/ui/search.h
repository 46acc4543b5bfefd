/* Finds entries, hidden ones too, by their names, prompts and help. */
#ifndef INTERPRETER_UI_SEARCH_H
#define INTERPRETER_UI_SEARCH_H

#include "interpreter/session.h"

/*
 * Lists the entries that an extended regular expression matches, in any letter case: matches of
 * the name first, then of the prompt, then of the help. Returns NULL, or what is wrong with it.
 */
const char *search_entries(const Session *session, Arena *arena, const char *pattern,
                           Indices *hits);

#endif
