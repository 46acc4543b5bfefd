/*
 * Finds rows, hidden ones too, by their names, prompts and help, in any letter case.
 *
 * The best hits come first: the very name, then matches at the start of a name, in a name, in a
 * prompt and in help. Among equals the visible ones lead. A symbol is listed once.
 */
#ifndef INTERPRETER_UI_SEARCH_H
#define INTERPRETER_UI_SEARCH_H

#include "interpreter/ui/outline.h"

typedef struct Search Search;

/* Gathers the text to be searched, which unpacks the help. */
Search *search_create(const Session *session, Arena *arena);

/*
 * The rows that have all the words of a query: quick enough to follow every key. A word may have
 * the rulebase's prefix, and `^` or `$` ties it to the start or the end of the name.
 */
Indices search_words(const Search *search, Arena *arena, const char *query);

/* The rows that an extended regular expression matches. Returns NULL, or what is wrong with it. */
const char *search_pattern(const Search *search, Arena *arena, const char *pattern, Indices *hits);

#endif
