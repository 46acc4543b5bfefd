/*
 * Finds rows, hidden ones too, by their names, prompts and help, in any letter case.
 *
 * The best hits come first: the very name, then matches at the start of a name, in a name, in a
 * prompt and in help. Among equals the visible ones lead. A symbol is listed once.
 */
#ifndef INTERPRETER_VIEWS_SEARCH_H
#define INTERPRETER_VIEWS_SEARCH_H

#include "interpreter/session/outline.h"

/* Gathers the text to be searched, so that the first search need not wait for that. */
void search_prepare(const Session *session);

/*
 * The rows that have all the words of a query: quick enough to follow every key. A word may have
 * the rulebase's prefix, and `^` or `$` ties it to the start or the end of the name.
 */
Indices search_words(const Session *session, Arena *arena, const char *query);

/* The rows that an extended regular expression matches. Returns NULL, or what is wrong with it. */
const char *search_pattern(const Session *session, Arena *arena, const char *pattern,
                           Indices *hits);

#endif
