/* The rows that a user looks over before saving: what has changed, and what is new. */
#ifndef INTERPRETER_VIEWS_REVIEW_H
#define INTERPRETER_VIEWS_REVIEW_H

#include "interpreter/views/row.h"

/* The symbols that have changed since the start; the questions that the loaded files lacked. */
Indices review_changes(const Session *session, Arena *arena);
Indices review_new_questions(const Session *session, Arena *arena);

/* The value that the subject of a row had at the start, or NULL if it still has. */
const char *review_original(const Session *session, Arena *arena, const Row *row);

#endif
