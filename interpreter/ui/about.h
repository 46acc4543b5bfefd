/* What the help and reason pane says about a row. */
#ifndef INTERPRETER_UI_ABOUT_H
#define INTERPRETER_UI_ABOUT_H

#include "interpreter/ui/page.h"
#include "interpreter/views/row.h"

/* Its name, type, legal answers and source, on one line. */
const char *about_summary(const Session *session, Arena *arena, const Row *row);

/* The menus that lead to it; nothing for a row of the top menu. */
const char *about_location(const Session *session, Arena *arena, RowId row);

/* The chief reason for its value, what hides it, and its help. */
void about_briefly(const Session *session, const Row *row, Page *page);

/* All of those, then the reasons traced back to the answers, and every rule about it. */
void about_fully(const Session *session, const Row *row, Page *page);

#endif
